import { resolve } from 'node:path'
import { quoteIdentifier } from '../connection.js'
import { TABLE_NAMES } from '../schema.js'
import { SqliteConnection } from './connection.js'
import { PACKED_TABLE } from './packed.js'

/** Users keep tables and views of their own beside taxit's. A rebuild carries them into the new file. */
export async function copyOtherTables(old: SqliteConnection, newPath: string): Promise<void> {
  const ours = [...TABLE_NAMES, PACKED_TABLE]
  const others = old.allNow<[type: string, name: string, sql: string]>(
    `SELECT type, name, sql FROM sqlite_master
      WHERE sql IS NOT NULL AND substr(name, 1, 7) <> 'sqlite_' AND lower(tbl_name) NOT IN (SELECT value FROM ${old.list})
      ORDER BY type <> 'table', rowid`,
    ours,
  )
  if (others.length === 0) return
  // A connection of its own, so that no later statement can reach the old file by an unqualified name.
  const fresh = new SqliteConnection(newPath, 'build', old.name)
  try {
    fresh.runNow('ATTACH ? AS replaced', resolve(old.name))
    for (const [type, name, sql] of others) {
      // A virtual table makes the plain tables that hold its rows, and those are copied in their turn.
      const isMade = fresh.allNow('SELECT 1 FROM main.sqlite_master WHERE name = ?', name).length > 0
      if (!isMade) fresh.runNow(sql)
      if (type !== 'table' || /^CREATE VIRTUAL/i.test(sql)) continue
      const stored = old.allNow<[string]>('SELECT name FROM pragma_table_info(?)', name).flat()
      const [table, columns] = [quoteIdentifier(name), stored.map(quoteIdentifier).join()]
      fresh.runNow(
        `INSERT OR REPLACE INTO main.${table} (${columns}) SELECT ${columns} FROM replaced.${table}`,
      )
    }
    await fresh.commit()
  } finally {
    await fresh.close()
  }
}
