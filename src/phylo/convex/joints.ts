import { NONE, type Topology } from '../../tree/topology.js'

/**
 * For each colour, the tree of its leaves and of the nodes where they branch: its joints.
 * There are fewer than two joints a leaf, however many colours cross an edge. Arrays run by joint.
 */
export class Joints {
  readonly node: Int32Array
  readonly colour: Int32Array
  /** The next joint of the same colour towards the root. */
  readonly above: Int32Array
  readonly firstBelow: Int32Array
  readonly nextBeside: Int32Array
  /** By node: a list of the joints there, which goes on through `nextAtNode`. */
  readonly firstAtNode: Int32Array
  readonly nextAtNode: Int32Array
  count = 0

  constructor(topology: Topology, colours: Int32Array) {
    const most = 2 * colours.reduce((leaves, colour) => leaves + Number(colour !== NONE), 0)
    const column = (length = most): Int32Array => new Int32Array(length).fill(NONE)
    this.node = column()
    this.colour = column()
    this.above = column()
    this.firstBelow = column()
    this.nextBeside = column()
    this.nextAtNode = column()
    this.firstAtNode = column(topology.count)

    const latestLeaf = new Map<number, number>()
    const ancestors: number[] = []
    for (let node = 0; node < topology.count; node++) {
      while (ancestors.length > 0 && ancestors.at(-1) !== topology.parent[node]) ancestors.pop()
      ancestors.push(node)
      const colour = colours[node]!
      if (colour === NONE) continue
      const previous = latestLeaf.get(colour)
      const fork =
        previous === undefined ? NONE : this.forkAt(lastUpTo(ancestors, this.node[previous]!), previous)
      latestLeaf.set(colour, this.add(node, colour, fork))
    }
    for (let joint = this.count - 1; joint >= 0; joint--) {
      const above = this.above[joint]!
      if (above === NONE) continue
      this.nextBeside[joint] = this.firstBelow[above]!
      this.firstBelow[above] = joint
    }
  }

  /** The joint at `node` on the way up from `leaf`, which is put in if it is not there yet. */
  private forkAt(node: number, leaf: number): number {
    let below = leaf
    while (this.above[below] !== NONE && this.node[this.above[below]!]! >= node) below = this.above[below]!
    if (this.node[below] === node) return below
    return (this.above[below] = this.add(node, this.colour[leaf]!, this.above[below]!))
  }

  private add(node: number, colour: number, above: number): number {
    const joint = this.count++
    this.node[joint] = node
    this.colour[joint] = colour
    this.above[joint] = above
    this.nextAtNode[joint] = this.firstAtNode[node]!
    return (this.firstAtNode[node] = joint)
  }
}

/** The last of an ascending list that is at most `limit`. Among a node's ancestors, that is an LCA. */
function lastUpTo(ascending: readonly number[], limit: number): number {
  let [low, high] = [0, ascending.length]
  while (high - low > 1) {
    const middle = (low + high) >>> 1
    if (ascending[middle]! <= limit) low = middle
    else high = middle
  }
  return ascending[low]!
}
