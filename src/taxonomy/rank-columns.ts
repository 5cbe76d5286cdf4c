import { ROOT_RANK } from './ranks.js'
import type { Taxonomy } from './taxonomy.js'

/** The rank columns of a taxtable. */
export interface RankColumns {
  /** From the root down. */
  names: string[]
  /** For each node, its place in `names`. It always lies to the right of its parent's. */
  columnOf: Int32Array
}

interface Column {
  name: string
  level: number
  /** The number of underscores after the ordered rank at `level`. */
  below: number
  position: number
}

/**
 * Gives each node a column. One whose rank is unordered, or is not below its parent's column,
 * takes that column's name with a further underscore: `species_`, `species__`.
 */
export function rankColumns(taxonomy: Taxonomy): RankColumns {
  const { topology, ranks, rankOrder } = taxonomy.data
  const byName = new Map<string, Column>()
  const column = (name: string, level: number, below: number): Column => {
    if (!byName.has(name)) byName.set(name, { name, level, below, position: 0 })
    return byName.get(name)!
  }
  const ranked = (rank: string, parent?: Column): Column | undefined => {
    const level = rankOrder.levelOf(rank)
    return level !== undefined && level > (parent?.level ?? -1) ? column(rank, level, 0) : undefined
  }
  const beneath = (parent: Column): Column => {
    // A taxonomy read from a taxtable has such names as ranks of their own.
    for (let name = `${parent.name}_`, below = parent.below + 1; ; name += '_', below++) {
      const found =
        rankOrder.levelOf(name) === undefined ? column(name, parent.level, below) : ranked(name, parent)
      // The same name may have been given further up, below another column.
      if (found && compareColumns(found, parent) > 0) return found
    }
  }

  const columns = [ranked(ranks.get(0)) ?? column(ROOT_RANK, -1, 0)]
  for (let node = 1; node < topology.count; node++) {
    const parent = columns[topology.parent[node]!]!
    const own = ranked(ranks.get(node), parent)
    columns.push(own && compareColumns(own, parent) > 0 ? own : beneath(parent))
  }
  const sorted = [...byName.values()].sort(compareColumns)
  sorted.forEach((column, position) => (column.position = position))
  return {
    names: sorted.map(({ name }) => name),
    columnOf: Int32Array.from(columns, ({ position }) => position),
  }
}

function compareColumns(a: Column, b: Column): number {
  return a.level - b.level || a.below - b.below
}
