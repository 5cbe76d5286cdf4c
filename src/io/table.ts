import { RefpkgError } from './errors.js'
import { inputName, type Input } from './input.js'
import { MIB, overLimit } from './limits.js'
import { RecordSplitter, type LineBatch, type Row } from './records.js'
import { silent, type Reporter } from './reporter.js'
import { findLayout, headerKey, LINES_SEARCHED, roughCells } from './table-layout.js'
import { lineBatches, type TextOptions } from './text.js'
import { counted, listed, quoted } from './wording.js'

export type { Row }

const LONGEST_ROW = 4 * MIB
/** Short rows are filled out to the header's width, which a small file could make enormous. */
const MOST_PADDING = 10_000_000

export interface TableOptions extends TextOptions {
  /** The header is the first line that has all of these, in any case and spacing. */
  columns: readonly string[]
  /** Further names that get their proper spelling if they are present. */
  optionalColumns?: readonly string[]
  /** Recognises a header by some other rule than having `columns`. */
  isHeader?: (cells: string[]) => boolean
  /** Recognises a line of data, below which no header is looked for. */
  isData?: (line: string) => boolean
  /** Accepts a file in which no line is a header. Its rows are then as wide as they were written. */
  headerless?: boolean
  /** Found from the content when it is not given. */
  delimiter?: string
}

export interface Table {
  file: string
  delimiter: string
  /** Empty for a headerless file. */
  header: string[]
  headerLine: number
  /** The rows below the header: trimmed, as wide as the header, and never all blank. */
  batches: AsyncGenerator<Row[]>
}

/** Opens a delimited table as people save them: see "Tables" in docs/formats.md. */
export async function openTable(input: Input, options: TableOptions): Promise<Table> {
  const { columns, optionalColumns = [], reporter = silent } = options
  const file = inputName(input)
  const source = boundedLines(input, options)
  try {
    const opening = await openingLines(source)
    const wanted = columns.map(headerKey)
    const hasColumns = (cells: string[]): boolean =>
      cells.some(Boolean) && wanted.every((key) => cells.some((cell) => headerKey(cell) === key))
    const { delimiter, headerAt, preamble } = findLayout(
      opening,
      options.isHeader ?? hasColumns,
      options.delimiter,
      options.isData,
    )
    if (headerAt < 0 && !options.headerless) {
      throw noHeader(file, columns, opening.slice(preamble), delimiter)
    }

    const splitter = new RecordSplitter(delimiter, file)
    const start = headerAt < 0 ? preamble : headerAt
    const firstRows = await splitter.split({ lines: opening.slice(start), firstLine: start + 1 })
    const written = headerAt < 0 ? undefined : firstRows.shift()
    const shape = written && new RowShape(written.cells, firstRows, file, reporter)
    const tidy = (rows: Row[]): Row[] => {
      const filled = rows.filter((row) => row.cells.some(Boolean))
      shape?.fitAll(filled)
      return filled
    }
    const batches = (async function* (): AsyncGenerator<Row[]> {
      try {
        yield tidy(firstRows)
        for await (const batch of source) yield tidy(await splitter.split(batch))
        splitter.finish()
      } finally {
        await source.return(undefined)
      }
    })()
    const headerLine = headerAt + 1
    const header = respell(shape?.header ?? [], [...columns, ...optionalColumns], file, headerLine)
    return { file, delimiter, header, headerLine, batches }
  } catch (error) {
    await source.return(undefined)
    throw error
  }
}

export async function allRows(table: Table): Promise<Row[]> {
  const batches: Row[][] = []
  for await (const rows of table.batches) batches.push(rows)
  return batches.flat()
}

/** Where the column is that a user chose by its name, or by its number from 1. */
export function columnAt({ file, header }: Table, chosen: string | undefined): number | undefined {
  if (chosen === undefined) return undefined
  const exact = header.indexOf(chosen)
  const at = exact >= 0 ? exact : header.findIndex((name) => headerKey(name) === headerKey(chosen))
  if (at >= 0) return at
  if (/^[1-9]\d*$/.test(chosen) && Number(chosen) <= (header.length || Infinity)) return Number(chosen) - 1
  const among = header.length > 0 ? `among ${listed(header.map(quoted))}` : 'in a table with no header'
  throw new RefpkgError('missing-column', `no column ${chosen} ${among}`, { file })
}

