import { fileError, RefpkgError } from '../io/errors.js'
import { Taxonomy } from '../taxonomy/taxonomy.js'
import { Database } from './database.js'
import { isUrlOrConfig, type DatabaseOptions } from './location.js'
import { isSqliteFile } from './sqlite/header.js'
import { storeFor } from './store.js'

export type { DatabaseOptions }

/** Whether this is a database's URL, a .conf file or an SQLite file. */
export function isDatabase(spec: string): boolean {
  try {
    return isUrlOrConfig(spec) || isSqliteFile(spec)
  } catch (error) {
    throw fileError(error, spec)
  }
}

/** Opens a database for reading. The caller closes it. */
export async function openDatabase(spec: string, options: DatabaseOptions = {}): Promise<Database> {
  const store = await storeFor(spec, options)
  const opened = await store.read()
  if (!opened) {
    const hint = `\`refpkg new_database\` and \`refpkg tax import\` make one.`
    throw new RefpkgError('database-not-found', 'no such database', { file: store.name, hint })
  }
  try {
    return await Database.on(opened.connection, opened, options.reporter)
  } catch (error) {
    await opened.connection.close()
    throw error
  }
}

export async function withDatabase<T>(
  spec: string,
  options: DatabaseOptions,
  use: (database: Database) => Promise<T>,
): Promise<T> {
  const database = await openDatabase(spec, options)
  try {
    return await use(database)
  } finally {
    await database.close()
  }
}

/** The whole of a database in memory, with nothing left open. */
export function loadDatabase(spec: string, options: DatabaseOptions = {}): Promise<Taxonomy> {
  // Spreading reads every column.
  return withDatabase(
    spec,
    options,
    async (database) => new Taxonomy({ ...(await database.whole('detached')).data }),
  )
}
