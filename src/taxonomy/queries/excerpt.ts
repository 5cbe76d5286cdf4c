import { idArguments, type List } from '../../io/lists.js'
import { NONE } from '../../tree/topology.js'
import { resolveAll, type ResolveOptions } from '../lineages.js'
import { memorySource, type TaxonomySource } from '../source.js'
import type { Taxonomy } from '../taxonomy.js'

export interface Excerpt extends ResolveOptions {
  keep?: List
  remove?: List
  /** The id of the new root. */
  subtree?: string
  collapse?: boolean
}

/** A part of a source, with the synonyms and retired ids that an export carries. */
export async function excerptOf(source: TaxonomySource, excerpt: Excerpt): Promise<Taxonomy> {
  const whole = await source.whole()
  const currentIds = async (list: List, options: ResolveOptions = excerpt): Promise<string[]> => {
    const { nodes } = await resolveAll(memorySource(whole), list, options)
    return nodes.filter((node) => node !== NONE).map((node) => whole.idOf(node))
  }
  const keep = excerpt.keep && (await currentIds(excerpt.keep))
  const remove = excerpt.remove && (await currentIds(excerpt.remove))
  const [top] = excerpt.subtree === undefined ? [] : await currentIds([idArguments([excerpt.subtree])], {})

  let taxonomy = keep || remove ? whole.prune({ keep, remove }) : whole
  if (top !== undefined) taxonomy = taxonomy.subtree(top)
  return excerpt.collapse ? taxonomy.collapse(keep?.filter((id) => taxonomy.has(id))) : taxonomy
}
