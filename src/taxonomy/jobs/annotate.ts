import { writeCsv, type CsvOptions } from '../../io/csv-writer.js'
import type { Input } from '../../io/input.js'
import { silent } from '../../io/reporter.js'
import { openTable } from '../../io/table.js'
import { gather } from '../gather.js'
import { withIds } from '../id-tables.js'
import { warnOfAbsentRanks, type TaxonomySource } from '../source.js'
import { UnknownIds } from '../unknown-ids.js'
import { ancestorsByRank } from '../walks.js'

export interface AnnotateOptions extends CsvOptions {
  /** `RANK` gives the id at that rank, and `RANK_name` the name. */
  columns: readonly string[]
  idColumn: string
}

/** Streams a table to `out` with columns of its rows' lineages. A column that it already has is filled anew. */
export async function appendLineages(
  source: TaxonomySource,
  input: Input,
  out: string,
  options: AnnotateOptions,
): Promise<void> {
  const { idColumn, reporter = silent } = options
  const table = await openTable(input, { reporter, columns: [idColumn], optionalColumns: ['seqname'] })
  const header = [
    ...table.header,
    ...new Set(options.columns.filter((column) => !table.header.includes(column))),
  ]
  const wanted = options.columns.map((column) => ({
    at: header.indexOf(column),
    rank: column.replace(/_name$/, ''),
    isName: column.endsWith('_name'),
  }))
  const overwritten = options.columns.filter((column) => table.header.includes(column))
  if (overwritten.length > 0)
    reporter.warn(`its own ${overwritten.join(', ')} will be replaced`, { file: table.file })
  const ranks = [...new Set(wanted.map(({ rank }) => rank))]
  await warnOfAbsentRanks(source, ranks, reporter)

  const unknown = new UnknownIds(source, { reporter, action: 'warn' })
  await writeCsv(out, options, async (csv) => {
    csv.row(header)
    for await (const batch of withIds(table, table.header.indexOf(idColumn))) {
      const taxonomy = await source.lineages(batch.items)
      const nodes = unknown.nodesOf(taxonomy, batch)
      const ancestors = ancestorsByRank(taxonomy, nodes, ranks)
      for (const { at, rank, isName } of wanted) {
        const texts = gather(taxonomy.data[isName ? 'names' : 'ids'], ancestors[ranks.indexOf(rank)]!)
        texts.forEach((text, row) => (batch.rows[row]!.cells[at] = text))
      }
      for (const { cells } of batch.rows) csv.row(cells)
    }
  })
  await unknown.finish()
}
