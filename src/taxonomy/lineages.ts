import type { List, ListBatch } from '../io/lists.js'
import type { Reporting } from '../io/reporter.js'
import { RefpkgError } from '../io/errors.js'
import { NONE } from '../tree/topology.js'
import { selectLineages } from './select.js'
import type { TaxonomySource } from './source.js'
import type { Taxonomy } from './taxonomy.js'
import { UnknownIds, type UnknownAction } from './unknown-ids.js'

export interface ResolveOptions extends Reporting {
  action?: UnknownAction
  /** What to suggest when an id is unknown. */
  hint?: string
}

export interface Resolved {
  taxonomy: Taxonomy
  ids: string[]
  /** The node of each id; NONE for a blank one, or under `warn` for an unknown one. */
  nodes: number[]
}

/** Resolves a whole list at once, so that one message can name all the ids that are missing. */
export async function resolveAll(
  source: TaxonomySource,
  list: List,
  options: ResolveOptions & { reach?: 'lineages' | 'subtrees' } = {},
): Promise<Resolved> {
  const batches: ListBatch[] = []
  for await (const batch of list) batches.push(batch)
  const ids = batches.flatMap(({ items }) => items)
  const taxonomy = await source[options.reach ?? 'lineages'](ids)
  const unknown = new UnknownIds(source, options)
  const nodes = batches.flatMap((batch) => Array.from(unknown.nodesOf(taxonomy, batch)))
  await unknown.finish()
  return { taxonomy, ids, nodes }
}

/** The smallest taxonomy that holds these ids: what a taxtable of them shows. */
export async function taxonomyOfIds(
  source: TaxonomySource,
  list: List,
  options: ResolveOptions = {},
): Promise<Taxonomy> {
  const { taxonomy, nodes } = await resolveAll(source, list, options)
  if (nodes.every((node) => node === NONE)) {
    throw new RefpkgError(
      'no-ids',
      `no id of ${taxonomy.data.origin} was given, so there is no taxtable to make`,
    )
  }
  return selectLineages(taxonomy, nodes)
}
