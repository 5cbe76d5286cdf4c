import { writeCsv, type CsvOptions } from '../io/csv-writer.js'
import type { Input } from '../io/input.js'
import type { List, ListBatch } from '../io/lists.js'
import { writeOutput } from '../io/output.js'
import { silent } from '../io/reporter.js'
import { openTable } from '../io/table.js'
import { counted, listed } from '../io/wording.js'
import { withIds } from '../taxonomy/id-tables.js'
import { NO_RANK } from '../taxonomy/ranks.js'
import { UnknownIds } from '../taxonomy/unknown-ids.js'
import { NONE } from '../tree/topology.js'
import type { Database } from './database.js'

export interface NamedOptions extends CsvOptions {
  /** Also leaves out the taxa of no rank. */
  ranked?: boolean
}

/** Streams to `out` the ids that are valid, in their order. */
export function writeNamedIds(
  database: Database,
  list: List,
  out: string,
  options: NamedOptions,
): Promise<void> {
  return writeOutput(out, async (sink) => {
    for await (const [{ items }, isNamed] of markNamed(database, list, options)) {
      items.forEach((id, at) => isNamed[at] && sink.write(`${id}\n`))
    }
  })
}

/** Streams to `out` the rows of a table whose tax_id is valid. */
export async function writeNamedRows(
  database: Database,
  input: Input,
  out: string,
  options: NamedOptions,
): Promise<void> {
  const table = await openTable(input, {
    reporter: options.reporter,
    columns: ['tax_id'],
    optionalColumns: ['seqname'],
  })
  const column = table.header.indexOf('tax_id')
  await writeCsv(out, options, async (csv) => {
    csv.row(table.header)
    for await (const [{ rows }, isNamed] of markNamed(database, withIds(table, column), options)) {
      rows.forEach(({ cells }, at) => isNamed[at] && csv.row(cells))
    }
  })
}

async function* markNamed<Batch extends ListBatch>(
  database: Database,
  batches: AsyncIterable<Batch> | Iterable<Batch>,
  { ranked = false, reporter = silent }: NamedOptions,
): AsyncGenerator<[batch: Batch, isNamed: boolean[]]> {
  const unknown = new UnknownIds(database, { reporter, action: 'warn' })
  const merged = new Set<string>()
  for await (const batch of batches) {
    const valid = await database.validAmong(batch.items)
    const taxonomy = await database.lineages(batch.items)
    const isNamed = Array.from(unknown.nodesOf(taxonomy, batch), (node, at) => {
      const id = batch.items[at]!
      if (node !== NONE && taxonomy.index.find(id) === NONE) merged.add(id)
      return valid.has(id) && !(ranked && taxonomy.rankOf(node) === NO_RANK)
    })
    yield [batch, isNamed]
  }
  await unknown.finish()
  if (merged.size > 0)
    reporter.warn(
      `${counted(merged.size, 'merged id')} left out: ${listed([...merged])}. Run \`refpkg update_taxids\` first.`,
    )
}
