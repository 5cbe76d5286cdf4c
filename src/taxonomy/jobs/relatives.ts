import { compareText } from '../../io/compare.js'
import { NONE } from '../../tree/topology.js'
import type { Resolved } from '../lineages.js'

/** Queried id, tax_id, parent_id, rank and name of each ancestor: by queried id, and root first. */
export function* ancestorRows({ taxonomy, nodes }: Resolved): Generator<string[]> {
  const queried = [...new Set(nodes)].filter((node) => node !== NONE)
  for (const node of queried.sort((a, b) => compareText(taxonomy.idOf(a), taxonomy.idOf(b)))) {
    let parentId = ''
    for (const at of taxonomy.topology.lineage(node)) {
      yield [taxonomy.idOf(node), taxonomy.idOf(at), parentId, taxonomy.rankOf(at), taxonomy.nameOf(at)]
      parentId = taxonomy.idOf(at)
    }
  }
}

/** The taxa and all below them, each once, in preorder. */
export function* descendantIds({ taxonomy, nodes }: Resolved): Generator<string> {
  let next = 0
  for (const top of nodes.filter((node) => node !== NONE).sort((a, b) => a - b)) {
    for (next = Math.max(next, top); next < taxonomy.topology.end(top); next++) yield taxonomy.idOf(next)
  }
}
