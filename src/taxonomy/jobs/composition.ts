import { compareText } from '../../io/compare.js'
import { NONE } from '../../tree/topology.js'
import type { Taxonomy } from '../taxonomy.js'

export const UNCLASSIFIED = '<unclassified at this rank>'

export interface Tally {
  name: string
  /** Blank for the sequences that have no taxon at the rank. */
  id: string
  count: number
}

/** Counts sequences, given as their nodes or NONE, by their taxon at a rank or else by their own. */
export function composition(taxonomy: Taxonomy, nodes: Iterable<number>, rank?: string): Tally[] {
  const groupOf = rank === undefined ? (node: number) => node : taxonomy.ancestorAt(rank)
  const counts = new Map<number, number>()
  for (const node of nodes) {
    const group = groupOf(node)
    counts.set(group, (counts.get(group) ?? 0) + 1)
  }
  return [...counts]
    .map(([node, count]) =>
      node === NONE
        ? { name: UNCLASSIFIED, id: '', count }
        : { name: taxonomy.nameOf(node), id: taxonomy.idOf(node), count },
    )
    .sort((a, b) => compareText(a.name, b.name) || compareText(a.id, b.id))
}
