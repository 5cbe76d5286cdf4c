import { silent } from '../io/reporter.js'
import type { SqlRow, TableWriter } from './connection.js'
import { columnsOf, FORMAT_VERSION, TABLE_NAMES, type TableName } from './schema.js'

/** The rows of each table, with the columns in the order of `TABLES`. */
export type Rows = Partial<Record<TableName, Iterable<SqlRow>>>

/** The id in the table `source` of all that came from the release itself. */
export const RELEASE_SOURCE = 1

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
    await tables.insert(
      table,
      columnsOf(table),
      (function* () {
        let count = 0
        for (const row of tableRows) {
          if (++count % 10_000 === 0) progress.advance(10_000)
          yield row
        }
      })(),
    )
    progress.finish()
  }
}

export function infoRows(entries: Record<string, string | undefined> = {}): SqlRow[] {
  const info = { ...entries, format_version: String(FORMAT_VERSION) }
  return Object.entries(info).filter(([, value]) => value !== undefined)
}
