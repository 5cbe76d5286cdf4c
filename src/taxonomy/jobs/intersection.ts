import { compareText } from '../../io/compare.js'
import { NONE } from '../../tree/topology.js'
import type { Taxonomy } from '../taxonomy.js'

export interface Intersection {
  id: string
  /** The ranks at which the taxon, or an ancestor of it, is in the other taxonomy, lowest first. */
  ranks: string[]
}

/** Where the lineage of each taxon meets another taxonomy, at the given ranks. By id. */
export function intersect(taxonomy: Taxonomy, other: Taxonomy, ranks: readonly string[]): Intersection[] {
  const tests = ranks.map((rank) => ({ rank, matches: taxonomy.hasRank(rank) }))
  const found: Intersection[] = []
  taxonomy.topology.parent.forEach((parent, node) => {
    const id = taxonomy.idOf(node)
    const above = parent === NONE ? [] : found[parent]!.ranks
    const rank = other.index.find(id) === NONE ? undefined : tests.find(({ matches }) => matches(node))?.rank
    found.push({ id, ranks: rank === undefined ? above : [...new Set([rank, ...above])] })
  })
  return found.sort((a, b) => compareText(a.id, b.id))
}
