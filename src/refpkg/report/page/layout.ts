import { NONE, Topology } from '../../../tree/topology.js'
import type { PageData } from '../page-data.js'

/** A phylogram, in rows down and in branch length across. Arrays run by node. */
export class Layout {
  readonly topology: Topology
  readonly labels: readonly string[]
  /** The node of each row. */
  readonly leaves: number[]
  readonly hasLengths: boolean
  readonly x: Float64Array
  /** The greatest `x` in the subtree. */
  readonly reach: Float64Array
  /** A leaf's is the middle of its row. */
  readonly y: Float64Array
  readonly firstRow: Int32Array
  readonly lastRow: Int32Array

  constructor({ parent, lengths, labels }: NonNullable<PageData['tree']>, useLengths = true) {
    const topology = (this.topology = new Topology(Int32Array.from(parent)))
    const { count } = topology
    this.labels = labels
    this.leaves = topology.leaves()
    this.hasLengths = useLengths && lengths.some((length, node) => node > 0 && length > 0)
    this.x = new Float64Array(count)
    for (let node = 1; node < count; node++) {
      this.x[node] = this.x[parent[node]!]! + (this.hasLengths ? Math.max(0, lengths[node]!) : 1)
    }

    const reach = (this.reach = this.x.slice())
    const y = (this.y = new Float64Array(count))
    const firstRow = (this.firstRow = new Int32Array(count))
    const lastRow = (this.lastRow = new Int32Array(count))
    const lastChild = new Int32Array(count).fill(NONE)
    for (let node = count - 1, row = this.leaves.length; node >= 0; node--) {
      if (topology.isLeaf(node)) {
        lastRow[node] = --row
        y[node] = row + 0.5
      } else {
        lastRow[node] = lastRow[lastChild[node]!]!
        y[node] = (y[node + 1]! + y[lastChild[node]!]!) / 2
      }
      firstRow[node] = row
      const above = parent[node]!
      if (above === NONE) continue
      if (lastChild[above] === NONE) lastChild[above] = node
      reach[above] = Math.max(reach[above]!, reach[node]!)
    }
  }

  get rows(): number {
    return this.leaves.length
  }

  nameOf(row: number): string {
    return this.labels[this.leaves[row]!] || '(no name)'
  }
}
