import { arrangeInPreorder } from './arrange.js'
import type { NewickTree } from './newick.js'
import { NONE } from './topology.js'

/**
 * The same unrooted tree, hung from the inner node `root`. Lengths, supports and comments stay on their
 * edges, so no distance changes. An old root that would be left with one child is dissolved.
 */
export function rehang(tree: NewickTree, root: number): NewickTree {
  const { topology } = tree
  const lineage = topology.lineage(root)
  // A stem of one-child nodes above the first fork lies between no two leaves.
  const path = lineage.slice(lineage.findIndex((node) => topology.children(node).length > 1))
  const [oldRoot = root, next] = path
  if (next === undefined) return tree

  const parents = topology.parent.slice().fill(NONE, 0, oldRoot)
  const [labels, lengths, annotations] = [[...tree.labels], [...tree.lengths], [...tree.annotations]]
  // A node holds the facts of the edge above it, and each edge of the path now hangs the other way.
  path.forEach((node, at) => {
    parents[node] = path[at + 1] ?? NONE
    const from = path[at + 1] ?? 0
    labels[node] = tree.labels[from]!
    lengths[node] = tree.lengths[from]!
    annotations[node] = tree.annotations[from]!
  })

  const leading = path.slice(0, -1)
  const [only = NONE, ...others] = topology.children(oldRoot).filter((child) => child !== next)
  if (others.length === 0) {
    parents[oldRoot] = NONE
    parents[only] = next
    lengths[only] = addLengths(lengths[only]!, lengths[oldRoot]!)
    if (!topology.isLeaf(only)) labels[only] ||= labels[oldRoot]!
    annotations[only] ||= annotations[oldRoot]!
    leading[0] = only
  }

  // As in rppr, a former parent becomes the first child.
  const isLeading = new Set(leading)
  const rest = parents.map((_, node) => node).filter((node) => !isLeading.has(node))
  const order = new Int32Array(topology.count)
  order.set(leading)
  order.set(rest, leading.length)
  const { topology: rerooted, origin } = arrangeInPreorder(parents, root, order)
  const arranged = (column: string[]): string[] => Array.from(origin, (node) => column[node]!)
  return {
    topology: rerooted,
    labels: arranged(labels),
    lengths: arranged(lengths),
    annotations: arranged(annotations),
  }
}

function addLengths(a: string, b: string): string {
  // Fifteen digits hide the binary error of a sum such as 0.1 + 0.2.
  return a && b ? String(Number((Number(a) + Number(b)).toPrecision(15))) : a || b
}
