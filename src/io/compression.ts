import { Readable, type Duplex } from 'node:stream'
import { messageOf, RefpkgError } from './errors.js'
import { peek, type Chunks } from './input.js'
import { checkInflation } from './limits.js'

export type Compression = 'gzip' | 'bzip2'

const SIGNATURES = [
  ['gzip', /^1f8b08/],
  ['bzip2', /^425a683[1-9](314159265359|177245385090)/],
  ['zip', /^504b0(304|506)/],
  ['xz', /^fd377a585a00/],
  ['zstd', /^28b52ffd/],
  ['xls', /^d0cf11e0a1b11ae1/],
  ['sqlite', /^53514c69746520666f726d6174203300/],
] as const

export const SIGNATURE_BYTES = 16
export const INFLATE_OPTIONS = { chunkSize: 96 * 1024 }

/** The binary format that these first bytes announce, whatever the file is called. */
export function signatureOf(head: Buffer): (typeof SIGNATURES)[number][0] | undefined {
  const hex = head.toString('hex', 0, SIGNATURE_BYTES)
  return SIGNATURES.find(([, pattern]) => pattern.test(hex))?.[0]
}

/** Undoes gzip or bzip2, and passes anything else through. */
export async function decompress(
  source: Chunks,
  file: string,
): Promise<{ compression?: Compression; chunks: AsyncIterable<Buffer> }> {
  const { head, chunks } = await peek(source, SIGNATURE_BYTES)
  const compression = signatureOf(head)
  if (compression === 'gzip') {
    const { createGunzip } = await import('node:zlib')
    return { compression, chunks: inflate(chunks, createGunzip(INFLATE_OPTIONS), file) }
  }
  if (compression === 'bzip2') return { compression, chunks: await bunzip(chunks, file) }
  return { chunks }
}

/** Passes chunks through a decompressor, within the inflation limit. */
export async function* inflate(source: Chunks, inflater: Duplex, file: string): AsyncGenerator<Buffer> {
  let packed = 0
  let inflated = 0
  const feed = Readable.from(source, { highWaterMark: 1 })
  feed.on('data', (chunk: Buffer) => (packed += chunk.length))
  feed.on('error', (error) => inflater.destroy(error))
  try {
    for await (const chunk of feed.pipe(inflater) as AsyncIterable<Buffer>) {
      checkInflation(packed, (inflated += chunk.length), file)
      yield chunk
    }
  } catch (error) {
    throw damaged(error, file)
  } finally {
    feed.destroy()
  }
}

async function bunzip(source: Chunks, file: string): Promise<AsyncGenerator<Buffer>> {
  const decoder = (await import('unbzip2-stream')).default()
  const ready: Buffer[] = []
  let packed = 0
  let inflated = 0
  let failure: unknown
  // The decoder works within write() and knows no back-pressure, so the limit is thrown into it.
  decoder.on('data', (chunk: Buffer) => {
    checkInflation(packed, (inflated += chunk.length), file)
    ready.push(chunk)
  })
  decoder.on('error', (error) => (failure ??= error))
  function drain(step: () => void): Buffer[] {
    try {
      step()
    } catch (error) {
      failure ??= error
    }
    if (failure) throw damaged(failure, file)
    return ready.splice(0)
  }
  return (async function* () {
    for await (const chunk of source) {
      packed += chunk.length
      yield* drain(() => decoder.write(chunk))
    }
    yield* drain(() => decoder.end())
  })()
}

function damaged(error: unknown, file: string): RefpkgError {
  if (error instanceof RefpkgError) return error
  return new RefpkgError('damaged-archive', `the compressed data is damaged or cut (${messageOf(error)})`, {
    file,
    hint: 'Copy or download the file again.',
    cause: error,
  })
}

/** Compresses a block into a whole stream, as the suffix of `path` asks. Streams may be concatenated. */
export async function compressorFor(path: string): Promise<((block: Uint8Array) => Uint8Array) | undefined> {
  if (path.endsWith('.gz') || path.endsWith('.tgz')) return (await import('node:zlib')).gzipSync
  if (!path.endsWith('.bz2')) return undefined
  const bzip2 = new (await import('bzip2-wasm')).default()
  await bzip2.init()
  return (block) => bzip2.compress(block, 9, Math.ceil(block.length * 1.02) + 1024)
}
