// The edits of an immutable taxonomy. Each lists the taxa anew, so `assemble` checks the result.
import { RefpkgError } from '../io/errors.js'
import { TaxonomyBuilder, type TaxonRecord } from './builder.js'
import { refuseRoot } from './prune.js'
import { NO_RANK, normalRank, ROOT_RANK } from './ranks.js'
import { RetiredLists } from './retired.js'
import { selectNodes } from './select.js'
import type { Taxon, Taxonomy } from './taxonomy.js'

export type TaxonChange = Partial<Pick<Taxon, 'name' | 'rank' | 'length'>>

/** Only the id is needed, and the parent of all but a root. */
export type NewTaxon = Pick<Taxon, 'id'> & Partial<Taxon>

/** Joins taxa that come in any order. */
export function taxonomyOf(taxa: Iterable<NewTaxon>): Taxonomy {
  const builder = new TaxonomyBuilder('the taxonomy')
  for (const { rank = '', ...taxon } of taxa) builder.add({ ...taxon, rank: normalRank(rank) })
  return builder.build()
}

export function mapped(taxonomy: Taxonomy, change: (taxon: Taxon) => TaxonChange | undefined): Taxonomy {
  const builder = copyOf(taxonomy, (taxon) => {
    const { name = taxon.name, rank = taxon.rank, length = taxon.length } = change({ ...taxon }) ?? {}
    return { ...taxon, name, rank: normalRank(rank), length }
  })
  return builder.build(taxonomy.data)
}

export function added(taxonomy: Taxonomy, taxa: readonly NewTaxon[]): Taxonomy {
  const builder = copyOf(taxonomy)
  const fresh = new Set(taxa.map(({ id }) => id))
  for (const { parent: given = '', rank = '', ...taxon } of taxa) {
    const parent = !fresh.has(given) && taxonomy.has(given) ? taxonomy.taxon(given).id : given
    builder.add({ ...taxon, parent, rank: normalRank(rank) })
  }
  return builder.build(taxonomy.data)
}

export function moved(taxonomy: Taxonomy, node: number, parent: number): Taxonomy {
  refuseRoot(taxonomy, node, 'moved')
  const [id, parentId] = [taxonomy.idOf(node), taxonomy.idOf(parent)]
  if (taxonomy.topology.contains(node, parent)) {
    throw new RefpkgError('cycle', `${id} cannot move below ${parentId}, which is in its own subtree`)
  }
  return copyOf(taxonomy, (taxon) => (taxon.id === id ? { ...taxon, parent: parentId } : taxon)).build(
    taxonomy.data,
  )
}

export function removed(taxonomy: Taxonomy, node: number): Taxonomy {
  refuseRoot(taxonomy, node, 'removed')
  return selectNodes(taxonomy, (other) => other !== node)
}

export function grafted(stock: Taxonomy, parent: number, branch: Taxonomy): Taxonomy {
  const builder = copyOf(stock)
  const { root } = branch
  builder.addNode(branch, 0, {
    ...root,
    parent: stock.idOf(parent),
    rank: root.rank === ROOT_RANK ? NO_RANK : root.rank,
  })
  for (let node = 1; node < branch.size; node++) builder.addNode(branch, node)
  const [ours, theirs] = [stock.data, branch.data]
  // Each may still list the synonyms of taxa that it has lost, and that the other now brings.
  const synonyms = [stock, branch].flatMap((part) => [...part.data.synonyms].filter(({ id }) => part.has(id)))
  return builder.build({
    date: ours.date,
    rankOrder: ours.rankOrder.including(theirs.rankOrder),
    synonyms,
    retired: new RetiredLists(
      [...theirs.retired.merged(), ...ours.retired.merged()],
      [...theirs.retired.deleted(), ...ours.retired.deleted()],
    ),
    assignments:
      (ours.assignments ?? theirs.assignments) &&
      new Map([...(ours.assignments ?? []), ...(theirs.assignments ?? [])]),
  })
}

function copyOf(taxonomy: Taxonomy, edit = (taxon: Taxon): TaxonRecord => taxon): TaxonomyBuilder {
  const builder = new TaxonomyBuilder(taxonomy.data.origin)
  for (let node = 0; node < taxonomy.size; node++)
    builder.addNode(taxonomy, node, edit(taxonomy.taxonOf(node)))
  return builder
}
