import { compareText } from '../../io/compare.js'
import type { List } from '../../io/lists.js'
import { silent, type Reporting } from '../../io/reporter.js'
import { counted, listed, quoted } from '../../io/wording.js'
import { NONE } from '../../tree/topology.js'
import type { TaxonomySource } from '../source.js'
import type { Taxonomy } from '../taxonomy.js'

export interface NamedTaxon {
  id: string
  name: string
  rank: string
}

export interface NameResult {
  input: string
  /** Absent if no taxon bears the name. */
  taxon?: NamedTaxon
}

/** One result for each name, synonyms included. A homonym draws a warning with its candidates. */
export async function lookUpNames(
  source: TaxonomySource,
  list: List,
  { reporter = silent }: Reporting = {},
): Promise<NameResult[]> {
  const asked: { input: string; file?: string; line?: number }[] = []
  for await (const { items, file, lines } of list)
    items.forEach((input, at) => asked.push({ input, file, line: lines?.[at] }))
  const matches = await source.lookUpNames(asked.map(({ input }) => input))
  const taxonomy = await source.lineages([...matches.values()].flat().map(({ id }) => id))

  const results = asked.map(({ input, ...place }): NameResult => {
    const nodes = matches
      .get(input)!
      .map(({ id }) => taxonomy.index.find(id))
      .filter((node) => node !== NONE)
    if (nodes.length > 1) {
      const candidates = nodes.map((node) => candidate(taxonomy, node))
      reporter.warn(
        `${quoted(input)} names ${nodes.length} taxa, and the first is taken: ${listed(candidates)}`,
        place,
      )
    }
    return { input, taxon: nodes.length > 0 ? described(taxonomy, nodes[0]!) : undefined }
  })
  const unmatched = results.filter(({ taxon }) => !taxon).map(({ input }) => quoted(input))
  if (unmatched.length > 0)
    reporter.warn(
      `${counted(unmatched.length, 'name')} not in ${taxonomy.data.origin}: ${listed(unmatched)}`,
      { file: asked[0]?.file },
    )
  return results
}

/** Each taxon if it is a species, and else the species below it through ordered ranks, less those with `sp.`. By name. */
export async function speciesOf(source: TaxonomySource, ids: readonly string[]): Promise<NamedTaxon[]> {
  const taxonomy = await source.subtrees(ids)
  const { topology, rankOrder } = taxonomy.data
  const isSpecies = taxonomy.hasRank('species')
  const found = new Set<number>()
  for (const top of ids.map((id) => taxonomy.nodeOf(id))) {
    if (isSpecies(top)) found.add(top)
    for (let node = top + 1; !isSpecies(top) && node < topology.end(top);) {
      if (isSpecies(node) && !taxonomy.nameOf(node).includes('sp.')) found.add(node)
      const descends = !isSpecies(node) && rankOrder.levelOf(taxonomy.rankOf(node)) !== undefined
      node = descends ? node + 1 : topology.end(node)
    }
  }
  return [...found]
    .map((node) => described(taxonomy, node))
    .sort((a, b) => compareText(a.name, b.name) || compareText(a.id, b.id))
}

function described(taxonomy: Taxonomy, node: number): NamedTaxon {
  return { id: taxonomy.idOf(node), name: taxonomy.nameOf(node), rank: taxonomy.rankOf(node) }
}

function candidate(taxonomy: Taxonomy, node: number): string {
  const { id, name, rank } = described(taxonomy, node)
  const within = node === 0 ? '' : ` in ${taxonomy.nameOf(taxonomy.topology.parent[node]!)}`
  return `${id} (the ${rank} ${name}${within})`
}
