import { CsvWriter } from '../../io/csv-writer.js'
import { RefpkgError } from '../../io/errors.js'
import { cleanId } from '../../io/ids.js'
import { memoryInput } from '../../io/input.js'
import { collectBytes } from '../../io/sink.js'
import { allRows, openTable, type Row, type Table } from '../../io/table.js'
import { quoted } from '../../io/wording.js'
import { openTaxtable, TAXTABLE_COLUMNS } from '../../taxonomy/formats/taxtable.js'
import { isPlainTable } from './plain-table.js'
import type { Tidied } from './plan.js'

const SEQ_INFO_COLUMNS = ['seqname', 'tax_id']

/** A cell as pplacer takes it: only commas separate, and only an unquoted cell is trimmed. */
const LITERAL_CELL = /[ \t]*(?:"([^"]*(?:""[^"]*)*)"[ \t]*(?=[,\n])|([^,\n]*))([,\n])/y

/** A table as we understand it, and the columns that pplacer must see in the same way. */
interface Meaning {
  header: string[]
  rows: Row[]
  /** For each column that matters, its place in `header` and the place where pplacer looks. */
  columns(literalHeader: string[]): [ours: number, theirs: number][]
}

export async function tidySeqInfo(text: string, file: string): Promise<Tidied> {
  const isPlain = isPlainTable(text, (header) =>
    SEQ_INFO_COLUMNS.every((name) => header.includes(name))
      ? header.map((name) => (name === 'tax_id' ? 'optionalId' : 'text'))
      : undefined,
  )
  if (isPlain) return undefined
  const table = await openTable(memoryInput(file, text), { columns: SEQ_INFO_COLUMNS })
  const { header } = table
  const rows = await allRows(table)
  const idAt = header.indexOf('tax_id')
  for (const { cells, line } of rows) cells[idAt] = cleanId(cells[idAt]!, file, line)
  return tidyTable(text, table, {
    header,
    rows,
    columns: (literal) => SEQ_INFO_COLUMNS.map((name) => [header.indexOf(name), literal.indexOf(name)]),
  })
}

export async function tidyTaxtable(text: string, file: string): Promise<Tidied> {
  const isPlain = isPlainTable(text, (header) =>
    TAXTABLE_COLUMNS.every((name, at) => header[at] === name)
      ? header.map((_, at) => (at < 2 ? 'id' : at < 4 ? 'text' : 'optionalId'))
      : undefined,
  )
  if (isPlain) return undefined
  const table = await openTaxtable(memoryInput(file, text))
  const fixed = TAXTABLE_COLUMNS.map((name) => table.header.indexOf(name))
  const ranks = [...table.header.keys()].slice(Math.max(...fixed) + 1)
  const arranged = (cells: string[]): string[] => [...fixed, ...ranks].map((at) => cells[at]!)
  const writtenRows = await allRows(table)
  refuseStrayColumn(table, writtenRows, [...fixed, ...ranks])
  const rows = writtenRows.map(({ cells: written, line }) => {
    const cells = arranged(written)
    const ownId = (cells[0] = cleanId(cells[0]!, file, line))
    cells[1] = cleanId(cells[1]!, file, line)
    const lineage: string[] = []
    for (let at = fixed.length; at < cells.length && lineage.at(-1) !== ownId; at++) {
      if (cells[at] && cells[at] !== 'NA') lineage.push((cells[at] = cleanId(cells[at]!, file, line)))
    }
    // The root is its own parent.
    if (lineage[0] === ownId && (cells[1] === '' || cells[1] === 'NA')) cells[1] = ownId
    return { cells, line }
  })
  const header = arranged(table.header)
  return tidyTable(text, table, { header, rows, columns: () => header.map((_, at) => [at, at]) })
}

/** pplacer goes by position. Of the columns that are in its way, only a data frame's row numbers can go. */
function refuseStrayColumn({ header, file, headerLine }: Table, rows: Row[], kept: number[]): void {
  const isRowNumbers = (at: number): boolean =>
    header[at] === '' && rows.every(({ cells }) => /^\d*$/.test(cells[at]!))
  const stray = header.findIndex((_, at) => !kept.includes(at) && !isRowNumbers(at))
  if (stray < 0) return
  const reason = `the column ${quoted(header[stray]!)} stands where pplacer needs ${TAXTABLE_COLUMNS.join(', ')}`
  throw new RefpkgError('bad-table', reason, {
    file,
    line: headerLine,
    hint: 'Put those first, and after them only the ranks.',
  })
}

function tidyTable(text: string, table: Table, meaning: Meaning): Tidied {
  const flaw = layoutFlaw(table) ?? firstMisreading(text, meaning)
  if (!flaw) return undefined
  const bytes = collectBytes((sink) => {
    const csv = new CsvWriter(sink)
    csv.row(meaning.header)
    for (const { cells } of meaning.rows) csv.row(cells)
  })
  return { flaws: [flaw], text: bytes.toString() }
}

function layoutFlaw({ delimiter, headerLine }: Table): string | undefined {
  if (delimiter !== ',') return `${delimiter === '\t' ? 'tabs' : quoted(delimiter)} between its cells`
  return headerLine > 1 ? 'lines above its header' : undefined
}

function firstMisreading(text: string, meaning: Meaning): string | undefined {
  const literal = literalRows(text)
  const header = literal.next().value as string[]
  const columns = meaning.columns(header)
  const unseen = columns.find(([, theirs]) => theirs < 0)
  if (unseen) return `another spelling of the column ${meaning.header[unseen[0]]}`
  let at = 0
  for (const cells of literal) {
    if (cells.every((cell) => cell.trim() === '')) return 'a blank line'
    const row = meaning.rows[at++]
    if (!row || cells.length !== header.length) return 'rows of different widths'
    for (const [ours, theirs] of columns) {
      const [meant, seen = ''] = [row.cells[ours]!, cells[theirs]]
      if (meant !== seen)
        return `${quoted(seen)} for the ${meaning.header[ours]} ${quoted(meant)} on line ${row.line}`
    }
  }
  return undefined
}

function* literalRows(text: string): Generator<string[], undefined> {
  const pattern = new RegExp(LITERAL_CELL)
  let cells: string[] = []
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    cells.push(match[1]?.replaceAll('""', '"') ?? match[2]!.replace(/(?<![ \t])[ \t]+$/, ''))
    if (match[3] === ',') continue
    yield cells
    cells = []
  }
}
