import Sqlite from 'better-sqlite3'
import { resolve } from 'node:path'
import { fileError, RefpkgError } from '../../io/errors.js'
import { BATCH_ROWS, type Connection, type Parameter, type SqlRow, type SqlValue } from '../connection.js'
import { holdHeader, type FileHeader } from './header.js'

export type Access = 'read' | 'write' | 'build'

const ROWS_PER_INSERT = 128
const BUSY_TIMEOUT_MS = 30 * 60 * 1000

const OPENING = {
  // Not opened read-only where it may be written, so that a killed writer's journal is rolled back.
  read: 'PRAGMA query_only = ON; PRAGMA cache_size = -8000; BEGIN',
  write: 'PRAGMA foreign_keys = OFF; BEGIN IMMEDIATE',
  // No one sees the file until it is whole, and it is synced once, before its rename.
  build: `PRAGMA foreign_keys = OFF; PRAGMA page_size = 16384; PRAGMA journal_mode = OFF;
    PRAGMA synchronous = OFF; PRAGMA threads = 2; BEGIN IMMEDIATE`,
}

export class SqliteConnection implements Connection {
  readonly list = 'json_each(?) AS wanted'
  readonly loadOrder = 'rowid'
  readonly byCodePoint = ''
  readonly relations: ReadonlySet<string>
  /** As it stood before this transaction. */
  readonly changeCounter?: number
  private readonly header: FileHeader
  private readonly database!: Sqlite.Database
  private readonly statements = new Map<string, Sqlite.Statement>()

  /** The file must exist; an empty one is an empty database. */
  constructor(
    path: string,
    access: Access,
    readonly name = path,
  ) {
    this.header = this.guarded(() => holdHeader(path))
    this.changeCounter = this.header.changeCounter
    try {
      // An absolute path cannot be taken for :memory: or a file: URI.
      this.database = new Sqlite(resolve(path), { fileMustExist: true, timeout: BUSY_TIMEOUT_MS })
      this.database.unsafeMode(access === 'build')
      this.database.exec(OPENING[access])
      this.relations = new Set(this.allNow<[string]>('SELECT name FROM sqlite_master').flat())
    } catch (error) {
      this.closeNow()
      throw this.explained(error)
    }
  }

  allNow<Row extends SqlRow>(sql: string, ...parameters: Parameter[]): Row[] {
    return this.guarded(() => this.statement(sql).all(parameters.map(bindable)) as Row[])
  }

  runNow(sql: string, ...parameters: Parameter[]): void {
    this.guarded(() => this.statement(sql).run(parameters.map(bindable)))
  }

  *iterate<Row extends SqlRow>(sql: string, ...parameters: Parameter[]): Generator<Row> {
    try {
      yield* this.database.prepare(sql).raw().iterate(parameters.map(bindable)) as Iterable<Row>
    } catch (error) {
      throw this.explained(error)
    }
  }

  all<Row extends SqlRow>(sql: string, ...parameters: Parameter[]): Promise<Row[]> {
    return Promise.resolve(this.allNow<Row>(sql, ...parameters))
  }

  run(sql: string, ...parameters: Parameter[]): Promise<void> {
    return Promise.resolve(this.runNow(sql, ...parameters))
  }

  *batches<Row extends SqlRow>(sql: string, ...parameters: Parameter[]): Generator<Row[]> {
    const rows: Row[] = []
    for (const row of this.iterate<Row>(sql, ...parameters))
      if (rows.push(row) === BATCH_ROWS) yield rows.splice(0)
    yield rows
  }

  insert(table: string, columns: readonly string[], rows: Iterable<SqlRow>): Promise<void> {
    const oneRow = `(${columns.map(() => '?').join()})`
    const inserting = (count: number): Sqlite.Statement =>
      this.statement(`INSERT INTO ${table} (${columns.join()}) VALUES ${Array(count).fill(oneRow).join()}`)
    this.guarded(() => {
      const many = inserting(ROWS_PER_INSERT)
      const values = new Array<Parameter>(ROWS_PER_INSERT * columns.length)
      let filled = 0
      for (const row of rows) {
        for (const value of row) values[filled++] = typeof value === 'boolean' ? Number(value) : value
        if (filled < values.length) continue
        many.run(...values)
        filled = 0
      }
      if (filled > 0) inserting(filled / columns.length).run(values.slice(0, filled))
    })
    return Promise.resolve()
  }

  commit(): Promise<void> {
    return this.run('COMMIT')
  }

  close(): Promise<void> {
    return Promise.resolve(this.closeNow())
  }

  private closeNow(): void {
    this.database?.close()
    this.header.release()
  }

  private statement(sql: string): Sqlite.Statement {
    let statement = this.statements.get(sql)
    if (!statement) {
      this.statements.set(sql, (statement = this.database.prepare(sql)))
      if (statement.reader) statement.raw()
    }
    return statement
  }

  private guarded<T>(operation: () => T): T {
    try {
      return operation()
    } catch (error) {
      throw this.explained(error)
    }
  }

  private explained(error: unknown): unknown {
    if (!(error instanceof Sqlite.SqliteError)) return fileError(error, this.name)
    const [, code, hint] = EXPLANATIONS.find(([pattern]) => pattern.test(error.code)) ?? []
    return new RefpkgError(code ?? 'database-error', error.message, { file: this.name, hint, cause: error })
  }
}

const EXPLANATIONS: [sqliteCode: RegExp, code: string, hint?: string][] = [
  [/NOTADB/, 'not-a-database', 'Check the order of the arguments. `refpkg new_database` makes a database.'],
  [/CORRUPT/, 'damaged-database', 'Restore it from a copy, or build it again.'],
  [/FULL/, 'disk-full', 'Sorting also needs room in the folder that SQLITE_TMPDIR or TMPDIR names.'],
  [
    /READONLY_ROLLBACK/,
    'permission-denied',
    'A write was cut short. Any command run by its owner mends that.',
  ],
  [/READONLY|CANTOPEN|PERM/, 'permission-denied'],
  [/BUSY|LOCKED/, 'database-busy', 'Another program holds it.'],
  [/IOERR/, 'io-error', 'The disk may be full.'],
]

function bindable(parameter: Parameter): SqlValue {
  if (Array.isArray(parameter)) return JSON.stringify(parameter)
  return typeof parameter === 'boolean' ? Number(parameter) : (parameter as SqlValue)
}
