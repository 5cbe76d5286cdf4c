import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import type pg from 'pg'
import { from as copyFrom } from 'pg-copy-streams'
import { BATCH_ROWS, type Connection, type Parameter, type SqlRow, type SqlValue } from '../connection.js'
import { LOAD_ORDER_COLUMN } from '../schema.js'
import { explained } from './client.js'

const COPY_BLOCK = 256 * 1024
const COPY_ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' }

export class PostgresConnection implements Connection {
  readonly list = 'unnest(?::text[]) AS wanted (value)'
  readonly byCodePoint = ' COLLATE "C"'
  relations: ReadonlySet<string> = new Set()
  loadOrder = 'ctid'
  private cursors = 0

  constructor(
    private readonly client: pg.Client,
    readonly name: string,
  ) {}

  /** Notes what the schema holds. This takes the snapshot, so locks come first. */
  async survey(): Promise<void> {
    const rows = await this.all<[string, boolean]>(
      `SELECT relname, EXISTS (SELECT FROM pg_attribute WHERE attrelid = pg_class.oid AND attname = ?)
        FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
        WHERE nspname = coalesce(
          (SELECT nspname FROM pg_namespace WHERE oid = (SELECT relnamespace FROM pg_class WHERE oid = to_regclass('nodes'))),
          current_schema())`,
      LOAD_ORDER_COLUMN,
    )
    this.relations = new Set(rows.map(([name]) => name))
    // The tables that taxit makes have only their physical order.
    if (rows.some(([name, hasOrder]) => name === 'nodes' && hasOrder)) this.loadOrder = LOAD_ORDER_COLUMN
  }

  async all<Row extends SqlRow>(sql: string, ...parameters: Parameter[]): Promise<Row[]> {
    let placeholders = 0
    // A statement without values may hold a quoted name, and so a question mark.
    const text = parameters.length === 0 ? sql : sql.replaceAll('?', () => `$${++placeholders}`)
    try {
      return (await this.client.query<Row>({ text, values: parameters, rowMode: 'array' })).rows
    } catch (error) {
      throw explained(error, this.name)
    }
  }

  async run(sql: string, ...parameters: Parameter[]): Promise<void> {
    await this.all(sql, ...parameters)
  }

  async *batches<Row extends SqlRow>(sql: string, ...parameters: Parameter[]): AsyncGenerator<Row[]> {
    const cursor = `refpkg_${this.cursors++}`
    await this.run(`DECLARE ${cursor} NO SCROLL CURSOR FOR ${sql}`, ...parameters)
    let rows: Row[]
    do yield (rows = await this.all<Row>(`FETCH ${BATCH_ROWS} FROM ${cursor}`))
    while (rows.length === BATCH_ROWS)
    await this.run(`CLOSE ${cursor}`)
  }

  async insert(table: string, columns: readonly string[], rows: Iterable<SqlRow>): Promise<void> {
    try {
      const copy = this.client.query(copyFrom(`COPY ${table} (${columns.join()}) FROM STDIN`))
      await pipeline(Readable.from(copyBlocks(rows), { highWaterMark: 4 }), copy)
    } catch (error) {
      throw explained(error, this.name)
    }
  }

  commit(): Promise<void> {
    return this.run('COMMIT')
  }

  close(): Promise<void> {
    return this.client.end()
  }
}

function* copyBlocks(rows: Iterable<SqlRow>): Generator<Buffer> {
  let text = ''
  for (const row of rows) {
    for (let at = 0; at < row.length; at++) text += copyCell(row[at]!) + (at === row.length - 1 ? '\n' : '\t')
    if (text.length < COPY_BLOCK) continue
    yield Buffer.from(text)
    text = ''
  }
  if (text !== '') yield Buffer.from(text)
}

function copyCell(value: SqlValue): string {
  if (typeof value !== 'string') return value === null ? '\\N' : String(value)
  return /[\\\t\n\r]/.test(value) ? value.replace(/[\\\t\n\r]/g, (special) => COPY_ESCAPES[special]!) : value
}
