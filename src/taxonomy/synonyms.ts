import { NONE } from '../tree/topology.js'
import type { Synonym, Taxonomy } from './taxonomy.js'

/** The other names of each node. Those of taxa that are not in the tree are left out. */
export function synonymsByNode(taxonomy: Taxonomy): (node: number) => readonly Synonym[] {
  const byNode = new Map<number, Synonym[]>()
  for (const synonym of taxonomy.data.synonyms) {
    const node = taxonomy.index.find(synonym.id)
    if (node !== NONE && !byNode.get(node)?.push(synonym)) byNode.set(node, [synonym])
  }
  return (node) => byNode.get(node) ?? []
}
