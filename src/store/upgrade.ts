import { RefpkgError } from '../io/errors.js'
import { counted } from '../io/wording.js'
import type { Release } from './build.js'
import { CarriedNodes, type Misfit, type NodeRecord } from './carried-nodes.js'
import type { Connection, SqlRow } from './connection.js'
import { isCustom } from './custom.js'
import { Database } from './database.js'
import type { DatabaseOptions } from './location.js'
import { rankRows } from './rank-table.js'
import { rowsOf } from './release-rows.js'
import { insertRows, type Rows } from './rows.js'
import { columnsOf, RELEASE_SOURCE, type TableName } from './schema.js'
import { storeFor } from './store.js'

export type { Misfit }

const IS_PRIMARY = columnsOf('names').indexOf('is_primary')

/** Moves a database to another release. Custom nodes, names and attributes come along; what no longer fits is returned. */
export async function upgradeDatabase(
  spec: string,
  release: Release,
  options: DatabaseOptions = {},
): Promise<Misfit[]> {
  const { taxonomy } = release
  const store = await storeFor(spec, options)
  let misfits: Misfit[] = []
  await store.rebuild(async (tables, old) => {
    if (!old) throw new RefpkgError('database-not-found', 'no such database to update', { file: store.name })
    const { connection } = old
    const database = await Database.on(connection, old)
    const custom = await rowsFrom<NodeRecord>(
      connection,
      'nodes',
      `WHERE ${isCustom.nodes} ORDER BY ${connection.loadOrder}`,
    )
    const rankOrder = taxonomy.data.rankOrder.including(database.rankOrder)
    const before = await database.lineages(custom.map(([id]) => id))
    const nodes = new CarriedNodes(custom, before, taxonomy, rankOrder)
    const names = await carriedNames(connection, nodes)
    const fresh = rowsOf(taxonomy, release)
    const rows: Rows = {
      ...fresh,
      ranks: rankRows(rankOrder, new Set([...taxonomy.ranksInUse, ...nodes.ranks])),
      source: [...fresh.source!, ...(await rowsFrom(connection, 'source', `WHERE id <> ${RELEASE_SOURCE}`))],
      nodes: nodes.mergedInto(fresh.nodes!),
      names: withNames(fresh.names!, names),
      refpkg_attributes: await rowsFrom(connection, 'refpkg_attributes'),
      refpkg_attribute_values: await carriedValues(connection, nodes),
    }
    await insertRows(tables, rows, options.reporter)
    misfits = nodes.misfits
    return custom.length + names.length === 0 ? taxonomy.data : undefined
  })
  return misfits
}

async function rowsFrom<Row extends SqlRow>(
  connection: Connection,
  table: TableName,
  clause = '',
): Promise<Row[]> {
  return connection.relations.has(table)
    ? connection.all<Row>(`SELECT ${columnsOf(table).join()} FROM ${table} ${clause}`)
    : []
}

async function carriedNames(connection: Connection, nodes: CarriedNodes): Promise<SqlRow[]> {
  const order = ['tax_id', 'tax_name', 'name_class'].map((column) => column + connection.byCodePoint).join()
  const carried: SqlRow[] = []
  for (const row of await rowsFrom<[string, string, ...SqlRow]>(
    connection,
    'names',
    `WHERE ${isCustom.names} ORDER BY ${order}`,
  )) {
    const [oldId, name] = row
    const id = nodes.idNow(oldId)
    if (id === undefined)
      nodes.report(oldId, 'name-dropped', `its taxon is gone, and with it the name ${name}`)
    // The name of a taxon that was merged away must not displace its successor's.
    else
      carried.push(
        (row as SqlRow).with(0, id).with(IS_PRIMARY, Boolean(row[IS_PRIMARY]) && !nodes.wasMerged(oldId)),
      )
  }
  return carried
}

/** The release's names and the custom ones, which win where both have a primary or the same name. */
function* withNames(released: Iterable<SqlRow>, custom: SqlRow[]): Generator<SqlRow> {
  const keyOf = ([id, name, , nameClass]: SqlRow): string => JSON.stringify([id, name, nameClass])
  const byKey = new Map(custom.map((row) => [keyOf(row), row]))
  const affected = new Set(custom.map(([id]) => id))
  const renamed = new Set([...byKey.values()].filter((row) => row[IS_PRIMARY]).map(([id]) => id))
  for (const row of released) {
    if (!affected.has(row[0])) yield row
    else if (row[IS_PRIMARY] && !renamed.has(row[0])) {
      byKey.delete(keyOf(row))
      yield row
    } else if (!byKey.has(keyOf(row))) yield row.with(IS_PRIMARY, 0)
  }
  yield* byKey.values()
}

/** Values follow a merged id. Those of a taxon that is gone stay in the table, in case it returns. */
async function carriedValues(connection: Connection, nodes: CarriedNodes): Promise<SqlRow[]> {
  const rows = await rowsFrom<[string, string, number, string]>(
    connection,
    'refpkg_attribute_values',
    'ORDER BY name, ordinal',
  )
  const stranded = new Map<string, number>()
  for (const row of rows) {
    const id = nodes.idNow(row[1])
    if (id === undefined) stranded.set(row[1], (stranded.get(row[1]) ?? 0) + 1)
    row[1] = id ?? row[1]
  }
  for (const [id, count] of stranded)
    nodes.report(
      id,
      'values-stranded',
      `its taxon is gone, so no query will find its ${counted(count, 'attribute value')}`,
    )
  return rows
}
