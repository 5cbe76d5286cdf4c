import { RefpkgError } from '../io/errors.js'
import { isIn } from './connection.js'
import type { Database } from './database.js'
import { aboveQuery } from './tree.js'

type Ranked = [id: string, rank: string]

/** Refuses a node that, as the tables now stand, is in a cycle or has ranks out of order around it. */
export async function checkPlacement({ connection, rankOrder }: Database, id: string): Promise<void> {
  const rows = await connection.all<[string, string | null, string]>(
    `WITH RECURSIVE ${aboveQuery(connection)} SELECT tax_id, parent_id, rank FROM nodes WHERE tax_id IN (SELECT id FROM above)`,
    [id],
  )
  const unvisited = new Map(rows.map((row) => [row[0], row]))
  const upwards: Ranked[] = []
  for (let row = unvisited.get(id); row; row = unvisited.get(row[1]!)) {
    if (row[1] === id) throw new RefpkgError('cycle', `${id} cannot be moved below itself`)
    unvisited.delete(row[0])
    upwards.push([row[0], row[2]])
  }

  const isOrdered = ([, rank]: Ranked): boolean => rankOrder.levelOf(rank) !== undefined
  const [nearest, next] = upwards.filter(isOrdered)
  if (!nearest) return
  const pairs: [lower: Ranked, upper: Ranked][] = nearest[0] === id && next ? [[nearest, next]] : []
  // The highest ordered nodes below it, looking through any unordered ones.
  const sql = `SELECT tax_id, rank FROM nodes WHERE ${isIn(connection, 'parent_id')} ORDER BY ${connection.loadOrder}`
  for (let parents = [id]; parents.length > 0;) {
    const children = await connection.all<Ranked>(sql, parents)
    for (const child of children) if (isOrdered(child)) pairs.push([child, nearest])
    parents = children.filter((child) => !isOrdered(child)).map(([childId]) => childId)
  }
  for (const [[lower, lowerRank], [upper, upperRank]] of pairs) {
    if (rankOrder.isBelow(lowerRank, upperRank)) continue
    throw new RefpkgError(
      'rank-order',
      `the ${lowerRank} ${lower} cannot lie below the ${upperRank} ${upper}`,
      {
        hint: 'Choose another rank or parent. An unordered rank, such as no_rank or clade, fits anywhere.',
      },
    )
  }
}
