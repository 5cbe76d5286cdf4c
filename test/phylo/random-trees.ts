import fc from 'fast-check'
import { arrangeInPreorder } from '../../src/tree/arrange.js'
import type { NewickTree } from '../../src/tree/newick.js'
import { NONE, type Topology } from '../../src/tree/topology.js'

/** Shapes with two to `mostLeaves` leaves, made by joining up to `widest` subtrees at a time. */
export function topologies(mostLeaves: number, widest = 5, narrowest = 2) {
  const join = fc.tuple(fc.nat(), fc.oneof(fc.constant(2), fc.integer({ min: narrowest, max: widest })))
  return fc
    .tuple(fc.integer({ min: 2, max: mostLeaves }), fc.infiniteStream(fc.noBias(join)))
    .map(([leaves, joins]) => {
      const parents: number[] = Array(leaves).fill(NONE)
      const tops = [...parents.keys()]
      while (tops.length > 1) {
        const [at, width] = joins.next().value
        const node = parents.push(NONE) - 1
        for (const child of tops.splice(at % (tops.length - 1), width, node)) parents[child] = node
      }
      return arrangeInPreorder(Int32Array.from(parents), tops[0]).topology
    })
}

/** Leaves are named `s…` and inner nodes `n…`, and each edge has a length of its own. */
export function labelled(topology: Topology): NewickTree {
  const nodes = [...topology.parent.keys()]
  return {
    topology,
    labels: nodes.map((node) => (topology.isLeaf(node) ? 's' : 'n') + node),
    lengths: nodes.map((node) => (node === 0 ? '' : String(node / 8))),
    annotations: nodes.map(() => ''),
  }
}

/** The length of the path between each two leaves, by their names. */
export function leafDistances({ topology, labels, lengths }: NewickTree) {
  const height = (node: number) => topology.lineage(node).reduce((sum, at) => sum + Number(lengths[at]), 0)
  const leaves = topology.leaves()
  return new Map(
    leaves.flatMap((a) =>
      leaves.map((b) => [
        `${labels[a]} ${labels[b]}`,
        height(a) + height(b) - 2 * height(topology.lca(a, b)),
      ]),
    ),
  )
}
