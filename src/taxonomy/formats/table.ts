import { CsvWriter } from '../../io/csv-writer.js'
import { RefpkgError } from '../../io/errors.js'
import { cleanId, cleanOptionalId } from '../../io/ids.js'
import type { Input } from '../../io/input.js'
import { silent } from '../../io/reporter.js'
import type { Sink } from '../../io/sink.js'
import { headerKey } from '../../io/table-layout.js'
import { columnAt, openTable, type Row, type Table } from '../../io/table.js'
import { listed, quoted } from '../../io/wording.js'
import { TaxonomyBuilder } from '../builder.js'
import { TABLE_COLUMNS, type ReadOptions, type TableColumn, type WriteOptions } from '../format-options.js'
import { TABLE_HEADERS } from '../parsing/headers.js'
import { parseLength } from '../parsing/nested.js'
import { normalRank, RankOrder } from '../ranks.js'
import type { Taxonomy } from '../taxonomy.js'

type Positions = Partial<Record<TableColumn, number>>

/** Reads rows of id and parent, and perhaps rank, name and branch length, in any order. */
export async function readTable(input: Input, options: ReadOptions = {}): Promise<Taxonomy> {
  const { idColumn: id, parentColumn: parent, rankColumn: rank, nameColumn: name } = options
  const chosen: Partial<Record<TableColumn, string>> = { id, parent, rank, name }
  const named = Object.values(chosen).filter((column) => column !== undefined && !/^\d+$/.test(column))
  const hasParents = (cells: string[]): boolean =>
    cells.length > 1 && cells.some((cell) => TABLE_HEADERS.parent.includes(headerKey(cell)))
  const table = await openTable(input, {
    reporter: options.reporter,
    delimiter: options.separator,
    columns: named,
    isHeader: named.length > 0 ? undefined : hasParents,
    isData: named.length > 0 ? undefined : (line) => /^"?\d+"?[\t,;|]/.test(line),
    headerless: named.length === 0,
  })
  const { file } = table
  const builder = new TaxonomyBuilder(file)
  let at: Positions | undefined
  for await (const batch of table.batches) {
    let rows = table.header.length > 0 ? batch : batch.filter(({ cells }) => !cells[0]!.startsWith('#'))
    if (!at && table.header.length === 0) rows = withoutTitle(rows, file, options)
    for (const { cells, line } of rows) {
      at ??= positions(table, rows, chosen, options)
      const cell = (column: TableColumn): string => cells[at![column] ?? -1] ?? ''
      const taxon = {
        id: cleanId(cell('id'), file, line),
        parent: cleanOptionalId(cell('parent'), file, line),
        rank: normalRank(cell('rank')),
        name: cell('name'),
        length: parseLength(cell('length'), file, line),
      }
      builder.add(taxon, line)
    }
  }
  return builder.build()
}

/** Leading rows of one cell that is no row's parent. */
function withoutTitle(rows: Row[], file: string, { reporter = silent }: ReadOptions): Row[] {
  const isTitle = ({ cells }: Row): boolean => {
    const [text, ...more] = cells.filter(Boolean)
    return more.length === 0 && text!.includes(' ') && !rows.some((row) => row.cells.indexOf(text!) > 0)
  }
  const first = Math.max(
    0,
    rows.findIndex((row) => !isTitle(row)),
  )
  if (first > 0)
    reporter.warn('the lines above this row are read as a title', { file, line: rows[first]!.line })
  return rows.slice(first)
}

function positions(
  table: Table,
  sample: Row[],
  chosen: Partial<Record<TableColumn, string>>,
  { reporter = silent }: ReadOptions,
): Positions {
  const { file, header, headerLine: line } = table
  const keys = header.map(headerKey)
  const at: Positions = Object.fromEntries(
    TABLE_COLUMNS.map((column) => [column, columnAt(table, chosen[column])]),
  )
  const usual = header.length === 0 ? headerlessPositions(sample) : undefined
  for (const column of TABLE_COLUMNS) {
    const candidates = usual ? [usual[column] ?? -1] : TABLE_HEADERS[column].map((key) => keys.indexOf(key))
    at[column] ??= candidates.find((place) => place >= 0 && !Object.values(at).includes(place))
  }
  const absent = (['id', 'parent'] as const).find((column) => at[column] === undefined)
  if (absent) {
    const reason = `no ${absent} column${usual ? '' : ` among ${listed(header.map(quoted))}`}`
    throw new RefpkgError('missing-column', reason, {
      file,
      line: line || undefined,
      hint: `--${absent}-column names it.`,
    })
  }
  const unread = header.filter((_, place) => !Object.values(at).includes(place))
  if (unread.length > 0) reporter.note(`columns left out: ${listed(unread.map(quoted))}`, { file })
  return at
}

/** Id and parent come first. Of the next two, the ranks are the column that holds known ones. */
function headerlessPositions(sample: Row[]): Positions {
  const knownRanks = (place: number): number =>
    sample.filter(({ cells }) => cells[place] && RankOrder.standard.has(normalRank(cells[place]))).length
  const isNameFirst = sample[0]!.cells.length === 3 ? knownRanks(2) === 0 : knownRanks(3) > knownRanks(2)
  return { id: 0, parent: 1, rank: isNameFirst ? 3 : 2, name: isNameFirst ? 2 : 3 }
}

export function writeTable(taxonomy: Taxonomy, sink: Sink, options: WriteOptions = {}): void {
  const { separator = '\t', reporter, excel } = options
  const { columns = TABLE_COLUMNS.filter((column) => column !== 'length' || taxonomy.data.lengths) } = options
  const csv = new CsvWriter(sink, { delimiter: separator, lineEnd: '\n', reporter, excel })
  const cell: Record<TableColumn, (node: number) => string | number> = {
    id: (node) => taxonomy.idOf(node),
    parent: (node) => (node === 0 ? '' : taxonomy.idOf(taxonomy.topology.parent[node]!)),
    rank: (node) => taxonomy.rankOf(node),
    name: (node) => taxonomy.nameOf(node),
    length: (node) => taxonomy.lengthOf(node) ?? '',
  }
  csv.row(columns)
  for (let node = 0; node < taxonomy.size; node++) csv.row(columns.map((column) => cell[column](node)))
  csv.finish()
}
