import { RefpkgError } from '../../io/errors.js'
import { listed, quoted } from '../../io/wording.js'
import { parseStep } from '../parsing/lineage-strings.js'
import type { TaxonomySource } from '../source.js'

/**
 * The id of the one taxon that a name means. A primary name outranks a synonym, a prefix such as
 * `g__` picks a rank, and a name that repeats down one lineage means the highest of those taxa.
 */
export async function idOfName(source: TaxonomySource, written: string): Promise<string> {
  const { name, rank } = parseStep(written)
  const found = await source.lookUpNames([written, name])
  const isLiteral = found.get(written)!.length > 0
  const matches = found.get(isLiteral ? written : name)!
  const taxonomy = await source.lineages(matches.map(({ id }) => id))
  const fits = isLiteral || rank === undefined ? () => true : taxonomy.hasRank(rank)
  const fitting = matches.filter(({ id }) => fits(taxonomy.nodeOf(id)))
  const nodes = fitting
    .filter(({ isPrimary }) => isPrimary === fitting[0]!.isPrimary)
    .map(({ id }) => taxonomy.nodeOf(id))
    .sort((a, b) => a - b)
  const [top] = nodes
  if (top === undefined) {
    throw new RefpkgError('unknown-name', `no taxon of ${taxonomy.data.origin} is called ${quoted(written)}`)
  }
  const { topology } = taxonomy
  if (nodes.every((node) => topology.contains(top, node))) return taxonomy.idOf(top)
  const candidates = nodes.map(
    (node) =>
      `${taxonomy.idOf(node)} (${taxonomy.rankOf(node)} in ${taxonomy.labelOf(topology.parent[node]!)})`,
  )
  throw new RefpkgError('ambiguous-name', `${quoted(written)} could be ${listed(candidates)}`, {
    hint: 'Give the id of the one that you mean.',
  })
}
