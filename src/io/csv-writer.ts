import { writeOutput } from './output.js'
import { silent, type Reporting } from './reporter.js'
import type { Sink } from './sink.js'
import { counted, quoted } from './wording.js'

export interface CsvOptions extends Reporting {
  /** Writes a cell that a spreadsheet would run as a formula with an apostrophe before it. */
  excel?: boolean
  /** `text` quotes all but numbers. The default is `minimal`. */
  quoting?: 'minimal' | 'all' | 'text'
  delimiter?: string
  lineEnd?: '\r\n' | '\n'
}

export type Cell = string | number

const FORMULA = /^(?:[=@\t\r]|[+-](?![\d.]*$|[\d.]+e[+-]?\d+$))/i

/** Writes CSV as Python's csv module does, since users' scripts were written against its bytes. */
export class CsvWriter {
  readonly delimiter: string
  readonly lineEnd: string
  private readonly special: RegExp
  private formulas = 0
  private firstFormula = ''

  constructor(
    readonly sink: Sink,
    private readonly options: CsvOptions = {},
  ) {
    this.delimiter = options.delimiter ?? ','
    this.lineEnd = options.lineEnd ?? '\r\n'
    this.special = new RegExp(`["\\r\\n\\u${this.delimiter.charCodeAt(0).toString(16).padStart(4, '0')}]`)
  }

  row(cells: readonly Cell[]): void {
    let line = ''
    for (let at = 0; at < cells.length; at++) line += (at > 0 ? this.delimiter : '') + this.cell(cells[at]!)
    // A lone empty cell would read back as a blank line.
    this.sink.write((line === '' && cells.length === 1 ? '""' : line) + this.lineEnd)
  }

  /** One cell as it is written, for callers that assemble rows from shared parts. */
  cell(value: Cell): string {
    const { quoting = 'minimal' } = this.options
    if (typeof value === 'number') return quoting === 'all' ? `"${value}"` : String(value)
    const text = FORMULA.test(value) ? this.formula(value) : value
    if (this.special.test(text)) return `"${text.replaceAll('"', '""')}"`
    return quoting === 'minimal' ? text : `"${text}"`
  }

  /** Warns of the formulas that were written as they are. */
  finish(file?: string): void {
    if (this.formulas === 0) return
    const { reporter = silent } = this.options
    reporter.warn(
      `a spreadsheet would run ${counted(this.formulas, 'cell')} as a formula, the first being ` +
        `${quoted(this.firstFormula)}; --excel writes such cells as text`,
      { file },
    )
  }

  private formula(text: string): string {
    if (this.options.excel) return `'${text}`
    if (this.formulas++ === 0) this.firstFormula = text
    return text
  }
}

export function writeCsv(
  path: string,
  options: CsvOptions,
  write: (csv: CsvWriter) => void | Promise<void>,
): Promise<void> {
  return writeOutput(path, async (sink) => {
    const csv = new CsvWriter(sink, options)
    await write(csv)
    csv.finish(path === '-' ? undefined : path)
  })
}

export function writeCsvRows(path: string, options: CsvOptions, rows: Iterable<Cell[]>): Promise<void> {
  return writeCsv(path, options, (csv) => {
    for (const row of rows) csv.row(row)
  })
}
