import { createHash } from 'node:crypto'
import type { NewickTree } from './newick.js'

/** rppr prints six digits. */
const RELATIVE_TOLERANCE = 2e-5

/**
 * The length of each edge of the unrooted tree, by a fingerprint of how it divides the leaves.
 * Edges in a row, such as the two at a bifurcating root, count as one.
 */
export function splitLengths({ topology, labels, lengths }: NewickTree): Map<bigint, number> {
  const sums = new BigUint64Array(topology.count)
  for (let node = topology.count - 1; node >= 0; node--) {
    if (topology.isLeaf(node)) sums[node] = createHash('md5').update(labels[node]!).digest().readBigUInt64LE()
    if (node > 0) sums[topology.parent[node]!]! += sums[node]!
  }
  const splits = new Map<bigint, number>()
  for (let node = 1; node < topology.count; node++) {
    const [below, above] = [sums[node]!, BigInt.asUintN(64, sums[0]! - sums[node]!)]
    if (above === 0n) continue
    const key = below < above ? below : above
    splits.set(key, (splits.get(key) ?? 0) + Number(lengths[node]))
  }
  return splits
}

/** How many edges differ in length between two rootings. Undefined if they are not of one tree. */
export function changedEdges(a: NewickTree, b: NewickTree): number | undefined {
  const [before, after] = [splitLengths(a), splitLengths(b)]
  if (before.size !== after.size) return undefined
  let changed = 0
  for (const [split, length] of before) {
    const now = after.get(split)
    if (now === undefined) return undefined
    if (Math.abs(now - length) > RELATIVE_TOLERANCE * Math.abs(length)) changed++
  }
  return changed
}
