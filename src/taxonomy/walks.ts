import type { Taxon, TaxonomyNodes } from './nodes.js'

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
