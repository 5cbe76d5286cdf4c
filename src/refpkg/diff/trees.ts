import { createHash } from 'node:crypto'
import type { NewickTree } from '../../tree/newick.js'

/** How two trees differ, on the leaves that both have. */
export interface TreeDifference {
  sharedLeaves: number
  /** `root` is the same unrooted tree, rooted elsewhere. */
  shape: 'same' | 'root' | 'topology'
  /** The Robinson-Foulds distance: the splits that only one of the unrooted trees has. */
  splitsChanged: number
  /** Whether some split that both have has another length. */
  lengthsChanged: boolean
}

/** Summed branch lengths, by the set of leaves that the branches set apart. */
type Branches = Map<number, number>

const TOLERANCE = 1e-9

export function compareTrees(before: NewickTree, after: NewickTree): TreeDifference {
  const inAfter = uniqueLeafNames(after)
  const shared = [...uniqueLeafNames(before)].filter((name) => inAfter.has(name))
  const marks = new Map(shared.map((name) => [name, createHash('md5').update(name).digest()]))
  const [a, b] = [branchesOf(before, marks), branchesOf(after, marks)]
  const splitsChanged = unshared(a.splits, b.splits)
  const lengthsChanged = differInLength(a.splits, b.splits)
  const rootMoved =
    unshared(a.clades, b.clades) > 0 || (!lengthsChanged && differInLength(a.clades, b.clades))
  const shape = splitsChanged > 0 ? 'topology' : rootMoved ? 'root' : 'same'
  return { sharedLeaves: shared.length, shape, splitsChanged, lengthsChanged }
}

/** A set of leaves is known by the XOR of their marks, cut to the 53 bits that a number holds. */
function branchesOf(
  { topology, labels, lengths }: NewickTree,
  marks: ReadonlyMap<string, Buffer>,
): { clades: Branches; splits: Branches } {
  const { count, parent } = topology
  const [high, low, leaves] = [new Uint32Array(count), new Uint32Array(count), new Int32Array(count)]
  for (let node = count - 1; node >= 0; node--) {
    const mark = topology.isLeaf(node) ? marks.get(labels[node]!) : undefined
    if (mark) [high[node], low[node], leaves[node]] = [mark.readUInt32LE(0) >>> 11, mark.readUInt32LE(4), 1]
    if (node === 0) break
    high[parent[node]!]! ^= high[node]!
    low[parent[node]!]! ^= low[node]!
    leaves[parent[node]!]! += leaves[node]!
  }
  const clades: Branches = new Map()
  const splits: Branches = new Map()
  const identity = (upper: number, lower: number): number => upper * 2 ** 32 + (lower >>> 0)
  for (let node = 1; node < count; node++) {
    if (leaves[node] === 0 || leaves[node] === marks.size) continue
    const clade = identity(high[node]!, low[node]!)
    const split = Math.min(clade, identity(high[0]! ^ high[node]!, low[0]! ^ low[node]!))
    clades.set(clade, (clades.get(clade) ?? 0) + Number(lengths[node]))
    splits.set(split, (splits.get(split) ?? 0) + Number(lengths[node]))
  }
  return { clades, splits }
}

function uniqueLeafNames({ topology, labels }: NewickTree): Set<string> {
  const [names, repeated] = [new Set<string>(), new Set<string>()]
  for (const leaf of topology.leaves()) (names.has(labels[leaf]!) ? repeated : names).add(labels[leaf]!)
  for (const name of repeated) names.delete(name)
  return names
}

function unshared(a: Branches, b: Branches): number {
  return a.size + b.size - 2 * [...a.keys()].filter((key) => b.has(key)).length
}

function differInLength(a: Branches, b: Branches): boolean {
  return [...a].some(
    ([key, length]) => Math.abs((b.get(key) ?? length) - length) > TOLERANCE * Math.max(1, length),
  )
}
