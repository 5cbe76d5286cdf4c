import { RefpkgError } from './errors.js'
import { LIMITS, MIB, overLimit } from './limits.js'
import { quoted } from './wording.js'

export interface Row {
  cells: string[]
  line: number
}

export interface LineBatch {
  lines: string[]
  firstLine: number
}

/**
 * The fast lane: splits a line whose quotes, if any, enclose whole cells.
 * Anything else gives undefined, and is left to fast-csv.
 */
export function splitRegularLine(line: string, delimiter: string): string[] | undefined {
  const cells: string[] = []
  for (let start = 0; ;) {
    let end: number
    if (line[start] === '"') {
      let close = line.indexOf('"', start + 1)
      const firstClose = close
      while (close >= 0 && line[close + 1] === '"') close = line.indexOf('"', close + 2)
      end = close + 1
      if (close < 0 || (end < line.length && line[end] !== delimiter)) return undefined
      const cell = line.slice(start + 1, close)
      cells.push((close === firstClose ? cell : cell.replaceAll('""', '"')).trim())
    } else {
      end = line.indexOf(delimiter, start)
      if (end < 0) end = line.length
      const cell = line.slice(start, end).trim()
      if (cell[0] === '"') return undefined
      cells.push(cell)
    }
    if (end === line.length) return cells
    start = end + 1
  }
}

/** Turns lines into records of trimmed cells. A quoted cell may span lines, and batches. */
export class RecordSplitter {
  private open?: { text: string; line: number }

  constructor(
    private readonly delimiter: string,
    private readonly file: string,
  ) {}

  async split({ lines, firstLine }: LineBatch): Promise<Row[]> {
    const rows: Row[] = []
    for (let at = 0; at < lines.length; at++) {
      const text = lines[at]!
      const line = firstLine + at
      const cells = this.open ? undefined : splitRegularLine(text, this.delimiter)
      const row = cells ? { cells, line } : await this.addIrregular(text, line)
      if (row) rows.push(row)
    }
    return rows
  }

  finish(): void {
    if (this.open) throw this.badQuotes('a quoted cell opens here and never closes', this.open.line)
  }

  private async addIrregular(text: string, line: number): Promise<Row | undefined> {
    const stillOpen = endsInsideQuotes(text, this.delimiter, this.open !== undefined)
    const record = this.open ? { text: `${this.open.text}\n${text}`, line: this.open.line } : { text, line }
    if (record.text.length > LIMITS.recordBytes) {
      const place = { file: this.file, line: record.line }
      throw overLimit(`a quoted cell is longer than ${LIMITS.recordBytes / MIB} MiB`, place)
    }
    this.open = stillOpen ? record : undefined
    if (stillOpen) return undefined
    // Tab-separated files are often written with no quoting at all: "Candidatus" X is then a name.
    const literal = this.delimiter === '\t' && record.line === line ? text.split('\t') : undefined
    const cells = (await parseWithFastCsv(record.text, this.delimiter)) ?? literal
    if (!cells) throw this.badQuotes(`text follows a closing quote in ${quoted(record.text)}`, record.line)
    return { cells: cells.map((cell) => cell.trim()), line: record.line }
  }

  private badQuotes(reason: string, line: number): RefpkgError {
    const hint = 'Quote the whole cell, and double each quote within it.'
    return new RefpkgError('bad-table', reason, { file: this.file, line, hint })
  }
}

function endsInsideQuotes(line: string, delimiter: string, startsInside: boolean): boolean {
  let inside = startsInside
  let atCellStart = !inside
  for (let at = 0; at < line.length; at++) {
    const character = line[at]!
    if (inside) {
      if (character === '"' && line[at + 1] === '"') at++
      else if (character === '"') inside = false
    } else if (character === delimiter) {
      atCellStart = true
    } else if (character.trim() !== '') {
      inside = atCellStart && character === '"'
      atCellStart = false
    }
  }
  return inside
}

async function parseWithFastCsv(record: string, delimiter: string): Promise<string[] | undefined> {
  const { parseString } = await import('fast-csv')
  return new Promise((resolve) => {
    parseString(record, { delimiter })
      .on('data', resolve)
      .on('error', () => resolve(undefined))
      .on('end', () => resolve(undefined))
  })
}
