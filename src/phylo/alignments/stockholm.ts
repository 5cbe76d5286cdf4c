import { RefpkgError } from '../../io/errors.js'
import { inputName, type Input } from '../../io/input.js'
import type { Sink } from '../../io/sink.js'
import { LF, textBlocks, type TextOptions } from '../../io/text.js'
import { alignmentFaults, type Alignment, type SequenceSummary } from './alignment.js'
import { GAP_SYMBOLS, skipBlanks, Tally, wordEnd } from './tally.js'

const HEADER = '# STOCKHOLM 1.0'
const [HASH, EQUALS] = Buffer.from('#=')

type SegmentListener = (sequence: SequenceSummary, symbols: Buffer) => void

/** Summarises a Stockholm file of one alignment, interleaved or not, in one pass. */
export function scanStockholm(input: Input, options?: TextOptions): Promise<Alignment> {
  return scan(input, options)
}

/** Writes aligned FASTA as pplacer reads it: every gap as `-`, and RNA's U as T. */
export async function stockholmToFasta(input: Input, sink: Sink, options?: TextOptions): Promise<Alignment> {
  const segments = new Map<SequenceSummary, Buffer[]>()
  const alignment = await scan(input, options, (sequence, symbols) => {
    if (!segments.get(sequence)?.push(symbols)) segments.set(sequence, [symbols])
  })
  const fault = alignmentFaults(alignment).find(
    ({ kind }) => kind === 'unequal-lengths' || kind === 'duplicate-name',
  )
  if (fault) throw new RefpkgError('bad-stockholm', fault.message, { file: alignment.file, line: fault.line })

  const spelling = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte))
  for (const gap of GAP_SYMBOLS) spelling.write('-', gap.charCodeAt(0))
  if (alignment.alphabet === 'nucleotide') {
    spelling.write('T', 'U'.charCodeAt(0))
    spelling.write('t', 'u'.charCodeAt(0))
  }
  for (const [{ name }, parts] of segments) {
    const symbols = Buffer.concat(parts)
    for (let at = 0; at < symbols.length; at++) symbols[at] = spelling[symbols[at]!]!
    sink.write(`>${name}\n`)
    sink.writeBytes(symbols)
    sink.writeByte(LF)
  }
  return alignment
}

async function scan(input: Input, options?: TextOptions, onSegment?: SegmentListener): Promise<Alignment> {
  const scanner = new StockholmScanner(inputName(input), onSegment)
  let line = 1
  for await (const { bytes } of textBlocks(input, options)) {
    for (let at = 0; at < bytes.length; line++) at = scanner.readLine(bytes, at, line) + 1
  }
  if (scanner.stage === 'body') {
    const hint = 'If the alignment is whole, add a last line of "//".'
    throw scanner.refusal('ends without "//", so it may be cut short', line - 1, hint)
  }
  return scanner.finish()
}

class StockholmScanner extends Tally {
  stage: 'header' | 'body' | 'ended' = 'header'
  private readonly byName = new Map<string, { sequence: SequenceSummary; block: number }>()
  private block = 0
  private firstName?: string

  constructor(
    file: string,
    private readonly onSegment?: SegmentListener,
  ) {
    super(file, 'stockholm')
  }

  /** Returns the offset of the line's end. */
  readLine(bytes: Buffer, start: number, line: number): number {
    const at = skipBlanks(bytes, start)
    if (bytes[at] === LF) {
      this.block++
      return at
    }
    if (this.stage === 'body' && bytes[at] !== HASH) return this.readSequence(bytes, start, line)

    const end = bytes.indexOf(LF, at)
    if (this.stage === 'ended') {
      throw this.refusal('more follows "//", and one alignment is expected', line, 'Keep one alignment.')
    } else if (this.stage === 'header') {
      this.expectHeader(bytes.toString('utf8', at, end), line)
    } else if (bytes[at + 1] !== EQUALS) {
      this.fault('comment', 'pplacer reads "#=" markup, but no other comment', line, at - start + 1)
    }
    return end
  }

  private expectHeader(text: string, line: number): void {
    this.stage = 'body'
    if (text.trim().replace(/\s+/g, ' ') === HEADER) return
    const reason = text.startsWith('>') ? 'is FASTA, not Stockholm' : `does not open with "${HEADER}"`
    throw this.refusal(reason, line, 'aln_sto takes a Stockholm file, and aln_fasta a FASTA file.')
  }

  private readSequence(bytes: Buffer, start: number, line: number): number {
    const nameStart = skipBlanks(bytes, start)
    const nameEnd = wordEnd(bytes, nameStart)
    const name = bytes.toString('utf8', nameStart, nameEnd)
    const from = skipBlanks(bytes, nameEnd)
    if (bytes[from] === LF) {
      if (name !== '//') throw this.refusal('a line needs a name, a space and then the sequence', line)
      this.stage = 'ended'
      return from
    }
    const sequence = this.sequenceNamed(name, line)
    const to = this.count(sequence, bytes, from, line, start)
    const end = skipBlanks(bytes, to)
    if (bytes[end] !== LF) {
      const hint = 'Neither a name nor a sequence may hold a space.'
      throw this.refusal(`a third word begins at column ${end - start + 1}`, line, hint)
    }
    this.onSegment?.(sequence, bytes.subarray(from, to))
    return end
  }

  /** A name that returns in a later block goes on; within one block it is a second sequence. */
  private sequenceNamed(name: string, line: number): SequenceSummary {
    // Some writers put no blank line between blocks.
    if (name === (this.firstName ??= name)) this.block++
    const known = this.byName.get(name)
    const sequence = known && known.block < this.block ? known.sequence : this.begin(name, line)
    this.byName.set(name, { sequence, block: this.block })
    return sequence
  }
}
