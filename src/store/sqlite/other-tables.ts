import { quoteIdentifier } from '../connection.js'
import { TABLE_NAMES } from '../schema.js'
import type { SqliteConnection } from './connection.js'
import { PACKED_TABLE } from './packed.js'

/** Users keep tables and views of their own beside taxit's. A rebuild carries them into the new file. */
export function copyOtherTables(old: SqliteConnection, fresh: SqliteConnection, oldPath: string): void {
  const ours = [...TABLE_NAMES, PACKED_TABLE]
  const others = old.allNow<[type: string, name: string, sql: string]>(
    `SELECT type, name, sql FROM sqlite_master
      WHERE sql IS NOT NULL AND substr(name, 1, 7) <> 'sqlite_' AND lower(tbl_name) NOT IN (SELECT value FROM ${old.list})
      ORDER BY type <> 'table', rowid`,
    ours,
  )
  if (others.length === 0) return
  fresh.runNow('ATTACH ? AS replaced', oldPath)
  for (const [type, name, sql] of others) {
    // A virtual table makes the plain tables that hold its rows, and those are copied in their turn.
    const isMade = fresh.allNow('SELECT 1 FROM main.sqlite_master WHERE name = ?', name).length > 0
    if (!isMade) fresh.runNow(sql)
    if (type !== 'table' || /^CREATE VIRTUAL/i.test(sql)) continue
    const stored = old.allNow<[string]>('SELECT name FROM pragma_table_info(?)', name).flat()
    const [table, columns] = [quoteIdentifier(name), stored.map(quoteIdentifier).join()]
    fresh.runNow(`INSERT OR REPLACE INTO main.${table} (${columns}) SELECT ${columns} FROM replaced.${table}`)
  }
}
