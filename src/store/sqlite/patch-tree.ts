import { CodeColumn, StringColumn } from '../../taxonomy/columns.js'
import { NO_RANK } from '../../taxonomy/ranks.js'
import { arrangeInPreorder } from '../../tree/arrange.js'
import { NONE } from '../../tree/topology.js'
import { isIn, type Connection } from '../connection.js'
import { nodeQuery, readWholeTree, type NodeRow, type Tree } from '../tree.js'
import type { PackedTree } from './packed.js'

/** The tree as the tables now have it, from its packed copy and the rows that changed: ten times faster than reading it all. */
export async function patchTree(
  connection: Connection,
  old: PackedTree,
  touched: readonly string[],
): Promise<Tree> {
  const count = old.topology.count
  if (touched.length > count / 4) return readWholeTree(connection)
  const rows = await connection.all<NodeRow>(nodeQuery(connection, isIn(connection, 'tax_id')), touched)

  // Slots are the old nodes, and after them the new. Text comes from the old column, or a row after it.
  const added = new Map<string, number>()
  for (const [id] of rows) if (old.index.find(id) === NONE) added.set(id, count + added.size)
  const slotOf = (id: string): number => added.get(id) ?? old.index.find(id)
  const slots = count + added.size
  const parents = grown(old.topology.parent, new Int32Array(slots))
  const codes = grown(old.ranks.codes, new Uint16Array(slots))
  const textAt = new Int32Array(slots).map((_, slot) => slot)
  const rankValues = [...new Set([...old.ranks.values, ...rows.map(([, , rank]) => rank ?? NO_RANK)])]
  // Whatever was touched and has no row has been removed, and so stays cut off.
  for (const id of touched) if (slotOf(id) !== NONE) parents[slotOf(id)] = NONE
  rows.forEach(([id, parent, rank], row) => {
    const slot = slotOf(id)
    parents[slot] = slot === 0 ? NONE : slotOf(parent ?? '')
    if (slot !== 0) codes[slot] = rankValues.indexOf(rank ?? NO_RANK)
    textAt[slot] = count + row
  })

  const listed = grown(
    old.listedOrder,
    new Int32Array(slots).map((_, slot) => slot),
  )
  const { topology, origin, placement } = arrangeInPreorder(parents, 0, listed)
  const picks = origin.map((slot) => textAt[slot]!)
  return {
    topology,
    ids: extended(
      old.ids,
      rows.map(([id]) => id),
    ).pick(picks),
    names: extended(
      old.names,
      rows.map(([, , , name]) => name ?? ''),
    ).pick(picks),
    ranks: new CodeColumn(codes, rankValues).pick(origin),
    listedOrder: listed.map((slot) => placement[slot]!).filter((node) => node !== NONE),
  }
}

function grown<Numbers extends Int32Array | Uint16Array | Uint32Array>(
  start: Numbers,
  larger: Numbers,
): Numbers {
  larger.set(start)
  return larger
}

function extended(column: StringColumn, texts: string[]): StringColumn {
  const more = StringColumn.from(texts)
  const offsets = grown(column.offsets, new Uint32Array(column.offsets.length + more.length))
  offsets.set(
    more.offsets.map((offset) => offset + column.bytes.length),
    column.length,
  )
  return new StringColumn(Buffer.concat([column.bytes, more.bytes]), offsets)
}
