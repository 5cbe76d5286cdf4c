import type { Input } from '../../io/input.js'
import { silent } from '../../io/reporter.js'
import { headerKey } from '../../io/table-layout.js'
import { openTable, type Row, type Table } from '../../io/table.js'
import { quoted } from '../../io/wording.js'
import type { ReadOptions } from '../format-options.js'
import { namesLineages } from './headers.js'
import { rowReader, type LineageRow, type RowReader } from './lineage-layouts.js'
import { looksLikeLineage, parseLineage } from './lineage-strings.js'

/** The rows that the layout of a table is judged by. */
const SAMPLE_ROWS = 1000

function isLineageHeader(cells: readonly string[]): boolean {
  return namesLineages(cells.map(headerKey)) && !cells.some(looksLikeLineage)
}

/** The lineage strings of a table, with or without a header, and what each belongs to. */
export async function* lineageRows(input: Input, options: ReadOptions): AsyncGenerator<LineageRow[]> {
  const { lineageColumn, separator } = options
  const named = lineageColumn !== undefined && !/^\d+$/.test(lineageColumn)
  const table = await openTable(input, {
    reporter: options.reporter,
    delimiter: separator,
    columns: named ? [lineageColumn] : [],
    isHeader: named ? undefined : isLineageHeader,
    isData: named ? undefined : (line) => /(^|[\s,;"])[a-z]__/.test(line),
    headerless: !named,
  })
  let interpret: RowReader | undefined
  for await (const batch of table.batches) {
    let rows = batch.filter(({ cells }) => !cells[0]!.startsWith('#'))
    if (!interpret && table.header.length === 0) rows = withoutTitles(rows, table, options)
    if (rows.length > 0) yield rows.map((interpret ??= rowReader(table, rows.slice(0, SAMPLE_ROWS), options)))
  }
}

/** Drops a title, or a header that we do not know, which would otherwise become a taxon. */
function withoutTitles(rows: Row[], { file, delimiter }: Table, { reporter = silent }: ReadOptions): Row[] {
  const isLineage = ({ cells }: Row): boolean =>
    cells.some(looksLikeLineage) || (delimiter === ';' && cells.filter(Boolean).length > 1)
  const first = rows.findIndex(isLineage)
  if (first <= 0) return rows
  const tops = new Set(rows.slice(first).flatMap(({ cells }) => cells.map((cell) => cell.split(';')[0])))
  return rows.filter(({ cells, line }, at) => {
    const isData = (cell: string): boolean => tops.has(cell) || parseLineage(cell).length === 0
    if (at >= first || cells.some((cell) => cell !== '' && isData(cell))) return true
    reporter.warn(`${quoted(cells.join(' ').trim())} has no lineage, so it is read as a title`, {
      file,
      line,
    })
    return false
  })
}
