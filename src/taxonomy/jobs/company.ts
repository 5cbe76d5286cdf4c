import type { List } from '../../io/lists.js'
import { silent, type Reporting } from '../../io/reporter.js'
import { NONE } from '../../tree/topology.js'
import { resolveAll } from '../lineages.js'
import type { TaxonomySource } from '../source.js'
import type { Taxonomy } from '../taxonomy.js'

/**
 * For each id, species that would keep it from being its parent's only child in a taxtable.
 * With `single` there is one at most; else enough that they are not lonely themselves.
 */
export async function findCompany(
  source: TaxonomySource,
  list: List,
  { single = false, reporter = silent }: Reporting & { single?: boolean },
): Promise<string[][]> {
  const asked = await resolveAll(source, list, { reporter })
  const idsOf = (nodes: number[]): string[] => nodes.map((node) => asked.taxonomy.idOf(node))
  const parents = asked.nodes.filter((node) => node > 0).map((node) => asked.taxonomy.topology.parent[node]!)
  const taxonomy = await source.subtrees([...idsOf(parents), ...asked.ids])
  const speciesUnder = speciesFinder(taxonomy, single ? 1 : 2)
  const { topology } = taxonomy
  return idsOf(asked.nodes.filter((node) => node !== NONE)).map((id) => {
    const node = taxonomy.nodeOf(id)
    const siblings = node === 0 ? [] : topology.children(topology.parent[node]!)
    for (const sibling of siblings) {
      const species =
        sibling !== node && taxonomy.rankOf(sibling) === taxonomy.rankOf(node) ? speciesUnder(sibling) : []
      if (species.length > 0) return species.map((found) => taxonomy.idOf(found))
    }
    reporter.warn(`${id} (${taxonomy.nameOf(node)}) has no sibling of its rank that is or holds a species`)
    return []
  })
}

/** Descends through the first few children of lower rank, passing over those that lead to no species. */
function speciesFinder(taxonomy: Taxonomy, breadth: number): (top: number) => number[] {
  const { topology, rankOrder } = taxonomy.data
  const isSpecies = taxonomy.hasRank('species')
  const descends = (child: number, parent: number): boolean => {
    const [rank, above] = [taxonomy.rankOf(child), taxonomy.rankOf(parent)]
    return rankOrder.levelOf(above) === undefined
      ? rankOrder.levelOf(rank) !== undefined
      : rankOrder.isBelow(rank, above)
  }
  return (top) => {
    const leadsToSpecies = new Uint8Array(topology.size[top]!)
    for (let node = topology.end(top) - 1; node > top; node--) {
      const parent = topology.parent[node]!
      if (isSpecies(node)) leadsToSpecies[node - top] = 1
      if (leadsToSpecies[node - top] && descends(node, parent)) leadsToSpecies[parent - top] = 1
    }
    const species: number[] = []
    const pending = [top]
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      const parent = node
      if (isSpecies(node)) species.push(node)
      else
        pending.push(
          ...topology
            .children(node)
            .filter((child) => leadsToSpecies[child - top] && descends(child, parent))
            .slice(0, breadth)
            .reverse(),
        )
    }
    return species
  }
}
