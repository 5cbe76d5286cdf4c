import { createHash } from 'node:crypto'
import { rawChunks, type Input } from './input.js'

/** The md5 of the bytes as they are stored, in hex. */
export async function md5Of(input: Input): Promise<string> {
  const hash = createHash('md5')
  for await (const chunk of rawChunks(input)) hash.update(chunk)
  return hash.digest('hex')
}
