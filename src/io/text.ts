import { isAscii, isUtf8 } from 'node:buffer'
import { decompress, SIGNATURE_BYTES, type Compression } from './compression.js'
import {
  firstAccentedLine,
  fromWindows1252,
  refuseBinary,
  sniffEncoding,
  transcode,
  type Encoding,
} from './encoding.js'
import { RefpkgError } from './errors.js'
import { inputName, peek, rawChunks, recycle, type Chunks, type Input } from './input.js'
import { LIMITS, MIB, overLimit } from './limits.js'
import { silent, type Reporting } from './reporter.js'

export const LF = 0x0a
const CR = 0x0d
const UTF8_MARK = Buffer.from('\ufeff')
const DOS_END_OF_FILE = 0x1a
const [FEW_LINES, LONG_LINE] = [8, 200]

/** How a file was saved. */
export interface TextTraits {
  compression?: Compression
  encoding?: Encoding
  byteOrderMark?: boolean
  /** Set when some line ends in other than a bare LF. */
  lineEnds?: 'crlf' | 'cr'
  /** Set when it ends in the Ctrl-Z of DOS. */
  endMark?: boolean
}

export interface TextOptions extends Reporting {
  /** Filled in as the file is read. */
  traits?: TextTraits
  /** A promise that no block is used once the next is asked for, so that its memory can be used again. */
  transient?: boolean
}

/** Whole lines as UTF-8, each ending in LF. */
export interface TextBlock {
  bytes: Buffer
  firstLine: number
}

/** The one way in for text: any compression, encoding and line ends come out the same. */
export async function* textBlocks(input: Input, options: TextOptions = {}): AsyncGenerator<TextBlock> {
  const { reporter = silent, traits = {} } = options
  const file = inputName(input)
  const unpacked = await decompress(rawChunks(input), file)
  const { head, chunks } = await peek(unpacked.chunks, SIGNATURE_BYTES)
  refuseBinary(head, file)
  const { encoding, byteOrderMark } = sniffEncoding(head)
  Object.assign(traits, { compression: unpacked.compression, encoding, byteOrderMark })

  let firstLine = 1
  let seenUtf8 = byteOrderMark
  const source = encoding === 'utf-8' ? chunks : transcode(chunks, encoding, file)
  for await (const lines of wholeLines(source, traits, () => ({ file, line: firstLine }))) {
    let bytes = lines
    while (firstLine === 1 && UTF8_MARK.equals(bytes.subarray(0, 3))) bytes = bytes.subarray(3)
    bytes = withLineFeeds(bytes, traits)
    refuseNul(bytes, file, firstLine)
    if (!isAscii(bytes)) {
      const valid = isUtf8(bytes)
      seenUtf8 ||= valid || firstAccentedLine(bytes, true) >= 0
      if (!valid || traits.encoding === 'windows-1252') {
        const place = { file, line: firstLine + firstAccentedLine(bytes, valid) }
        if (seenUtf8) {
          const hint = 'Retype the accented letters on this line, and save the file as UTF-8.'
          throw new RefpkgError('bad-encoding', 'mixes UTF-8 with another encoding', { ...place, hint })
        }
        if (traits.encoding !== 'windows-1252') reporter.warn('not UTF-8, so read as Windows-1252', place)
        traits.encoding = 'windows-1252'
        bytes = await fromWindows1252(bytes)
      }
    }
    yield { bytes, firstLine }
    firstLine += countLines(bytes)
    if (options.transient) recycle(lines)
  }
}

/** The lines of each block, without their ends. */
export async function* lineBatches(
  input: Input,
  options?: TextOptions,
): AsyncGenerator<{ lines: string[]; firstLine: number }> {
  for await (const { bytes, firstLine } of textBlocks(input, options)) {
    yield { lines: bytes.toString('utf8', 0, bytes.length - 1).split('\n'), firstLine }
  }
}

/** A whole file. Its last line ends in LF, like the others. */
export async function readText(
  input: Input,
  options: TextOptions & { limit?: number } = {},
): Promise<string> {
  const { limit = LIMITS.wholeTextBytes } = options
  const blocks: Buffer[] = []
  let size = 0
  for await (const { bytes } of textBlocks(input, options)) {
    size += bytes.length
    if (size > limit) throw overLimit(`is larger than ${limit / MIB} MiB`, { file: inputName(input) })
    blocks.push(bytes)
  }
  return Buffer.concat(blocks).toString()
}

/** The line and column of a position in a text. */
export function positionIn(text: string, offset: number): { line: number; column: number } {
  let line = 1
  let lineStart = 0
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) {
    line++
    lineStart = at + 1
  }
  return { line, column: offset - lineStart + 1 }
}

async function* wholeLines(
  source: Chunks,
  traits: TextTraits,
  here: () => { file: string },
): AsyncGenerator<Buffer> {
  let unfinished: Buffer[] = []
  let unfinishedBytes = 0
  for await (const chunk of source) {
    // A CR as the last byte may be the first half of a CRLF, so it waits for the next chunk.
    const end = chunk.lastIndexOf(LF) + 1 || chunk.subarray(0, -1).lastIndexOf(CR) + 1
    if (end > 0) {
      const lines = chunk.subarray(0, end)
      yield unfinishedBytes === 0 ? lines : Buffer.concat([...unfinished, lines])
      unfinished = []
      unfinishedBytes = 0
    }
    unfinished.push(chunk.subarray(end))
    unfinishedBytes += chunk.length - end
    if (unfinishedBytes > LIMITS.lineBytes) {
      throw overLimit(`a line is longer than ${LIMITS.lineBytes / MIB} MiB`, here())
    }
  }
  let last = Buffer.concat(unfinished)
  if (last.at(-1) === DOS_END_OF_FILE) [last, traits.endMark] = [last.subarray(0, -1), true]
  if (last.length > 0) yield last.at(-1) === CR ? last : Buffer.concat([last, Buffer.of(LF)])
}

function withLineFeeds(bytes: Buffer, traits: TextTraits): Buffer {
  if (!bytes.includes(CR)) return bytes
  const text = bytes.toString('latin1')
  const bare = /\r(?![\r\n])/.test(text)
  if (traits.lineEnds !== 'cr') traits.lineEnds = bare ? 'cr' : 'crlf'
  // CR CR LF is what Python's csv module writes on Windows.
  return Buffer.from(text.replace(/\r\r?\n|\r/g, '\n'), 'latin1')
}

function refuseNul(bytes: Buffer, file: string, firstLine: number): void {
  const at = bytes.indexOf(0)
  if (at < 0) return
  const line = firstLine + countLines(bytes.subarray(0, at))
  throw new RefpkgError('not-text', 'holds a zero byte, so it is binary or damaged', { file, line })
}

function countLines(bytes: Buffer): number {
  let count = 0
  let start = 0
  // Searching a Buffer crosses into C++ at each line, which pays only while the lines are long.
  while (count < FEW_LINES + start / LONG_LINE) {
    start = bytes.indexOf(LF, start) + 1
    if (start === 0) return count
    count++
  }
  const text = bytes.toString('latin1', start)
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++
  return count
}
