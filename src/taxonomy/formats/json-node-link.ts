import { RefpkgError } from '../../io/errors.js'
import { inputName, type Input } from '../../io/input.js'
import type { Reporting } from '../../io/reporter.js'
import type { Sink } from '../../io/sink.js'
import { TaxonomyBuilder, type TaxonRecord } from '../builder.js'
import { jsonMembers, JsonShape, readJson } from '../parsing/json-nodes.js'
import { RankOrder } from '../ranks.js'
import type { Taxonomy } from '../taxonomy.js'

type Link = [source: TaxonRecord, target: TaxonRecord]

/** Reads `nodes` and `links`, as onecodex/taxonomy, NetworkX and D3 write them. */
export async function readJsonNodeLink(input: Input, options: Reporting = {}): Promise<Taxonomy> {
  const file = inputName(input)
  const shape = new JsonShape(file)
  const graph = shape.object(await readJson(input, options), () => 'the document')
  const objects = (key: string): Record<string, unknown>[] =>
    shape.array(graph[key], () => `"${key}"`).map((value, at) => shape.object(value, () => `${key}[${at}]`))
  const nodes = objects('nodes')
  const taxa = nodes.map((node, at) => shape.taxon(node, () => `nodes[${at}]`))
  const ends = objects('edges' in graph ? 'edges' : 'links').map(({ source, target }) => [source, target])

  // A link names its ends by id, or else by their places in the list of nodes.
  const numericIds = new Set(nodes.map(({ id }) => id).filter((id) => typeof id === 'number'))
  const allEnds = (test: (end: number) => boolean): boolean =>
    ends.every((pair) => pair.every((end) => typeof end === 'number' && test(end)))
  const byPlace = allEnds((end) => end in taxa) && !allEnds((end) => numericIds.has(end))
  const byId = new Map(byPlace ? [] : taxa.map((taxon) => [taxon.id, taxon]))
  const links = ends.map((pair, at) =>
    pair.map((end) => {
      if (byPlace) return taxa[end as number]
      const written = shape.text(end, () => `an end of link ${at}`)
      const taxon = byId.get(written)
      if (taxon) return taxon
      throw new RefpkgError('orphan', `link ${at} leads to ${written || 'nothing'}, which is not a node`, {
        file,
      })
    }),
  ) as Link[]

  for (const [child, parent] of childrenFirst(links.filter(([source, target]) => source !== target))) {
    if (child.parent !== undefined && child.parent !== parent.id) {
      const reason = `${child.id} has two parents, ${child.parent} and ${parent.id}`
      throw new RefpkgError('several-parents', reason, { file })
    }
    child.parent = parent.id
  }
  const builder = new TaxonomyBuilder(file)
  for (const taxon of taxa) builder.add(taxon)
  return builder.build()
}

/** Links may point up or down. A child has one parent, and where that leaves it open the ranks decide. */
function childrenFirst(links: Link[]): Link[] {
  const distinct = (end: 0 | 1): number => new Set(links.map((link) => link[end])).size
  const descending = (from: 0 | 1): number =>
    links.filter((link) => RankOrder.standard.isBelow(link[1 - from]!.rank ?? '', link[from].rank ?? ''))
      .length
  const pointsDown = (distinct(1) - distinct(0) || descending(0) - descending(1)) > 0
  return pointsDown ? links.map(([source, target]) => [target, source]) : links
}

/** As onecodex/taxonomy writes it: each link leads from a child's place to its parent's. */
export function writeJsonNodeLink(taxonomy: Taxonomy, sink: Sink): void {
  const { count, parent } = taxonomy.topology
  sink.write('{"directed":true,"multigraph":false,"graph":{},"nodes":[')
  for (let node = 0; node < count; node++)
    sink.write(`${node > 0 ? ',' : ''}\n{${jsonMembers(taxonomy, node)}}`)
  sink.write('\n],"links":[')
  for (let node = 1; node < count; node++) {
    sink.write(`${node > 1 ? ',' : ''}\n{"source":${node},"target":${parent[node]}}`)
  }
  sink.write('\n]}\n')
}
