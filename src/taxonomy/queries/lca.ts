import type { List } from '../../io/lists.js'
import type { Sink } from '../../io/sink.js'
import { LF } from '../../io/text.js'
import { JsonArray } from '../../io/tsv.js'
import { NONE, type Topology } from '../../tree/topology.js'
import type { TaxonomySource } from '../source.js'
import { answerInBatches, summaryOf, type QueryOptions } from './answer.js'
import { CellWriter } from './cell-writer.js'

/** One id for each line of ids. It is blank if any is unknown, since the rest would give another answer. */
export async function writeLcaRows(
  source: TaxonomySource,
  list: List,
  sink: Sink,
  query: QueryOptions = {},
): Promise<void> {
  const json = query.json ? new JsonArray(sink) : undefined
  const out = new CellWriter(sink)
  await answerInBatches(source, list, query, (taxonomy, nodes, batch) => {
    const { lines } = batch
    const { topology, ids } = taxonomy.data
    for (let start = 0, end = 1; start < nodes.length; start = end++) {
      let lca = nodes[start]!
      for (; end < nodes.length && lines?.[end] === lines?.[start]; end++) {
        lca = lca === NONE || nodes[end] === NONE ? NONE : bulkLca(topology, lca, nodes[end]!)
      }
      if (json) {
        json.add({ ids: batch.items.slice(start, end), lca: lca === NONE ? null : summaryOf(taxonomy, lca) })
        continue
      }
      if (lca !== NONE) out.cell(ids, lca)
      out.byte(LF)
    }
  })
  out.flush()
  json?.finish()
}

/**
 * `Topology.lca` without its waits for memory. Every node between two lies below their common
 * ancestor, so the climb can start from the roundest number there, whose path is still in the cache.
 */
export function bulkLca({ parent, size }: Topology, a: number, b: number): number {
  if (a === b) return a
  const first = Math.min(a, b)
  const last = Math.max(a, b)
  let node = last & (-1 << (31 - Math.clz32(a ^ b)))
  while (node > first || node + size[node]! <= last) node = parent[node]!
  return node
}
