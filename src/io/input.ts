import { closeSync, openSync, readSync } from 'node:fs'
import { fileError } from './errors.js'
import { untilReady } from './retry.js'

export type Chunks = AsyncIterable<Buffer> | Iterable<Buffer>

/** Bytes that are not a file of their own, such as an entry of an archive. */
export interface NamedBytes {
  name: string
  chunks(): Chunks
}

/** What every reader takes: a path, `-` for stdin, or named bytes. */
export type Input = string | NamedBytes

// Small enough that a block's strings die young, large enough that system calls do not show.
const CHUNK_BYTES = 96 * 1024
const LF = 0x0a

/** The length of each chunk that was read from a file, and the memory of those that were handed back. */
const lent = new WeakMap<ArrayBufferLike, number>()
const spare: Buffer[] = []

export function inputName(input: Input): string {
  if (typeof input !== 'string') return input.name
  return input === '-' ? '<stdin>' : input
}

export function memoryInput(name: string, content: string | Buffer): NamedBytes {
  return { name, chunks: () => [Buffer.isBuffer(content) ? content : Buffer.from(content)] }
}

/** The bytes as they are stored. Each chunk is the caller's to keep. */
export function rawChunks(input: Input): Chunks {
  return typeof input === 'string' ? fileChunks(input) : input.chunks()
}

/**
 * Hands back a whole chunk of a file, for the next read to overwrite. Anything else is ignored.
 * The collector is slow to free spent chunks, and lets some 60 MB of them pile up.
 */
export function recycle({ buffer, length }: Buffer): void {
  if (lent.get(buffer) === length && lent.delete(buffer)) spare.push(Buffer.from(buffer))
}

function* fileChunks(path: string): Generator<Buffer> {
  let descriptor = 0
  try {
    // /dev/stdin cannot be opened anew when it is a socket.
    if (path !== '-' && path !== '/dev/stdin') descriptor = openSync(path, 'r')
    for (let carried = Buffer.alloc(0); ;) {
      const chunk = spare.pop() ?? Buffer.allocUnsafe(CHUNK_BYTES)
      const start = carried.copy(chunk)
      const length = start + untilReady(() => readSync(descriptor, chunk, start, CHUNK_BYTES - start, null))
      if (length === 0) return
      // A chunk that ends with a line saves the text reader from copying it to join the next.
      const lineEnd = length === CHUNK_BYTES ? chunk.lastIndexOf(LF) + 1 : 0
      const end = lineEnd > CHUNK_BYTES / 2 ? lineEnd : length
      carried = Buffer.from(chunk.subarray(end, length))
      lent.set(chunk.buffer, end)
      yield chunk.subarray(0, end)
    }
  } catch (error) {
    throw fileError(error, inputName(path))
  } finally {
    if (descriptor !== 0) closeSync(descriptor)
  }
}

/** The first `length` bytes or more, and the whole stream again. A pipe can be read only once. */
export async function peek(
  source: Chunks,
  length: number,
): Promise<{ head: Buffer; chunks: AsyncGenerator<Buffer> }> {
  const rest = Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]()
  let head: Buffer = Buffer.alloc(0)
  while (head.length < length) {
    const next = await rest.next()
    if (next.done) break
    head = head.length === 0 ? next.value : Buffer.concat([head, next.value])
  }
  async function* chunks(): AsyncGenerator<Buffer> {
    try {
      if (head.length > 0) yield head
      for (let next = await rest.next(); !next.done; next = await rest.next()) yield next.value
    } finally {
      await rest.return?.()
    }
  }
  return { head, chunks: chunks() }
}

/**
 * Lets `read` parse an input while `observe` sees every byte of it, in one pass: what `read` leaves
 * unread is observed afterwards. A failure to get or observe the bytes is thrown; one of `read`'s
 * own is returned.
 */
export async function tap<T>(
  input: Input,
  observe: (chunk: Buffer) => void,
  read: (input: NamedBytes) => T | Promise<T>,
): Promise<PromiseSettledResult<T>> {
  async function* observed(): AsyncGenerator<Buffer> {
    try {
      for await (const chunk of rawChunks(input)) {
        observe(chunk)
        yield chunk
      }
    } catch (error) {
      failures.push(error)
    }
  }
  const failures: unknown[] = []
  const source = observed()
  // With no `return`, a reader that stops early cannot close the source.
  const shared = { [Symbol.asyncIterator]: () => ({ next: () => source.next() }) }
  let opened = 0
  const chunks = (): Chunks => (opened++ === 0 ? shared : rawChunks(input))
  const [outcome] = await Promise.allSettled([(async () => read({ name: inputName(input), chunks }))()])
  while (!(await source.next()).done);
  if (failures.length > 0) throw failures[0]
  return outcome
}
