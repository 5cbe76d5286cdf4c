import { NONE } from '../tree/topology.js'
import type { Taxon, TaxonomyNodes } from './nodes.js'
import { answersFor } from './ranks.js'

export type Order = 'pre' | 'post' | 'level'

export function* nodesInOrder({ topology }: TaxonomyNodes, order: Order, top: number): Generator<number> {
  if (order === 'pre') for (let node = top; node < topology.end(top); node++) yield node
  else yield* order === 'post' ? topology.postorder(top) : topology.levelOrder(top)
}

export function pathBetween({ topology }: TaxonomyNodes, from: number, to: number): number[] {
  const turn = topology.lca(from, to)
  const below = (node: number): number[] => topology.lineage(node).filter((at) => at > turn)
  return [...below(from).reverse(), turn, ...below(to)]
}

export function distanceBetween(taxonomy: TaxonomyNodes, from: number, to: number): number {
  const turn = taxonomy.topology.lca(from, to)
  const branches = pathBetween(taxonomy, from, to).filter((node) => node !== turn)
  if (!taxonomy.data.lengths) return branches.length
  return branches.reduce((sum, node) => sum + (taxonomy.lengthOf(node) ?? 0), 0)
}

export function fold<T>(taxonomy: TaxonomyNodes, combine: (taxon: Taxon, children: T[]) => T): T {
  const open: T[][] = [[]]
  taxonomy.topology.walk(
    () => open.push([]),
    (node) => {
      const result = combine(taxonomy.taxonOf(node), open.pop()!)
      open.at(-1)!.push(result)
    },
  )
  return open[0]![0]!
}

/** The number of sequences at or below each node, from the node of each sequence. */
export function countsBelow({ topology }: TaxonomyNodes, nodes: Iterable<number>): Int32Array {
  const counts = new Int32Array(topology.count)
  for (const node of nodes) if (node >= 0) counts[node]!++
  for (let node = counts.length - 1; node > 0; node--) counts[topology.parent[node]!]! += counts[node]!
  return counts
}

/** The node of each sequence that the source has, and NONE for an unclassified one. */
export function sequenceNodes(taxonomy: TaxonomyNodes): number[] {
  return Array.from(taxonomy.data.assignments?.values() ?? [], (id) => taxonomy.nodeOf(id))
}

/** For each rank, `ancestorAt` of each node. All climb a level together, so their waits for memory overlap. */
export function ancestorsByRank(
  taxonomy: TaxonomyNodes,
  nodes: Int32Array,
  ranks: readonly string[],
): Int32Array[] {
  const { parent } = taxonomy.topology
  const { codes, values } = taxonomy.data.ranks
  const found = ranks.map(() => new Int32Array(nodes.length).fill(NONE))
  const foundByCode = values.map((value) => found.filter((_, at) => answersFor(value, ranks[at]!)))
  const reached = nodes.slice()
  const rows = nodes.map((_, row) => row).filter((row) => nodes[row] !== NONE)
  for (let climbing = rows.length; climbing > 0;) {
    const count = climbing
    climbing = 0
    for (let at = 0; at < count; at++) {
      const row = rows[at]!
      const node = reached[row]!
      const columns = foundByCode[codes[node]!]!
      for (let column = 0; column < columns.length; column++) columns[column]![row] = node
      if ((reached[row] = parent[node]!) !== NONE) rows[climbing++] = row
    }
  }
  return found
}
