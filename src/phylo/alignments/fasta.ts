import { inputName, type Input } from '../../io/input.js'
import { LF, textBlocks, type TextOptions } from '../../io/text.js'
import type { Alignment, SequenceSummary } from './alignment.js'
import { skipBlanks, Tally, wordEnd } from './tally.js'

const HEADER = '>'.charCodeAt(0)
const COMMENT = ';'.charCodeAt(0)

/** Summarises a FASTA file, aligned or not, in one pass. A name ends at white space. */
export async function scanFasta(input: Input, options?: TextOptions): Promise<Alignment> {
  const scanner = new FastaScanner(inputName(input))
  for await (const { bytes, firstLine } of textBlocks(input, options)) {
    for (let at = 0, line = firstLine; at < bytes.length; line++) at = scanner.readLine(bytes, at, line) + 1
  }
  return scanner.finish()
}

class FastaScanner extends Tally {
  private sequence?: SequenceSummary

  constructor(file: string) {
    super(file, 'fasta')
  }

  /** Returns the offset of the line's end. */
  readLine(bytes: Buffer, start: number, line: number): number {
    let at = skipBlanks(bytes, start)
    if (bytes[at] === LF) return at
    if (bytes[at] === COMMENT) return bytes.indexOf(LF, at)
    if (at > start) this.noteSpace(line, 1)
    if (bytes[at] === HEADER) return this.readHeader(bytes, at, line)

    if (!this.sequence) {
      const isStockholm = bytes.toString('latin1', at, at + 11) === '# STOCKHOLM'
      const hint = 'A FASTA file opens with ">" and a name. A Stockholm file belongs under aln_sto.'
      throw this.refusal(isStockholm ? 'is Stockholm, not FASTA' : 'text stands before any ">"', line, hint)
    }
    while (bytes[at] !== LF) {
      at = this.count(this.sequence, bytes, at, line, start)
      if (bytes[at] !== LF) this.noteSpace(line, at - start + 1)
      at = skipBlanks(bytes, at)
    }
    return at
  }

  private readHeader(bytes: Buffer, start: number, line: number): number {
    const nameStart = skipBlanks(bytes, start + 1)
    const nameEnd = wordEnd(bytes, nameStart)
    if (nameEnd === nameStart) throw this.refusal('no name follows ">"', line, 'Name the sequence.')
    this.sequence = this.begin(bytes.toString('utf8', nameStart, nameEnd), line)
    return bytes[nameEnd] === LF ? nameEnd : bytes.indexOf(LF, nameEnd)
  }

  private noteSpace(line: number, column: number): void {
    this.fault('space-in-sequence', 'pplacer cannot read white space in a sequence', line, column)
  }
}
