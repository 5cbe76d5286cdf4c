import type { RankOrder } from '../taxonomy/ranks.js'
import { Taxonomy, type TaxonomyData } from '../taxonomy/taxonomy.js'
import type { Details } from './details.js'
import type { Tree } from './tree.js'

/** A taxonomy that reads none of a packed tree's columns, and no field, until it is used. */
export function lazyTaxonomy(
  tree: Tree,
  { origin, date, rankOrder }: Pick<TaxonomyData, 'origin' | 'date' | 'rankOrder'>,
  details: Details,
): Taxonomy {
  let fields: TaxonomyData['fields'] | undefined
  let covering: RankOrder | undefined
  const taxonomy: Taxonomy = new Taxonomy({
    origin,
    date,
    synonyms: details.synonyms,
    retired: details.retired,
    get topology() {
      return tree.topology
    },
    get ids() {
      return tree.ids
    },
    get names() {
      return tree.names
    },
    get ranks() {
      return tree.ranks
    },
    get listedOrder() {
      return tree.listedOrder
    },
    get index() {
      return tree.index
    },
    get rankOrder() {
      return (covering ??= rankOrder.covering(tree.topology, tree.ranks))
    },
    get fields() {
      return (fields ??= details.readFields(taxonomy.index, taxonomy.size))
    },
  })
  return taxonomy
}
