import { closeSync, fsyncSync, openSync, statSync, writeSync } from 'node:fs'
import { compressorFor } from './compression.js'
import { aboutFile, fileError } from './errors.js'
import { MIB } from './limits.js'
import { untilReady } from './retry.js'
import { Sink } from './sink.js'

export type Writer<T = void> = (sink: Sink) => T | Promise<T>

const DESCRIPTOR_PATH = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/
const STANDARD_STREAMS = new Map([
  ['-', 1],
  ['/dev/stdout', 1],
  ['/dev/stderr', 2],
])

/**
 * The one way out. A file is replaced only once `write` has succeeded, so it may also be an input.
 * `-` is stdout; pipes and devices are written directly. A `.gz` or `.bz2` suffix compresses.
 */
export async function writeOutput<T>(path: string, write: Writer<T>): Promise<T> {
  const name = path === '-' ? '<stdout>' : path
  const inherited = STANDARD_STREAMS.get(path) ?? DESCRIPTOR_PATH.exec(path)?.[1]
  if (inherited !== undefined) return writeTo(Number(inherited), name, write)

  const existing = await aboutFile(path, () => statSync(path, { throwIfNoEntry: false }))
  if (existing && !existing.isFile()) {
    return aboutFile(path, () => withOpen(path, 'w', (descriptor) => writeTo(descriptor, name, write)))
  }
  const { replaceAtomically } = await import('./replace.js')
  return replaceAtomically(path, (temporary) => writeNewFile(temporary, write, name))
}

/** Creates and syncs a file that is not yet visible. `name` is the one that it will have. */
export function writeNewFile<T>(path: string, write: Writer<T>, name = path): Promise<T> {
  return withOpen(path, 'wx', async (descriptor) => {
    const result = await writeTo(descriptor, name, write)
    fsyncSync(descriptor)
    return result
  })
}

export function writeText(path: string, text: string): Promise<void> {
  return writeOutput(path, (sink) => sink.write(text))
}

export function writeFully(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) done += untilReady(() => writeSync(descriptor, bytes, done))
}

async function withOpen<T>(path: string, flags: string, use: (descriptor: number) => Promise<T>): Promise<T> {
  const descriptor = openSync(path, flags)
  try {
    return await use(descriptor)
  } finally {
    closeSync(descriptor)
  }
}

async function writeTo<T>(descriptor: number, name: string, write: Writer<T>): Promise<T> {
  const compress = await compressorFor(name)
  let delivered = false
  const deliver = (block: Buffer): void => {
    delivered = true
    try {
      writeFully(descriptor, compress ? compress(block) : block)
    } catch (error) {
      throw fileError(error, name)
    }
  }
  const sink = new Sink(deliver, compress ? 4 * MIB : undefined)
  const result = await write(sink)
  sink.flush()
  // Even empty content needs the header of its compression.
  if (!delivered) deliver(Buffer.alloc(0))
  return result
}
