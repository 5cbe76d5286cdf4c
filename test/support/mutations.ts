import fc from 'fast-check'
import { expect } from 'vitest'
import { RefpkgError } from '../../src/io/errors.js'

/** `sample` after a few cuts, insertions and repeats. */
export function mutationsOf(sample: string, insertions: string[]) {
  const piece = fc.oneof(
    fc.constantFrom('', '\n', ' ', ...insertions),
    fc.string({ unit: 'binary', maxLength: 2 }),
  )
  const edit = fc.noBias(fc.tuple(fc.nat(), fc.constantFrom(0, 0, 1, 2, 8, 40, -30), piece))
  return fc.array(edit, { minLength: 1, maxLength: 5 }).map((edits) =>
    edits.reduce((text, [place, removed, inserted]) => {
      const at = place % (text.length + 1)
      return text.slice(0, at) + inserted + text.slice(Math.max(0, at + removed))
    }, sample),
  )
}

/** The result, or undefined if it was refused with our own error, which must name the file. */
export async function resultOrRefusal<T>(work: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await work()
  } catch (error) {
    if (!(error instanceof RefpkgError)) throw error
    expect(error.file).toBeTruthy()
    return undefined
  }
}
