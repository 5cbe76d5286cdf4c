import { writeCsv, type CsvOptions, type CsvWriter } from '../../io/csv-writer.js'
import { RefpkgError } from '../../io/errors.js'
import type { Input } from '../../io/input.js'
import { silent } from '../../io/reporter.js'
import { openTable, type Table } from '../../io/table.js'
import { counted } from '../../io/wording.js'
import { NONE } from '../../tree/topology.js'
import { withIds } from '../id-tables.js'
import type { TaxonomySource } from '../source.js'
import { UnknownIds } from '../unknown-ids.js'

export interface UpdateIdsOptions extends CsvOptions {
  /** A name, or for a headerless file a number from 1. */
  idColumn: string
  /** For a row whose id is unknown. */
  action: 'drop' | 'ignore' | 'error'
  /** Where to write those rows. It is written under `error` too, since that is when it is wanted. */
  unknownsPath?: string
}

/** Streams a table to `out` with each merged id replaced by its successor. */
export async function updateIds(
  source: TaxonomySource,
  input: Input,
  out: string,
  options: UpdateIdsOptions,
): Promise<void> {
  const { action, unknownsPath, reporter = silent } = options
  const number = /^[1-9]\d*$/.test(options.idColumn) ? Number(options.idColumn) : undefined
  const table = await openTable(input, {
    reporter,
    delimiter: options.delimiter,
    columns: number ? [] : [options.idColumn],
    optionalColumns: ['seqname'],
    isHeader: number ? () => false : undefined,
    headerless: true,
  })
  const hint = '-a drop leaves such rows out, -a ignore keeps them, and --unknowns lists them.'
  const unknown = new UnknownIds(source, { reporter, hint, action: action === 'error' ? 'error' : 'warn' })
  const column = number ? number - 1 : Math.max(0, table.header.indexOf(options.idColumn))

  let rowCount = 0
  const copyRows = async (csv: CsvWriter, unknowns?: CsvWriter): Promise<void> => {
    if (table.header.length > 0) for (const writer of [csv, unknowns]) writer?.row(table.header)
    for await (const batch of withIds(table, column)) {
      rowCount += batch.rows.length
      if (table.header.length === 0)
        for (const row of batch.rows) checkWidth(row, table, number, options.idColumn)
      const taxonomy = await source.identify(batch.items)
      const current = taxonomy.index.findAll(batch)
      unknown.nodesOf(taxonomy, batch, current.slice()).forEach((node, at) => {
        const [{ cells }, id] = [batch.rows[at]!, batch.items[at]!]
        const isUnknown = node === NONE && id !== ''
        const resolution = node === current[at] ? undefined : taxonomy.resolve(id)
        if (resolution?.status === 'merged') cells[column] = resolution.id
        if (isUnknown) unknowns?.row(cells)
        if (!isUnknown || action === 'ignore') csv.row(cells)
      })
    }
  }
  await writeCsv(out, options, async (csv) => {
    await (unknownsPath
      ? writeCsv(unknownsPath, options, (unknowns) => copyRows(csv, unknowns))
      : copyRows(csv))
    await unknown.finish()
  })
  if (rowCount === 0) reporter.warn('has no rows', { file: table.file })
}

/** Without a header, the column must be given by number, unless there is only one. */
function checkWidth(
  { cells, line }: { cells: string[]; line: number },
  { file }: Table,
  number: number | undefined,
  name: string,
): void {
  if (number ? cells.length >= number : !cells.slice(1).some(Boolean)) return
  const reason = number
    ? `has ${counted(cells.length, 'column')}, so no column ${number}`
    : `has no column ${name}`
  const hint =
    'Give --taxid-column a name, or for a file with no header a number from 1. Check --delimiter too.'
  throw new RefpkgError('missing-column', reason, { file, line, hint })
}
