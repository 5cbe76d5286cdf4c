import { RefpkgError } from '../io/errors.js'
import { didYouMean } from '../io/wording.js'
import { typedValue, type AttributeType } from '../taxonomy/attribute-values.js'
import type { AttributeValues } from '../taxonomy/source.js'
import { isIn, type Connection } from './connection.js'
import { columnsOf, tableStatements } from './schema.js'
import type { Change } from './store.js'

export interface AttributeSummary {
  name: string
  type: AttributeType
  taxa: number
  values: number
}

const VALUES = 'refpkg_attribute_values'

export async function listAttributes(connection: Connection): Promise<AttributeSummary[]> {
  if (!connection.relations.has(VALUES)) return []
  const rows = await connection.all<[string, AttributeType, number, number]>(
    `SELECT name, type, count(DISTINCT tax_id), count(tax_id) FROM refpkg_attributes LEFT JOIN ${VALUES} USING (name)
      GROUP BY name, type ORDER BY name`,
  )
  return rows.map(([name, type, taxa, values]) => ({
    name,
    type,
    taxa: Number(taxa),
    values: Number(values),
  }))
}

export async function attributeType(
  connection: Connection,
  name: string,
): Promise<AttributeType | undefined> {
  if (!connection.relations.has(VALUES)) return undefined
  return (
    await connection.all<[AttributeType]>('SELECT type FROM refpkg_attributes WHERE name = ?', name)
  )[0]?.[0]
}

/** The attribute's type, or an error that suggests the nearest name. */
export async function requireAttribute(connection: Connection, name: string): Promise<AttributeType> {
  const type = await attributeType(connection, name)
  if (type) return type
  const hint = didYouMean(
    name,
    (await listAttributes(connection)).map((attribute) => attribute.name),
  )
  throw new RefpkgError('unknown-attribute', `has no attribute ${name}`, { file: connection.name, hint })
}

export async function readAttribute(
  connection: Connection,
  name: string,
): Promise<AttributeValues | undefined> {
  const type = await attributeType(connection, name)
  if (!type) return undefined
  const values: AttributeValues = new Map()
  const sql = `SELECT tax_id, value FROM ${VALUES} WHERE name = ? ORDER BY tax_id, ordinal`
  for await (const rows of connection.batches<[string, string]>(sql, name)) {
    for (const [id, text] of rows)
      (values.get(id) ?? values.set(id, []).get(id)!).push(typedValue(text, type))
  }
  return values
}

/** Adds values after those that each taxon has. They are stored as the text that they were given in. */
export async function appendValues(
  { connection, dialect }: Change,
  { name, type }: { name: string; type: AttributeType },
  values: readonly (readonly [id: string, text: string])[],
): Promise<void> {
  for (const table of ['refpkg_attributes', VALUES] as const) {
    const { before, after } = tableStatements(table, dialect)
    if (!connection.relations.has(table))
      for (const statement of [before, ...after]) await connection.run(statement)
  }
  await connection.run('DELETE FROM refpkg_attributes WHERE name = ?', name)
  await connection.run('INSERT INTO refpkg_attributes VALUES (?, ?)', name, type)
  const [[last]] = (await connection.all(
    `SELECT coalesce(max(ordinal), 0) FROM ${VALUES} WHERE name = ?`,
    name,
  )) as [[number]]
  await connection.insert(
    VALUES,
    columnsOf(VALUES),
    values.map(([id, text], at) => [name, id, last + 1 + at, text]),
  )
}

/** Removes the values of some taxa, or with no ids the whole attribute. */
export async function deleteValues(
  connection: Connection,
  name: string,
  ids?: readonly string[],
): Promise<void> {
  if (!connection.relations.has(VALUES)) return
  if (ids)
    return connection.run(`DELETE FROM ${VALUES} WHERE name = ? AND ${isIn(connection, 'tax_id')}`, name, ids)
  await connection.run(`DELETE FROM ${VALUES} WHERE name = ?`, name)
  await connection.run('DELETE FROM refpkg_attributes WHERE name = ?', name)
}
