import pg from 'pg'
import { RefpkgError } from '../../io/errors.js'
import { silent } from '../../io/reporter.js'
import { quoteIdentifier } from '../connection.js'
import { NAME_INDEX_STATEMENT, schemaStatements, TABLE_NAMES } from '../schema.js'
import type { Change, Fill, Opened, Store } from '../store.js'
import { connect, displayName } from './client.js'
import { PostgresConnection } from './connection.js'

/** New tables are built under this prefix, in the same transaction that renames them. */
const STAGED = 'refpkg_staged_'
const NO_SUCH_TABLE = '42P01'

export class PostgresStore implements Store {
  readonly dialect = 'postgres'
  readonly name: string

  constructor(
    private readonly location: { url: string; schema?: string },
    private readonly reporter = silent,
  ) {
    this.name = displayName(location.url, location.schema)
  }

  async read(): Promise<Opened | undefined> {
    const connection = await this.begin('ISOLATION LEVEL REPEATABLE READ READ ONLY')
    try {
      // Locked before the snapshot is taken, or tables swapped in between would look empty.
      await connection.run('LOCK TABLE nodes IN ACCESS SHARE MODE')
      await connection.survey()
      return { connection }
    } catch (error) {
      await connection.close()
      const { cause } = error as Error
      if (cause instanceof pg.DatabaseError && cause.code === NO_SUCH_TABLE) return undefined
      throw error
    }
  }

  change<T>(work: (change: Change) => Promise<T>): Promise<T> {
    return this.transaction((connection) => {
      if (!connection.relations.has('nodes'))
        throw new RefpkgError('database-not-found', 'no such database', { file: this.name })
      return work({ connection, dialect: this.dialect, touched: new Set() })
    })
  }

  index(): Promise<void> {
    return this.change(async ({ connection }) => {
      await connection.run(NAME_INDEX_STATEMENT.replace(/\)$/, `${connection.byCodePoint})`))
      await connection.run('ANALYZE nodes, names, merged')
    })
  }

  rebuild(fill: Fill): Promise<void> {
    return this.transaction(async (connection) => {
      await this.ensureSchema(connection)
      const { before, after } = schemaStatements(this.dialect, STAGED)
      for (const statement of before) await connection.run(statement)
      const old = connection.relations.has('nodes') ? { connection } : undefined
      await fill({ insert: (table, columns, rows) => connection.insert(STAGED + table, columns, rows) }, old)

      const progress = this.reporter.progress('Indexing')
      for (const statement of after) await connection.run(statement)
      await connection.run(
        `SELECT setval(pg_get_serial_sequence('${STAGED}source', 'id'), max(id)) FROM ${STAGED}source`,
      )
      await connection.run(`ANALYZE ${TABLE_NAMES.map((table) => STAGED + table).join()}`)
      await swapIn(connection)
      progress.finish()
    })
  }

  private async ensureSchema(connection: PostgresConnection): Promise<void> {
    const { schema } = this.location
    // IF NOT EXISTS would need the right to create one even where it exists.
    const isMissing =
      schema && (await connection.all('SELECT FROM pg_namespace WHERE nspname = ?', schema)).length === 0
    if (isMissing) await connection.run(`CREATE SCHEMA ${quoteIdentifier(schema)}`)
  }

  private async transaction<T>(work: (connection: PostgresConnection) => Promise<T>): Promise<T> {
    const connection = await this.begin('ISOLATION LEVEL READ COMMITTED')
    try {
      // Our writers wait for each other here, and so each starts from the last one's result.
      await connection.run(
        `SELECT pg_advisory_xact_lock(hashtext('refpkg ' || coalesce(?, current_schema(), '')))`,
        this.location.schema ?? null,
      )
      await connection.survey()
      const result = await work(connection)
      await connection.commit()
      return result
    } finally {
      await connection.close()
    }
  }

  private async begin(mode: string): Promise<PostgresConnection> {
    const { url, schema } = this.location
    const connection = new PostgresConnection(await connect(url, this.name), this.name)
    const settings = [
      'jit = off',
      'cursor_tuple_fraction = 1',
      ...(schema ? [`search_path = ${quoteIdentifier(schema)}`] : []),
    ]
    try {
      await connection.run([`BEGIN ${mode}`, ...settings.map((setting) => `SET LOCAL ${setting}`)].join('; '))
      return connection
    } catch (error) {
      await connection.close()
      throw error
    }
  }
}

/** Replaces the old tables with the staged ones, which take over their grants. */
async function swapIn(connection: PostgresConnection): Promise<void> {
  const staged = await connection.all<[string, string]>(
    `SELECT relname, relkind FROM pg_class WHERE starts_with(relname, ?) AND pg_table_is_visible(oid)`,
    STAGED,
  )
  if (connection.relations.has('nodes')) {
    // Every reader locks this table first, so this waits for them and cannot deadlock.
    await connection.run('LOCK TABLE nodes')
    await copyGrants(connection, staged)
  }
  const old = TABLE_NAMES.filter((table) => connection.relations.has(table))
  if (old.length > 0) await connection.run(`DROP TABLE ${old.join()}`)
  for (const [name] of staged) {
    await connection.run(
      `ALTER TABLE ${quoteIdentifier(name)} RENAME TO ${quoteIdentifier(name.slice(STAGED.length))}`,
    )
  }
}

async function copyGrants(
  connection: PostgresConnection,
  staged: [name: string, kind: string][],
): Promise<void> {
  const grants = await connection.all<[privilege: string, role: string]>(
    `SELECT privilege_type, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END
      FROM pg_class, aclexplode(relacl) WHERE oid = 'nodes'::regclass`,
  )
  const named = (kind: string): string =>
    staged
      .filter((relation) => relation[1] === kind)
      .map(([name]) => quoteIdentifier(name))
      .join()
  for (const [privilege, role] of grants) {
    await connection.run(`GRANT ${privilege} ON ${named('r')} TO ${role}`)
    if (privilege === 'INSERT') await connection.run(`GRANT USAGE ON SEQUENCE ${named('S')} TO ${role}`)
  }
}
