// The ways that a row may hold a lineage, and say whose it is.
import { RefpkgError } from '../../io/errors.js'
import { cleanId } from '../../io/ids.js'
import { headerKey } from '../../io/table-layout.js'
import { columnAt, type Row, type Table } from '../../io/table.js'
import { quoted } from '../../io/wording.js'
import type { ReadOptions } from '../format-options.js'
import { isRankHeader, LINEAGE_HEADERS, SEQUENCE_HEADERS } from './headers.js'
import { hasRankPrefix, looksLikeLineage, prefixOf } from './lineage-strings.js'
import { normalRank } from '../ranks.js'

export interface LineageRow {
  lineage: string
  line: number
  sequence?: string
  /** SILVA's rank table describes the last taxon of each path. */
  taxon?: { id: string; rank: string }
}

export type RowReader = (row: Row) => LineageRow

/** The columns that hold the lineage, and how to make one string of them. */
interface LineageCells {
  columns: number[]
  join: (cells: string[]) => string
}

const SILVA_ACCESSION = ['primaryaccession', 'start', 'stop']
const NAME_THEN_PREFIX = /^([^\s;]+)[;\s]+(?=(?:[a-z]{1,2}|D_0)__)/
const ACCESSION_THEN_DOMAIN = /^(?=[^\s;]*\d)([^\s;]+)[;\s]+(?=(?:Bacteria|Archaea|Eukaryota)\b)/

export function rowReader(table: Table, sample: Row[], options: ReadOptions): RowReader {
  const { delimiter, header } = table
  const isSplitLineage = delimiter === ';' && firstColumn(sample, (cell) => cell.includes(';')) === undefined
  if (header.length === 0 && isSplitLineage) return ({ cells, line }) => unsplit(cells.join(';'), line)

  const { columns, join } = lineageCells(table, sample, options)
  const otherAt = firstColumn(sample, (cell, at) => cell !== '' && !columns.includes(at))
  if (otherAt === undefined) return ({ cells, line }) => unsplit(join(cells), line)
  const lineageAt = columns[0]!
  if (lineageAt < otherAt && join(sample[0]!.cells).endsWith(';') && hasIdAndRank(sample[0]!, lineageAt)) {
    return (row) => rankTableRow(row, lineageAt, table)
  }

  const silva = SILVA_ACCESSION.map((key) => namedColumn(table, [key]) ?? -1)
  const nameAt = columnAt(table, options.idColumn) ?? namedColumn(table, SEQUENCE_HEADERS) ?? otherAt
  const nameParts = silva.includes(-1) ? [nameAt] : silva
  return (row) => {
    const { cells, line } = row
    const [lineage, sequence] = [join(cells), nameParts.map((at) => cells[at] ?? '').join('.')]
    // Only a header would show that a row has lost a separator, or has one within a name.
    const isShifted =
      header.length === 0 &&
      (lineage === ''
        ? cells.some(looksLikeLineage)
        : delimiter === ',' && cells[lineageAt + 1]?.includes(';'))
    if (sequence === '' || isShifted) refuse(row, 'a sequence name and its lineage', table)
    return { lineage, line, sequence }
  }
}

/** One column of strings; or one for each rank, as DADA2 and phyloseq write. */
function lineageCells(table: Table, sample: Row[], { lineageColumn }: ReadOptions): LineageCells {
  const { header } = table
  const named = columnAt(table, lineageColumn) ?? namedColumn(table, LINEAGE_HEADERS)
  const stringsAt =
    named ?? (header.length > 0 ? undefined : firstColumn(sample, (cell) => cell.includes(';')))
  if (stringsAt !== undefined) return { columns: [stringsAt], join: (cells) => cells[stringsAt] ?? '' }

  const ranked = [...header.keys()].filter((at) => isRankHeader(headerKey(header[at]!)))
  if (ranked.length > 0) {
    const step = (cell: string, at: number): string =>
      hasRankPrefix(cell) ? cell : prefixOf(normalRank(header[at]!)) + (cell === 'NA' ? '' : cell)
    return { columns: ranked, join: (cells) => ranked.map((at) => step(cells[at]!, at)).join(';') }
  }
  const first = firstColumn(sample, hasRankPrefix) ?? firstColumn(sample, Boolean)! + 1
  const isStep = (cell: string, at: number): boolean => at === first || (at > first && hasRankPrefix(cell))
  const columns = [
    ...new Set([
      first,
      ...sample.flatMap(({ cells }) => [...cells.keys()].filter((at) => isStep(cells[at]!, at))),
    ]),
  ]
  return { columns, join: (cells) => cells.filter(isStep).join(';') }
}

/** A line that is one lineage, perhaps after a name that only the lineage's start sets apart. */
function unsplit(text: string, line: number): LineageRow {
  const isBare = hasRankPrefix(text) || /^root;/i.test(text)
  const named = isBare ? null : (NAME_THEN_PREFIX.exec(text) ?? ACCESSION_THEN_DOMAIN.exec(text))
  return { lineage: text.slice(named?.[0].length), line, sequence: named?.[1] }
}

function hasIdAndRank({ cells }: Row, lineageAt: number): boolean {
  return /^\S+\t\p{L}/u.test(cells.slice(lineageAt + 1).join('\t'))
}

function rankTableRow(row: Row, lineageAt: number, table: Table): LineageRow {
  if (!hasIdAndRank(row, lineageAt)) refuse(row, 'a path, its id and its rank', table)
  const [lineage, id, rank] = row.cells.slice(lineageAt) as [string, string, string]
  return { lineage, line: row.line, taxon: { id: cleanId(id, table.file, row.line), rank: normalRank(rank) } }
}

function namedColumn({ header }: Table, keys: readonly string[]): number | undefined {
  return keys.map((key) => header.map(headerKey).indexOf(key)).find((at) => at >= 0)
}

/** The leftmost column in which some cell passes. */
function firstColumn(sample: Row[], test: (cell: string, at: number) => boolean): number | undefined {
  const found = sample.map(({ cells }) => cells.findIndex(test)).filter((at) => at >= 0)
  return found.length > 0 ? Math.min(...found) : undefined
}

function refuse({ cells, line }: Row, expected: string, { file, delimiter }: Table): never {
  const reason = `expected ${expected}, but found ${quoted(cells.join(delimiter))}`
  throw new RefpkgError('bad-lineage', reason, { file, line, hint: 'Separate the cells with tabs.' })
}
