import { compareText } from '../../io/compare.js'
import type { Taxonomy } from '../taxonomy.js'

/** The nodes that are their parent's only child, by name. */
export function lonelyNodes(taxonomy: Taxonomy): number[] {
  const { parent, size } = taxonomy.topology
  const lonely: { node: number; name: string }[] = []
  for (let node = 1; node < parent.length; node++) {
    if (size[parent[node]!] === size[node]! + 1) lonely.push({ node, name: taxonomy.nameOf(node) })
  }
  lonely.sort(
    (a, b) => compareText(a.name, b.name) || compareText(taxonomy.idOf(a.node), taxonomy.idOf(b.node)),
  )
  return lonely.map(({ node }) => node)
}
