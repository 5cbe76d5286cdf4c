import type { Connection, TableWriter } from './connection.js'
import type { Shortcuts } from './database.js'
import { locate, type DatabaseOptions } from './location.js'
import type { Dialect } from './schema.js'
import type { Tree } from './tree.js'

export interface Opened extends Shortcuts {
  connection: Connection
}

/** A transaction that changes a database in place. */
export interface Change extends Opened {
  dialect: Dialect
  /** The ids whose node or names were written, so that a packed copy can follow. */
  touched: Set<string>
}

/** Fills empty tables, perhaps from the database that they replace. It returns their tree if it has it. */
export type Fill = (tables: TableWriter, old: Opened | undefined) => Promise<Tree | undefined>

/** What differs between SQLite and PostgreSQL. Writers wait for each other; readers see old or new. */
export interface Store {
  readonly name: string
  readonly dialect: Dialect
  /** Undefined if there is no database there. */
  read(): Promise<Opened | undefined>
  change<T>(work: (change: Change) => Promise<T>): Promise<T>
  rebuild(fill: Fill): Promise<void>
  /** Adds whatever makes queries fast, to a database that another program wrote or changed. */
  index(): Promise<void>
}

export async function storeFor(spec: string, options: DatabaseOptions): Promise<Store> {
  const { reporter } = options
  const location = await locate(spec, options)
  return location.kind === 'sqlite'
    ? new (await import('./sqlite/store.js')).SqliteStore(location.path, reporter)
    : new (await import('./postgres/store.js')).PostgresStore(location, reporter)
}
