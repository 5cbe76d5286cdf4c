import { RefpkgError } from '../io/errors.js'
import { silent } from '../io/reporter.js'
import { counted } from '../io/wording.js'
import { RankOrder } from '../taxonomy/ranks.js'
import type { Taxonomy } from '../taxonomy/taxonomy.js'
import { listAttributes } from './attributes.js'
import type { Connection, SqlRow, TableWriter } from './connection.js'
import { isCustom } from './custom.js'
import type { DatabaseOptions } from './location.js'
import { withDatabase } from './open.js'
import { rankRows, storeRanks } from './rank-table.js'
import { rowsOf } from './release-rows.js'
import { infoRows, insertRows, type Provenance } from './rows.js'
import { columnsOf, TABLE_NAMES } from './schema.js'
import { storeFor, type Opened } from './store.js'

/** A taxonomy, and where it was read from. */
export interface Release extends Provenance {
  taxonomy: Taxonomy
}

export interface BuildOptions extends DatabaseOptions {
  /** What to do when the database that would be replaced has custom nodes, names or attributes. */
  onCustomData?: 'refuse' | 'warn'
}

/** Builds a database, with empty tables if there is no release. A failure leaves the old one as it was. */
export async function buildDatabase(
  spec: string,
  release: Release | undefined,
  options: BuildOptions = {},
): Promise<void> {
  const store = await storeFor(spec, options)
  await store.rebuild(async (tables, old) => {
    await guardCustomData(old, options)
    const rows = release
      ? rowsOf(release.taxonomy, release)
      : { ranks: rankRows(RankOrder.standard, new Set()), refpkg_info: infoRows() }
    await insertRows(tables, rows, options.reporter)
    return release?.taxonomy.data
  })
}

/** Copies a database row for row, custom nodes and attributes included, between any two stores. */
export async function copyDatabase(
  from: { spec: string; schema?: string },
  spec: string,
  options: BuildOptions = {},
): Promise<void> {
  const store = await storeFor(spec, options)
  await store.rebuild(async (tables, old) => {
    await guardCustomData(old, options)
    await withDatabase(from.spec, from, ({ connection }) => copyTables(connection, tables, options.reporter))
    return undefined
  })
}

async function copyTables(connection: Connection, tables: TableWriter, reporter = silent): Promise<void> {
  for (const table of TABLE_NAMES.filter((name) => connection.relations.has(name))) {
    const progress = reporter.progress(`Copying ${table}`)
    const columns = columnsOf(table)
    const order = table === 'nodes' ? ` ORDER BY ${connection.loadOrder}` : ''
    for await (const rows of connection.batches(`SELECT ${columns.join()} FROM ${table}${order}`)) {
      await tables.insert(table, columns, rows)
      progress.advance(rows.length)
    }
    progress.finish()
  }
  if (!connection.relations.has('refpkg_info')) await insertRows(tables, { refpkg_info: infoRows() })
}

/** Adds the taxa and merged ids that a database lacks, and changes none that it has. */
export async function appendRelease(
  spec: string,
  release: Release,
  options: DatabaseOptions = {},
): Promise<void> {
  const { taxonomy } = release
  const store = await storeFor(spec, options)
  await store.change(async ({ connection, touched }) => {
    const isHeld = new Uint8Array(taxonomy.size)
    for await (const rows of connection.batches<[string]>('SELECT tax_id FROM nodes')) {
      for (const [id] of rows) isHeld[taxonomy.index.find(id)] = 1
    }
    isHeld.forEach((held, node) => held || touched.add(taxonomy.idOf(node)))
    const merged = new Set((await connection.all('SELECT old_tax_id FROM merged')).flat())
    const rows = rowsOf(taxonomy, release)
    const isNew = (id: unknown): boolean => touched.has(id as string)
    await storeRanks(connection, taxonomy.data.rankOrder, taxonomy.ranksInUse)
    await insertRows(connection, {
      nodes: rowsWhere(rows.nodes!, isNew),
      names: rowsWhere(rows.names!, isNew),
      merged: rowsWhere(rows.merged!, (id) => !merged.has(id as string)),
    })
    options.reporter?.note(`${counted(touched.size, 'taxon', 'taxa')} added`, { file: connection.name })
  })
}

/** Whether there is a database here, and whether it holds any taxon. */
export async function stateOf(
  spec: string,
  options: DatabaseOptions,
): Promise<'absent' | 'empty' | 'filled'> {
  const opened = await (await storeFor(spec, options)).read()
  try {
    if (!opened?.connection.relations.has('nodes')) return 'absent'
    return (await opened.connection.all('SELECT 1 FROM nodes LIMIT 1')).length > 0 ? 'filled' : 'empty'
  } finally {
    await opened?.connection.close()
  }
}

function* rowsWhere(rows: Iterable<SqlRow>, keepId: (id: unknown) => boolean): Generator<SqlRow> {
  for (const row of rows) if (keepId(row[0])) yield row
}

async function guardCustomData(
  old: Opened | undefined,
  { onCustomData = 'refuse', reporter }: BuildOptions,
): Promise<void> {
  const held = old?.connection.relations.has('nodes') ? await describeCustomData(old.connection) : ''
  if (!old || held === '') return
  const file = old.connection.name
  const hint = '`refpkg tax import --update` moves to a new release and keeps them.'
  if (onCustomData === 'refuse')
    throw new RefpkgError('would-lose-data', `holds ${held}`, {
      file,
      hint: `${hint} --clobber discards them.`,
    })
  reporter?.warn(`the new database will not have the ${held} of the old one. ${hint}`, { file })
}

async function describeCustomData(connection: Connection): Promise<string> {
  const count = async (table: 'nodes' | 'names'): Promise<number> =>
    Number((await connection.all(`SELECT count(*) FROM ${table} WHERE ${isCustom[table]}`))[0]![0])
  const counts = [
    [await count('nodes'), 'custom node'],
    [await count('names'), 'custom name'],
    [(await listAttributes(connection)).length, 'attribute'],
  ] as const
  return counts
    .filter(([number]) => number > 0)
    .map(([number, what]) => counted(number, what))
    .join(', ')
}
