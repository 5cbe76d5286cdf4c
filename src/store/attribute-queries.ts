import { RefpkgError } from '../io/errors.js'
import type { List } from '../io/lists.js'
import { rollUp, type Statistic } from '../taxonomy/attribute-values.js'
import { resolveAll, type ResolveOptions } from '../taxonomy/lineages.js'
import { NONE } from '../tree/topology.js'
import { requireAttribute } from './attributes.js'
import type { Database } from './database.js'

type Value = string | number | boolean | null

/** A record for each value of these taxa, or of all taxa. A taxon with none has one record, of null. */
export async function attributeValues(
  database: Database,
  name: string,
  list: List | undefined,
  options: ResolveOptions,
): Promise<{ id: string; value: Value }[]> {
  await requireAttribute(database.connection, name)
  const values = (await database.attribute(name))!
  if (!list) return [...values].flatMap(([id, own]) => own.map((value) => ({ id, value })))
  const { taxonomy, ids, nodes } = await resolveAll(database, list, options)
  return ids.flatMap((id, at) => {
    const own: Value[] | undefined = nodes[at] === NONE ? undefined : values.get(taxonomy.idOf(nodes[at]!))
    return (own ?? [null]).map((value) => ({ id, value }))
  })
}

/** A statistic of the values in the subtree of each of these taxa, or of the root. */
export async function attributeStatistic(
  database: Database,
  name: string,
  statistic: Statistic,
  list: List | undefined,
  options: ResolveOptions,
): Promise<{ id: string; value: Value }[]> {
  const type = await requireAttribute(database.connection, name)
  if (type === 'text' && statistic !== 'count') {
    throw new RefpkgError('attribute-type', `${name} is text, which has no ${statistic}`, {
      file: database.connection.name,
    })
  }
  const asked = list ?? [{ items: [(await database.lineages([])).idOf(0)] }]
  const { taxonomy, ids, nodes } = await resolveAll(database, asked, { ...options, reach: 'subtrees' })
  const statisticOf = rollUp(taxonomy, (await database.attribute(name))!, statistic)
  return ids.map((id, at) => ({
    id,
    value: (nodes[at] === NONE ? undefined : statisticOf(nodes[at]!)) ?? null,
  }))
}
