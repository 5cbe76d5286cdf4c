import { silent, type Reporting } from '../../io/reporter.js'
import { counted } from '../../io/wording.js'
import type { SeqInfo } from '../../taxonomy/seq-info.js'
import type { Taxonomy } from '../../taxonomy/taxonomy.js'
import type { NewickTree } from '../../tree/newick.js'
import { rehang } from '../../tree/rehang.js'
import { NONE, type Topology } from '../../tree/topology.js'
import { largestConvexSubset, type WorkBudget } from '../convex/convex.js'
import { Classification } from './classify.js'

export interface RerootOptions extends Reporting {
  budget?: WorkBudget
}

export interface Rerooting {
  /** The very tree that was given, if the root stays. */
  tree: NewickTree
  moved: boolean
  /** The highest rank that divides the leaves. Absent if none does. */
  rank?: string
  /** The leaves that disagree with the tree at that rank, and so had no say. */
  discordant: string[]
}

/** Roots a tree where its taxonomy divides, as `rppr reroot` does, but with every distance kept. */
export function rerootTree(
  tree: NewickTree,
  taxonomy: Taxonomy,
  seqInfo: SeqInfo,
  { reporter = silent, budget }: RerootOptions = {},
): Rerooting {
  const classification = new Classification(tree, taxonomy, seqInfo).requireComplete()
  const byDepth = classification.taxaByDepth()
  const depth = byDepth.findIndex((taxa) => taxa.length > 1)
  if (depth < 0) {
    reporter.warn('the root stays where it is, as no rank has two taxa among the leaves', {
      file: seqInfo.file,
    })
    return { tree, moved: false, discordant: [] }
  }

  const rank = classification.ranks[depth]!
  const { discarded, slack } = largestConvexSubset(
    tree.topology,
    classification.colours(byDepth[depth]!),
    budget,
  )
  if (slack > 0) {
    reporter.warn(
      `the tree is too mixed at ${rank} for an exact search, so a heuristic chose the root. ` +
        `It set aside ${counted(discarded.length, 'leaf', 'leaves')}, at most ${slack} more than needed`,
    )
  }
  const voters = classification.taxa.slice()
  for (const leaf of discarded) voters[leaf] = NONE
  const rerooted = rehang(tree, findRoot(tree.topology, voters, classification))
  return {
    tree: rerooted,
    moved: rerooted !== tree,
    rank,
    discordant: discarded.map((leaf) => tree.labels[leaf]!),
  }
}

/** The first and last of some taxa in preorder, whose common ancestor is that of them all. */
type Span = readonly [first: number, last: number]

const AFTER_ALL = 2 ** 31 - 1

/** Walks down from the old root for as long as one child alone has the highest common ancestor. */
function findRoot(topology: Topology, taxa: Int32Array, { taxonomy, depths }: Classification): number {
  const first = taxa.map((taxon) => (taxon === NONE ? AFTER_ALL : taxon))
  const last = taxa.slice()
  for (let node = topology.count - 1; node > 0; node--) {
    const parent = topology.parent[node]!
    first[parent] = Math.min(first[parent]!, first[node]!)
    last[parent] = Math.max(last[parent]!, last[node]!)
  }
  const depthOf = ([from, to]: Span): number =>
    to === NONE ? Infinity : depths[taxonomy.topology.lca(from, to)]!

  let outside: Span = [AFTER_ALL, NONE]
  for (let node = 0; ;) {
    const children = topology.children(node)
    const childDepths = children.map((child) => depthOf([first[child]!, last[child]!]))
    const highest = childDepths.reduce((a, b) => Math.min(a, b))
    const [next = NONE, ...tied] = children.filter((_, at) => childDepths[at] === highest)
    if (tied.length > 0 || depthOf(outside) <= highest || topology.isLeaf(next)) return node
    for (const child of children) {
      if (child !== next) outside = [Math.min(outside[0], first[child]!), Math.max(outside[1], last[child]!)]
    }
    node = next
  }
}
