import { NONE, type Topology } from '../../tree/topology.js'

interface Edge {
  /** The colours that have leaves on both sides of the edge above, ascending, with the count below. */
  open: Map<number, number>
}

/** A subtree of one colour, which is kept or discarded whole. */
export interface Block extends Edge {
  node: number
  colour: number
  leaves: number
}

/** A node with two children. A polytomy is a chain of forks, each with one real child on its left. */
export interface Fork extends Edge {
  left: Part
  right: Part
  /** Set on all but the top of such a chain: the edge above is not in the tree. */
  isLink: boolean
}

export type Part = Block | Fork

/**
 * The tree as the exact search sees it, without the parts in which there is nothing to choose.
 * Undefined if more than `mostOpen` colours cross an edge.
 */
export function forksOf(topology: Topology, colours: Int32Array, mostOpen: number): Part | undefined {
  const totals = new Map<number, number>()
  for (const colour of colours) totals.set(colour, (totals.get(colour) ?? 0) + 1)
  const openAmong = (counts: Iterable<[number, number]>): Map<number, number> => {
    const below = new Map<number, number>()
    for (const [colour, count] of counts) below.set(colour, (below.get(colour) ?? 0) + count)
    return new Map(
      [...below].filter(([colour, count]) => count < totals.get(colour)!).sort(([a], [b]) => a - b),
    )
  }
  const { colour, leaves } = soleColours(topology, colours)
  const forks = new Map<number, Part>()
  const partAt = (node: number): Part =>
    forks.get(node) ?? {
      node,
      colour: colour[node]!,
      leaves: leaves[node]!,
      open: openAmong([[colour[node]!, leaves[node]!]]),
    }

  for (let node = topology.count - 1; node >= 0; node--) {
    if (colour[node] !== MIXED) continue
    const children = topology.children(node).filter((child) => leaves[child]! > 0)
    let right = partAt(children.pop()!)
    while (children.length > 0) {
      const left = partAt(children.pop()!)
      right = { left, right, isLink: children.length > 0, open: openAmong([...left.open, ...right.open]) }
      if (right.open.size > mostOpen) return undefined
    }
    forks.set(node, right)
  }
  return partAt(0)
}

const MIXED = -2

/** For each subtree, its number of coloured leaves, and their one colour or MIXED. */
function soleColours({ parent }: Topology, colours: Int32Array): { colour: Int32Array; leaves: Int32Array } {
  const colour = colours.slice()
  const leaves = colours.map((own) => Number(own !== NONE))
  for (let node = parent.length - 1; node > 0; node--) {
    if (colour[node] === NONE) continue
    const above = parent[node]!
    colour[above] = colour[above] === NONE || colour[above] === colour[node] ? colour[node]! : MIXED
    leaves[above]! += leaves[node]!
  }
  return { colour, leaves }
}
