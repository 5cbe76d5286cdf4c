import { RefpkgError } from '../io/errors.js'

/** The error with which some work refuses its input, if it does. Any other failure is thrown. */
export async function refusalOf(work: unknown): Promise<RefpkgError | undefined> {
  try {
    await work
    return undefined
  } catch (error) {
    if (error instanceof RefpkgError) return error
    throw error
  }
}
