import { RefpkgError } from '../../io/errors.js'
import { LF } from '../../io/text.js'
import {
  commonWidth,
  type Alignment,
  type AlignmentFault,
  type Alphabet,
  type Position,
  type SequenceSummary,
} from './alignment.js'
import { ResidueCounter } from './residue-counter.js'

export const GAP_SYMBOLS = '-.~_'
const SPACE = 0x20

const SAMPLED_RESIDUES = 20_000
const NUCLEOTIDE = /[ACGTUNX?]/i
const PROTEIN_ONLY = /[EFILPQ]/i

/** The first byte from `from` that is white space. A block always ends in one. */
export function wordEnd(bytes: Buffer, from: number): number {
  let at = from
  while (bytes[at]! > SPACE) at++
  return at
}

/** The first byte from `from` that is a line end or is not white space. */
export function skipBlanks(bytes: Buffer, from: number): number {
  let at = from
  while (bytes[at]! <= SPACE && bytes[at] !== LF) at++
  return at
}

/** What the FASTA and Stockholm scanners share: the count of each sequence's symbols. */
export class Tally {
  private readonly sequences: SequenceSummary[] = []
  private readonly faults = new Map<AlignmentFault['kind'], AlignmentFault>()
  private readonly symbols = new Map<string, Position>()
  private readonly counter = new ResidueCounter()
  private readonly sample = new Uint32Array(256)
  private sampled = 0

  constructor(
    private readonly file: string,
    private readonly format: Alignment['format'],
  ) {}

  begin(name: string, line: number): SequenceSummary {
    const sequence = { name, line, length: 0, ungappedLength: 0 }
    this.sequences.push(sequence)
    return sequence
  }

  /** Adds the symbols from `from` up to the next white space, whose offset it returns. */
  count(sequence: SequenceSummary, bytes: Buffer, from: number, line: number, lineStart: number): number {
    const { counter } = this
    counter.residues = 0
    let at = counter.advance(bytes, from)
    for (; bytes[at]! > SPACE; at = counter.advance(bytes, at)) {
      const byte = bytes[at]!
      const symbol = byte < 0x80 ? String.fromCharCode(byte) : '\ufffd'
      counter.learn(byte, !GAP_SYMBOLS.includes(symbol))
      if (!this.symbols.has(symbol)) this.symbols.set(symbol, { line, column: at - lineStart + 1 })
    }
    const { residues } = counter
    if (this.sampled < SAMPLED_RESIDUES) {
      for (let sampleAt = from; sampleAt < at; sampleAt++) this.sample[bytes[sampleAt]!]!++
      this.sampled += residues
    }
    sequence.length += at - from
    sequence.ungappedLength += residues
    return at
  }

  fault(kind: AlignmentFault['kind'], message: string, line: number, column: number): void {
    if (!this.faults.has(kind)) this.faults.set(kind, { kind, message, line, column })
  }

  refusal(reason: string, line?: number, hint?: string): RefpkgError {
    return new RefpkgError(`bad-${this.format}`, reason, { file: this.file, line, hint })
  }

  finish(): Alignment {
    const { file, format, sequences, symbols } = this
    if (sequences.length === 0) throw this.refusal('holds no sequences')
    const layoutFaults = [...this.faults.values()]
    return {
      file,
      format,
      sequences,
      width: commonWidth(sequences),
      alphabet: this.alphabet(),
      symbols,
      layoutFaults,
    }
  }

  /** A third of a protein is letters that no nucleotide code uses; a stray one does not make it so. */
  private alphabet(): Alphabet {
    const total = (letters: RegExp): number =>
      this.sample.reduce((sum, count, byte) => sum + (letters.test(String.fromCharCode(byte)) ? count : 0), 0)
    return total(PROTEIN_ONLY) * 10 > total(NUCLEOTIDE) ? 'protein' : 'nucleotide'
  }
}
