import { NONE, type Topology } from '../../tree/topology.js'
import { Joints } from './joints.js'

/** A connected piece of the tree that is given to one colour. */
export interface Patch {
  colour: number
  leaves: number[]
}

/** Two colours need two children each to meet at a node. */
const CHILDREN_TO_SHARE_A_NODE = 4

/**
 * An easier problem than convexity: a colour may have any number of patches, but pays a price for each.
 * One pass up the tree and one down solve it.
 */
export class PatchFinder {
  private readonly joints: Joints
  /** By node: whether several colours may meet there. */
  private readonly isShared: Uint8Array
  /** The shared nodes at which two colours have wanted the same child. */
  private readonly contested = new Set<number>()
  /** By joint: what its colour gains from the subtree there, before the price. */
  private readonly worth: Float64Array
  /** By joint: whether that gain outweighs what is given up on the way to the joint above. */
  private readonly reachesUp: Uint8Array
  /** By node, as a union-find: an ancestor, and the profit given up by running a colour up to it. */
  private readonly ancestor: Int32Array
  private readonly forgone: Float64Array

  constructor(
    private readonly topology: Topology,
    colours: Int32Array,
  ) {
    const { count, parent } = topology
    this.joints = new Joints(topology, colours)
    const childCounts = new Int32Array(count)
    for (let node = 1; node < count; node++) childCounts[parent[node]!]!++
    this.isShared = Uint8Array.from(childCounts, (children) => Number(children >= CHILDREN_TO_SHARE_A_NODE))
    this.worth = new Float64Array(this.joints.count)
    this.reachesUp = new Uint8Array(this.joints.count)
    this.ancestor = new Int32Array(count)
    this.forgone = new Float64Array(count)
  }

  /** Patches that do not overlap, and a bound on the profit of any that do not: leaves less prices. */
  find(prices: Float64Array): { patches: Patch[]; profit: number } {
    const profit = this.weigh(prices)
    return { patches: this.trace(prices), profit }
  }

  /**
   * Colours that meet at a node each count on all its children, and then lose those that another took.
   * This gives each node where that has happened to one colour. Profits are no longer bounds after it.
   */
  settleContests(): boolean {
    const any = this.contested.size > 0
    for (const node of this.contested) this.isShared[node] = 0
    this.contested.clear()
    return any
  }

  private weigh(prices: Float64Array): number {
    const { topology, joints, worth, ancestor, forgone } = this
    let total = 0
    ancestor.set(topology.parent)
    for (let node = topology.count - 1; node >= 0; node--) {
      let profit = 0
      for (let joint = joints.firstAtNode[node]!; joint !== NONE; joint = joints.nextAtNode[joint]!) {
        let gain = Number(topology.isLeaf(node))
        for (let below = joints.firstBelow[joint]!; below !== NONE; below = joints.nextBeside[below]!) {
          const net = worth[below]! - this.forgoneBetween(joints.node[below]!, node)
          this.reachesUp[below] = Number(net > 0)
          gain += Math.max(0, net)
        }
        worth[joint] = gain
        const own = Math.max(0, gain - prices[joints.colour[joint]!]!)
        profit = this.isShared[node] ? profit + own : Math.max(profit, own)
      }
      forgone[node] = profit
      total += profit
    }
    return total
  }

  /** The profits of the nodes from `low` up to, but not including, `high`. Halves the path as it goes. */
  private forgoneBetween(low: number, high: number): number {
    const { ancestor, forgone } = this
    let sum = 0
    for (let node = low; node !== high; node = ancestor[node]!) {
      const next = ancestor[node]!
      if (next !== high) {
        forgone[node]! += forgone[next]!
        ancestor[node] = ancestor[next]!
      }
      sum += forgone[node]!
    }
    return sum
  }

  private trace(prices: Float64Array): Patch[] {
    const { topology, joints, worth } = this
    const profitOf = (joint: number): number => worth[joint]! - prices[joints.colour[joint]!]!
    const taken = new Uint8Array(topology.count)
    const patches: Patch[] = []
    for (let node = 0; node < topology.count; node++) {
      if (taken[node]) continue
      const paying: number[] = []
      for (let joint = joints.firstAtNode[node]!; joint !== NONE; joint = joints.nextAtNode[joint]!) {
        if (profitOf(joint) > 0) paying.push(joint)
      }
      paying.sort((a, b) => profitOf(b) - profitOf(a))
      for (const joint of this.isShared[node] ? paying : paying.slice(0, 1))
        patches.push(this.grow(joint, taken))
    }
    return patches
  }

  private grow(top: number, taken: Uint8Array): Patch {
    const { topology, joints } = this
    const leaves: number[] = []
    const reached = [top]
    for (const joint of reached) {
      const node = joints.node[joint]!
      if (topology.isLeaf(node)) leaves.push(node)
      for (let below = joints.firstBelow[joint]!; below !== NONE; below = joints.nextBeside[below]!) {
        if (this.reachesUp[below] && this.take(joints.node[below]!, node, taken)) reached.push(below)
      }
    }
    return { colour: joints.colour[top]!, leaves }
  }

  /** Claims the path from `low` up to `high`, unless another colour that meets at `high` has part of it. */
  private take(low: number, high: number, taken: Uint8Array): boolean {
    const { parent } = this.topology
    for (let node = low; node !== high; node = parent[node]!) {
      if (!taken[node]) continue
      this.contested.add(high)
      return false
    }
    for (let node = low; node !== high; node = parent[node]!) taken[node] = 1
    return true
  }
}
