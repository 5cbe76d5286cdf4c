import { NONE, Topology } from './topology.js'

export interface Arrangement {
  topology: Topology
  /** For each node of the topology, its index in the given array. */
  origin: Int32Array
  /** For each given index, its node; NONE for one that `root` does not reach. */
  placement: Int32Array
}

/**
 * Numbers in preorder the tree below `root`, from parents that come in any order.
 * Siblings keep the order of their indices, or else the one that they have in `siblingOrder`.
 */
export function arrangeInPreorder(parents: Int32Array, root: number, siblingOrder?: Int32Array): Arrangement {
  const count = parents.length
  const firstChild = new Int32Array(count).fill(NONE)
  const nextSibling = new Int32Array(count)
  for (let at = (siblingOrder ?? parents).length - 1; at >= 0; at--) {
    const index = siblingOrder ? siblingOrder[at]! : at
    const parent = parents[index]!
    if (parent === NONE || index === root) continue
    nextSibling[index] = firstChild[parent]!
    firstChild[parent] = index
  }

  const origin = new Int32Array(count)
  const placement = new Int32Array(count).fill(NONE)
  const parent = new Int32Array(count)
  let placed = 0
  for (let index = root; index !== NONE;) {
    parent[placed] = index === root ? NONE : placement[parents[index]!]!
    origin[placed] = index
    placement[index] = placed++
    let next = firstChild[index]!
    for (let at = index; next === NONE && at !== root; at = parents[at]!) next = nextSibling[at]!
    index = next
  }
  return { topology: new Topology(parent.subarray(0, placed)), origin: origin.subarray(0, placed), placement }
}
