import { RefpkgError } from '../io/errors.js'
import { cleanId } from '../io/ids.js'
import type { Input } from '../io/input.js'
import { silent } from '../io/reporter.js'
import { headerKey } from '../io/table-layout.js'
import { columnAt, openTable, type Row, type Table } from '../io/table.js'
import { quoted } from '../io/wording.js'
import type { ReadOptions } from './format-options.js'
import { LINEAGE_HEADERS, SEQUENCE_HEADERS } from './headers.js'
import { hasRankPrefix, looksLikeLineage, parseLineage } from './lineage-strings.js'
import { normalRank } from './ranks.js'

export interface LineageRow {
  lineage: string
  line: number
  sequence?: string
  /** SILVA's rank table describes the last taxon of each path. */
  taxon?: { id: string; rank: string }
}

const SILVA_ACCESSION = ['primaryaccession', 'start', 'stop']
const NAME_THEN_PREFIX = /^(\S+?)[;\s]+(?=(?:[a-z]{1,2}|D_0)__)/

function isLineageHeader(cells: readonly string[]): boolean {
  return cells.some((cell) => LINEAGE_HEADERS.includes(headerKey(cell))) && !cells.some(looksLikeLineage)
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
  let interpret: ((row: Row) => LineageRow) | undefined
  for await (const batch of table.batches) {
    let rows = batch.filter(({ cells }) => !cells[0]!.startsWith('#'))
    if (!interpret && table.header.length === 0) rows = withoutTitles(rows, table, options)
    if (rows.length > 0) yield rows.map((interpret ??= interpreter(table, rows, options)))
  }
}

function interpreter(table: Table, sample: Row[], options: ReadOptions): (row: Row) => LineageRow {
  const { file, delimiter } = table
  const keys = table.header.map(headerKey)
  const among = (names: string[]): number | undefined =>
    names.map((name) => keys.indexOf(name)).find((at) => at >= 0)
  const firstWhere = (test: (cell: string, at: number) => boolean): number =>
    Math.min(...sample.map(({ cells }) => cells.findIndex(test)).filter((at) => at >= 0))

  const isSplitLineage = delimiter === ';' && firstWhere((cell) => cell.includes(';')) === Infinity
  if (keys.length === 0 && isSplitLineage) return ({ cells, line }) => unsplit(cells.join(';'), line)

  const firstUsed = firstWhere(Boolean)
  const likely = [firstWhere((cell) => cell.includes(';')), firstWhere(hasRankPrefix), firstUsed + 1]
  const lineageAt =
    columnAt(table, options.lineageColumn) ?? among(LINEAGE_HEADERS) ?? likely.find(Number.isFinite)!
  const refuse = ({ cells, line }: Row, expected: string): never => {
    const reason = `expected ${expected}, but found ${quoted(cells.join(delimiter))}`
    throw new RefpkgError('bad-lineage', reason, { file, line, hint: 'Separate the cells with tabs.' })
  }

  const isRankRow = ({ cells }: Row): boolean => /^\S+\t\p{L}/u.test(cells.slice(lineageAt + 1).join('\t'))
  const isRankTable =
    lineageAt === firstUsed && sample[0]!.cells[lineageAt]!.endsWith(';') && isRankRow(sample[0]!)
  if (isRankTable) {
    return (row) => {
      if (!isRankRow(row)) refuse(row, 'a path, its id and its rank')
      const [lineage, id, rank] = row.cells.slice(lineageAt) as [string, string, string]
      return { lineage, line: row.line, taxon: { id: cleanId(id, file, row.line), rank: normalRank(rank) } }
    }
  }

  const nameAt =
    columnAt(table, options.idColumn) ??
    among(SEQUENCE_HEADERS) ??
    firstWhere((cell, at) => cell !== '' && at !== lineageAt)
  if (nameAt === Infinity) return ({ cells, line }) => unsplit(cells[lineageAt] ?? '', line)
  const nameParts = SILVA_ACCESSION.every((key) => keys.includes(key))
    ? SILVA_ACCESSION.map((key) => keys.indexOf(key))
    : [nameAt]
  return (row) => {
    const { cells, line } = row
    const [lineage, sequence] = [cells[lineageAt] ?? '', nameParts.map((at) => cells[at] ?? '').join('.')]
    const spilled = keys.length === 0 && delimiter === ',' && cells[lineageAt + 1]?.includes(';')
    if (sequence === '' || spilled || (lineage === '' && cells.some(looksLikeLineage) && keys.length === 0)) {
      refuse(row, 'a sequence name and its lineage')
    }
    return { lineage, line, sequence }
  }
}

/** A line that is one lineage, perhaps after a name that only the first prefix sets apart. */
function unsplit(text: string, line: number): LineageRow {
  const named = hasRankPrefix(text) || /^root;/i.test(text) ? null : NAME_THEN_PREFIX.exec(text)
  return { lineage: text.slice(named?.[0].length), line, sequence: named?.[1] }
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
