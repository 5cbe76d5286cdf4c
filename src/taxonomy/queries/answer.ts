import { itemAt, type List, type ListBatch } from '../../io/lists.js'
import { NONE } from '../../tree/topology.js'
import type { ResolveOptions } from '../lineages.js'
import type { TaxonomySource } from '../source.js'
import type { Taxon, Taxonomy } from '../taxonomy.js'
import { UnknownIds } from '../unknown-ids.js'

export interface QueryOptions extends ResolveOptions {
  json?: boolean
}

/** Gives `answer` each batch of ids with its nodes, so that a list of any length streams. */
export async function answerInBatches(
  source: TaxonomySource,
  list: List,
  options: ResolveOptions,
  answer: (taxonomy: Taxonomy, nodes: Int32Array, batch: ListBatch) => void,
): Promise<void> {
  const unknown = new UnknownIds(source, options)
  let taxonomy: Taxonomy | undefined
  // Once we have the whole tree, the source need only hear of the ids that may be retired.
  let isWhole = false
  for await (const batch of list) {
    if ((batch.numbers ?? batch.items).length === 0) continue
    const current = isWhole ? taxonomy!.index.findAll(batch) : undefined
    const answered = await source.lineages(current ? notFound(batch, current) : batch.items)
    isWhole = answered === taxonomy
    taxonomy = answered
    answer(taxonomy, await unknown.resolve(taxonomy, batch, current), batch)
  }
  await unknown.finish()
}

function notFound(batch: ListBatch, nodes: Int32Array): string[] {
  const ids: string[] = []
  for (let at = nodes.indexOf(NONE); at >= 0; at = nodes.indexOf(NONE, at + 1)) ids.push(itemAt(batch, at))
  return ids
}

export function summaryOf(taxonomy: Taxonomy, node: number): Pick<Taxon, 'id' | 'name' | 'rank'> {
  return { id: taxonomy.idOf(node), name: taxonomy.labelOf(node), rank: taxonomy.rankOf(node) }
}
