import { RankOrder, ROOT_RANK } from '../taxonomy/ranks.js'
import type { Connection, SqlRow } from './connection.js'

/** The table `ranks` gives the ordered ranks heights up to the root's, and the unordered ones higher. */
export async function readRankOrder(connection: Connection): Promise<RankOrder> {
  const { standard } = RankOrder
  if (!connection.relations.has('ranks')) return standard
  const ranks = (await connection.all<[string]>('SELECT rank FROM ranks ORDER BY height DESC')).flat()
  const fromRoot = ranks.slice(Math.max(0, ranks.indexOf(ROOT_RANK)))
  const ordered = fromRoot.filter((rank) => !standard.unordered.includes(rank))
  return new RankOrder(ordered, ranks.filter((rank) => !ordered.includes(rank)).reverse()).including(standard)
}

export function rankRows(order: RankOrder, inUse: ReadonlySet<string>): SqlRow[] {
  const { ordered, unordered } = order.including(RankOrder.standard)
  // Leaving out the one rank that taxit lacks keeps its heights.
  const needed = ordered.filter((rank) => rank !== 'superkingdom' || inUse.has(rank))
  return [...needed.toReversed(), ...unordered].map((rank, height) => [rank, height])
}

/** Makes the table `ranks` hold every rank of `order` that is in use, at its right height. */
export async function storeRanks(
  connection: Connection,
  order: RankOrder,
  inUse: ReadonlySet<string>,
): Promise<void> {
  const stored = new Set((await connection.all<[string]>('SELECT rank FROM ranks')).flat())
  if ([...inUse].every((rank) => stored.has(rank))) return
  const merged = (await readRankOrder(connection)).including(order)
  // Heights are unique, so the old ones first step out of the way.
  await connection.run('UPDATE ranks SET height = -1 - height')
  for (const [rank, height] of rankRows(merged, new Set([...stored, ...inUse]))) {
    const sql = stored.has(rank as string)
      ? 'UPDATE ranks SET height = ? WHERE rank = ?'
      : 'INSERT INTO ranks (height, rank) VALUES (?, ?)'
    await connection.run(sql, height!, rank!)
  }
}
