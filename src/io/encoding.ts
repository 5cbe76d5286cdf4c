import { isAscii, isUtf8 } from 'node:buffer'
import { signatureOf } from './compression.js'
import { RefpkgError } from './errors.js'
import type { Chunks } from './input.js'

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be' | 'windows-1252'

const BYTE_ORDER_MARKS: readonly [hex: string, Encoding][] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
]

/** The encoding that the first bytes show. Windows-1252 shows only later, as invalid UTF-8. */
export function sniffEncoding(head: Buffer): { encoding: Encoding; byteOrderMark: boolean } {
  const hex = head.toString('hex', 0, 4)
  const marked = BYTE_ORDER_MARKS.find(([mark]) => hex.startsWith(mark))
  if (marked) return { encoding: marked[1], byteOrderMark: true }
  // Our formats all open with ASCII, which in UTF-16 leaves every other byte zero.
  const zeros = Array.from(head.subarray(0, 4), (byte) => (byte === 0 ? '0' : 'x')).join('')
  const encoding = zeros === 'x0x0' ? 'utf-16le' : zeros === '0x0x' ? 'utf-16be' : 'utf-8'
  return { encoding, byteOrderMark: false }
}

export function refuseBinary(head: Buffer, file: string): void {
  const signature = signatureOf(head)
  if (!signature) return
  const hint =
    signature === 'zip' || signature === 'xls'
      ? 'If it is an Excel workbook, save it as CSV. If it is an archive, unpack it.'
      : signature === 'sqlite'
        ? 'Check the order of the arguments.'
        : 'Decompress it first: one layer of gzip or bzip2 is all that is read directly.'
  throw new RefpkgError('not-text', `holds ${signature} data, where text is needed`, { file, hint })
}

/** Rewrites UTF-16 or UTF-32 as UTF-8. */
export async function* transcode(source: Chunks, encoding: Encoding, file: string): AsyncGenerator<Buffer> {
  const decoder = (await import('iconv-lite')).default.getDecoder(encoding)
  let bytes = 0
  for await (const chunk of source) {
    bytes += chunk.length
    yield Buffer.from(decoder.write(chunk))
  }
  if (bytes % 2 !== 0) {
    throw new RefpkgError('bad-encoding', `ends in the middle of a ${encoding} character`, { file })
  }
  yield Buffer.from(decoder.end() ?? '')
}

/** The first line of a block, from 0, that is not ASCII and is or is not valid UTF-8. Else -1. */
export function firstAccentedLine(block: Buffer, validUtf8: boolean): number {
  for (let start = 0, line = 0; start < block.length; line++) {
    const end = block.indexOf('\n', start) + 1 || block.length
    const bytes = block.subarray(start, end)
    if (!isAscii(bytes) && isUtf8(bytes) === validUtf8) return line
    start = end
  }
  return -1
}

export async function fromWindows1252(block: Buffer): Promise<Buffer> {
  return Buffer.from((await import('iconv-lite')).default.decode(block, 'windows-1252'))
}
