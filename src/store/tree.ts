import { TaxonomyBuilder } from '../taxonomy/builder.js'
import { NO_RANK } from '../taxonomy/ranks.js'
import type { TaxonomyData } from '../taxonomy/taxonomy.js'
import { isIn, type Connection, type Parameter } from './connection.js'

/** The part of a taxonomy that the tables `nodes` and `names` decide, and that can be packed. */
export type Tree = Pick<TaxonomyData, 'topology' | 'ids' | 'names' | 'ranks' | 'listedOrder' | 'index'>

export type NodeRow = [id: string, parent: string | null, rank: string | null, name: string | null]

/** The query for nodes and their primary names, in load order. */
export function nodeQuery(connection: Connection, where = 'TRUE'): string {
  const primaryName = `SELECT min(tax_name${connection.byCodePoint}) FROM names WHERE names.tax_id = nodes.tax_id AND is_primary`
  return `SELECT tax_id, parent_id, rank, (${primaryName}) FROM nodes WHERE ${where} ORDER BY ${connection.loadOrder}`
}

/** Defines `above`: the listed ids and their ancestors. UNION ends the walk even in a cycle. */
export function aboveQuery(connection: Connection): string {
  return `above (id) AS (
    SELECT tax_id FROM nodes WHERE ${isIn(connection, 'tax_id')}
    UNION SELECT (SELECT parent_id FROM nodes WHERE tax_id = above.id) FROM above)`
}

/** Defines `below`: the listed ids and their descendants. */
export function belowQuery(connection: Connection): string {
  return `below (id) AS (
    SELECT tax_id FROM nodes WHERE ${isIn(connection, 'tax_id')}
    UNION SELECT tax_id FROM below JOIN nodes ON parent_id = below.id)`
}

export function readWholeTree(connection: Connection): Promise<Tree> {
  return readTree(connection, nodeQuery(connection))
}

/** All the lineages in one query. */
export function readLineages(connection: Connection, ids: readonly string[]): Promise<Tree> {
  const query = nodeQuery(connection, 'tax_id IN (SELECT id FROM above)')
  return readTree(connection, `WITH RECURSIVE ${aboveQuery(connection)} ${query}`, ids)
}

/** The ids alone, all hung from one of them. It costs a look-up for each, and none for its ancestors. */
export function readBareIds(connection: Connection, ids: readonly string[]): Promise<Tree> {
  const query = `SELECT tax_id, min(tax_id) OVER (), NULL, NULL FROM nodes WHERE ${isIn(connection, 'tax_id')}`
  return readTree(connection, query, ids)
}

export function readSubtrees(connection: Connection, ids: readonly string[]): Promise<Tree> {
  const query = nodeQuery(connection, 'tax_id IN (SELECT id FROM above UNION SELECT id FROM below)')
  return readTree(
    connection,
    `WITH RECURSIVE ${aboveQuery(connection)}, ${belowQuery(connection)} ${query}`,
    ids,
    ids,
  )
}

async function readTree(connection: Connection, sql: string, ...parameters: Parameter[]): Promise<Tree> {
  const builder = new TaxonomyBuilder(connection.name)
  for await (const rows of connection.batches<NodeRow>(sql, ...parameters)) {
    for (const [id, parent, rank, name] of rows) {
      builder.add({ id, parent: parent ?? '', rank: rank ?? NO_RANK, name: name ?? '' })
    }
  }
  return builder.build().data
}
