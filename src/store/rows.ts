import { silent, type Progress } from '../io/reporter.js'
import { BATCH_ROWS, type SqlRow, type TableWriter } from './connection.js'
import { NodeRows } from './node-rows.js'
import { columnsOf, FORMAT_VERSION, TABLE_NAMES, type TableName } from './schema.js'

/** The rows of each table, with the columns in the order of `TABLES`. */
export type Rows = Partial<Record<TableName, Iterable<SqlRow>>>

export interface Provenance {
  /** The path or URL that it was read from. */
  from: string
  md5?: string
}

export async function insertRows(tables: TableWriter, rows: Rows, reporter = silent): Promise<void> {
  for (const table of TABLE_NAMES) {
    const tableRows = rows[table]
    if (!tableRows) continue
    const progress = reporter.progress(`Writing ${table}`)
    // `NodeRows` go as they are, so that a store can hand their columns to another thread.
    const given = tableRows instanceof NodeRows ? tableRows : advancing(progress, tableRows)
    await tables.insert(table, columnsOf(table), given)
    progress.finish()
  }
}

function* advancing(progress: Progress, rows: Iterable<SqlRow>): Generator<SqlRow> {
  let count = 0
  for (const row of rows) {
    if (++count % BATCH_ROWS === 0) progress.advance(BATCH_ROWS)
    yield row
  }
}

export function infoRows(entries: Record<string, string | undefined> = {}): SqlRow[] {
  const info = { ...entries, format_version: String(FORMAT_VERSION) }
  return Object.entries(info).filter(([, value]) => value !== undefined)
}
