export type SqlValue = string | number | boolean | Uint8Array | null
/** A list of strings binds to the `?` of `Connection.list`. */
export type Parameter = SqlValue | readonly string[]
export type SqlRow = SqlValue[]

export interface TableWriter {
  /** Adds many rows by the store's fastest route. */
  insert(table: string, columns: readonly string[], rows: Iterable<SqlRow>): Promise<void>
}

/** One transaction on SQLite or PostgreSQL. SQL is written once for both, with `?` for values. */
export interface Connection extends TableWriter {
  /** For messages. It never holds a password. */
  readonly name: string
  /** The tables and indexes that were there when it opened. */
  readonly relations: ReadonlySet<string>
  /** A table `wanted`, whose column `value` holds the list bound to its one `?`. */
  readonly list: string
  /** The column of `nodes` that gives the order in which they were loaded. */
  readonly loadOrder: string
  /** Follows a text expression to make it compare by code point. */
  readonly byCodePoint: string

  all<Row extends SqlRow>(sql: string, ...parameters: Parameter[]): Promise<Row[]>
  run(sql: string, ...parameters: Parameter[]): Promise<void>
  /** A result too large to hold as rows. */
  batches<Row extends SqlRow>(sql: string, ...parameters: Parameter[]): AsyncIterable<Row[]> | Iterable<Row[]>
  commit(): Promise<void>
  /** Rolls back whatever was not committed. */
  close(): Promise<void>
}

export const BATCH_ROWS = 10_000

/** A condition that a column is in the list bound to it. */
export function isIn(connection: Connection, column: string): string {
  return `${column} IN (SELECT value FROM ${connection.list})`
}

export function quoteIdentifier(name: string): string {
  return `"${name.replaceAll('"', '""')}"`
}