async function* boundedLines(input: Input, options: TextOptions): AsyncGenerator<LineBatch> {
  for await (const batch of lineBatches(input, options)) {
    const at = batch.lines.findIndex((line) => line.length > LONGEST_ROW)
    const place = { file: inputName(input), line: batch.firstLine + at }
    if (at >= 0) throw overLimit(`a row is longer than ${LONGEST_ROW / MIB} MiB`, place)
    yield batch
  }
}

async function openingLines(source: AsyncGenerator<LineBatch>): Promise<string[]> {
  let lines: string[] = []
  while (lines.length < LINES_SEARCHED) {
    const next = await source.next()
    if (next.done) break
    lines = lines.concat(next.value.lines)
  }
  return lines
}

function noHeader(file: string, columns: readonly string[], lines: string[], delimiter: string): RefpkgError {
  const first = lines.find((line) => line.trim() !== '')
  const hint = `It needs a header line with ${columns.join(', ')}.`
  if (first === undefined) return new RefpkgError('bad-table', 'is empty', { file, hint })
  const found = roughCells(first, delimiter)
  const missing = columns.filter((name) => !found.some((cell) => headerKey(cell) === headerKey(name)))
  const reason = `no column ${missing.join(' or ')} among ${listed(found.map(quoted))}`
  return new RefpkgError('missing-column', reason, { file, line: lines.indexOf(first) + 1, hint })
}

function respell(header: string[], names: readonly string[], file: string, line: number): string[] {
  const respelled = [...header]
  for (const name of names) {
    const matches = header.includes(name)
      ? (cell: string) => cell === name
      : (cell: string) => headerKey(cell) === headerKey(name)
    if (header.filter(matches).length > 1) {
      const hint = 'Rename or remove all but one.'
      throw new RefpkgError('bad-table', `more than one column is called ${name}`, { file, line, hint })
    }
    const at = header.findIndex(matches)
    if (at >= 0) respelled[at] = name
  }
  return respelled
}

/** Drops the columns that have neither a name nor values, and gives every row the header's width. */
class RowShape {
  readonly header: string[]
  private readonly kept: number[]
  private warnedOfShortRow = false

  constructor(
    private readonly written: string[],
    sample: Row[],
    private readonly file: string,
    private readonly reporter: Reporter,
  ) {
    const used = (column: number): boolean =>
      Boolean(written[column]) || sample.some((row) => row.cells[column])
    this.kept = [...written.keys()].filter(used)
    this.header = this.kept.map((column) => written[column]!)
  }

  fitAll(rows: Row[]): void {
    const { header, file } = this
    const padding = rows.reduce((sum, { cells }) => sum + header.length - cells.length, 0)
    if (padding > MOST_PADDING)
      throw overLimit(`has ${header.length} columns, and rows far too short for them`, { file })
    for (const row of rows) this.fit(row)
  }

  private fit(row: Row): void {
    const { cells, line } = row
    const { kept, file, written } = this
    if (cells.length === written.length && kept.length === written.length) return
    const stray = cells.findIndex((cell, column) => cell && !written[column] && !kept.includes(column))
    if (stray >= 0) {
      throw new RefpkgError('bad-table', `cell ${stray + 1}, ${quoted(cells[stray]!)}, has no column name`, {
        file,
        line,
        hint: 'Name the column, or quote the cell that holds the delimiter.',
      })
    }
    if (cells.length <= kept.at(-1)! && !this.warnedOfShortRow) {
      this.warnedOfShortRow = true
      const message = `${counted(cells.length, 'cell')} for ${written.length} columns; the rest are read as blank`
      this.reporter.warn(message, { file, line })
    }
    row.cells = kept.map((column) => cells[column] ?? '')
  }
}
