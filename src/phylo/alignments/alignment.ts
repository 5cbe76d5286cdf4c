import { counted, quoted } from '../../io/wording.js'

export type Alphabet = 'nucleotide' | 'protein'

export interface Position {
  line: number
  column: number
}

export interface SequenceSummary {
  name: string
  /** Where the name first stands. */
  line: number
  /** With gaps. */
  length: number
  ungappedLength: number
}

/** Content that parses, but that pplacer refuses. */
export interface AlignmentFault extends Position {
  kind: 'duplicate-name' | 'unequal-lengths' | 'space-in-sequence' | 'comment' | 'bad-symbol'
  message: string
}

/** What one pass learns of an alignment. The sequences themselves are not kept. */
export interface Alignment {
  file: string
  format: 'fasta' | 'stockholm'
  /** In order, repeated names included. */
  sequences: SequenceSummary[]
  /** Absent if the lengths differ. */
  width?: number
  /** Judged from the first residues. */
  alphabet: Alphabet
  /** Where each symbol first occurs. */
  symbols: ReadonlyMap<string, Position>
  /** The first of each kind of fault in the file's layout. `alignmentFaults` adds the others. */
  layoutFaults: AlignmentFault[]
}

const READ_BY_PPLACER: Record<Alphabet, string> = {
  nucleotide: 'ACGTRYSWKMBDHVNX?-',
  protein: 'ARNDCQEGHILKMFPSTWYVBJZX?-',
}

/** All that pplacer would refuse, by line. Give `alphabet` where a model has settled it. */
export function alignmentFaults(alignment: Alignment, alphabet = alignment.alphabet): AlignmentFault[] {
  return [
    ...alignment.layoutFaults,
    ...duplicateNames(alignment),
    ...unequalLengths(alignment),
    ...badSymbols(alignment, alphabet),
  ].sort((a, b) => a.line - b.line || a.column - b.column)
}

export function commonWidth(sequences: readonly SequenceSummary[]): number | undefined {
  const width = sequences[0]?.length
  return sequences.every(({ length }) => length === width) ? width : undefined
}

function* duplicateNames({ sequences }: Alignment): Generator<AlignmentFault> {
  const firstLines = new Map<string, number>()
  for (const { name, line } of sequences) {
    const first = firstLines.get(name)
    if (first === undefined) firstLines.set(name, line)
    else yield { kind: 'duplicate-name', message: `${name} is also named on line ${first}`, line, column: 1 }
  }
}

/** Blames the first sequence that departs from the commonest length, which may be the very first. */
function* unequalLengths({ sequences, width }: Alignment): Generator<AlignmentFault> {
  if (width !== undefined) return
  const counts = new Map<number, number>()
  for (const { length } of sequences) counts.set(length, (counts.get(length) ?? 0) + 1)
  const [usual, count] = [...counts].reduce((best, next) => (next[1] > best[1] ? next : best))
  const { name, length, line } = sequences.find((sequence) => sequence.length !== usual)!
  const message = `${name} has ${counted(length, 'column')}, but the commonest length is ${usual} (${count} of ${sequences.length} sequences)`
  yield { kind: 'unequal-lengths', message, line, column: 1 }
}

function* badSymbols({ symbols, format }: Alignment, alphabet: Alphabet): Generator<AlignmentFault> {
  const known = new Set(READ_BY_PPLACER[alphabet] + (format === 'stockholm' ? '.' : ''))
  for (const [symbol, position] of symbols) {
    const upper = symbol.toUpperCase()
    if (known.has(upper)) continue
    known.add(upper)
    const shown = symbol > '~' ? 'a character outside ASCII' : quoted(symbol)
    const message = `pplacer cannot read ${shown} in a ${alphabet} alignment; this is the first`
    yield { kind: 'bad-symbol', message, ...position }
  }
}
