import { compareText } from '../io/compare.js'
import type { Reporter } from '../io/reporter.js'
import { NONE } from '../tree/topology.js'
import { plainName, type Taxonomy } from './taxonomy.js'

export interface NameMatch {
  id: string
  isPrimary: boolean
}

/** The values of one attribute, by taxon id. */
export type AttributeValues = Map<string, (string | number | boolean)[]>

/**
 * Somewhere that taxa can be asked for. A database answers a small question with a small
 * taxonomy, so every answer holds at least what was asked for, and may hold more.
 * Once it has given the same answer twice, that is its whole tree, and it gives no other.
 * Answers are valid until `close`.
 */
export interface TaxonomySource {
  whole(): Promise<Taxonomy>
  /** The lineages of these ids, with what is known of those that are retired. */
  lineages(ids: readonly string[]): Promise<Taxonomy>
  /** Only what it takes to resolve them: the answer's shape, names and ranks may mean nothing. */
  identify(ids: readonly string[]): Promise<Taxonomy>
  /** Their lineages, and everything below them. */
  subtrees(ids: readonly string[]): Promise<Taxonomy>
  /** The taxa that bear each name, with or without NCBI's `<…>` suffix: see `sortMatches`. */
  lookUpNames(names: readonly string[]): Promise<Map<string, NameMatch[]>>
  /** Whether some taxon of the whole source has this rank, under either of its names. */
  usesRank(rank: string): Promise<boolean>
  /** Undefined if there is no such attribute. Only databases have any. */
  attribute(name: string): Promise<AttributeValues | undefined>
  close(): Promise<void>
}

export function memorySource(taxonomy: Taxonomy): TaxonomySource {
  const whole = (): Promise<Taxonomy> => Promise.resolve(taxonomy)
  return {
    whole,
    lineages: whole,
    identify: whole,
    subtrees: whole,
    lookUpNames: (names) => Promise.resolve(matchNames(taxonomy, names)),
    usesRank: (rank) => Promise.resolve(usesRank(taxonomy, rank)),
    attribute: () => Promise.resolve(undefined),
    close: () => Promise.resolve(),
  }
}

export function usesRank(taxonomy: Taxonomy, rank: string): boolean {
  const matches = taxonomy.hasRank(rank)
  return taxonomy.data.ranks.codes.some((_, node) => matches(node))
}

export function matchNames(taxonomy: Taxonomy, names: readonly string[]): Map<string, NameMatch[]> {
  const found = new Map<string, NameMatch[]>(names.map((name) => [name, []]))
  const record = (name: string, node: number, isPrimary: boolean): void => {
    const plain = plainName(name)
    found.get(name)?.push({ id: taxonomy.idOf(node), isPrimary })
    if (plain !== name) found.get(plain)?.push({ id: taxonomy.idOf(node), isPrimary })
  }
  for (let node = 0; node < taxonomy.size; node++) record(taxonomy.nameOf(node), node, true)
  for (const { id, name } of taxonomy.data.synonyms) {
    const node = taxonomy.index.find(id)
    if (node !== NONE) record(name, node, false)
  }
  return sortMatches(found)
}

/** One match for each taxon. Those whose primary name it is come first, and then they go by id. */
export function sortMatches(found: Map<string, NameMatch[]>): Map<string, NameMatch[]> {
  for (const [name, matches] of found) {
    matches.sort(
      (a, b) =>
        Number(b.isPrimary) - Number(a.isPrimary) || a.id.length - b.id.length || compareText(a.id, b.id),
    )
    const seen = new Set<string>()
    found.set(
      name,
      matches.filter(({ id }) => !seen.has(id) && seen.add(id)),
    )
  }
  return found
}

export async function warnOfAbsentRanks(
  source: TaxonomySource,
  ranks: Iterable<string>,
  reporter: Reporter,
): Promise<void> {
  for (const rank of new Set(ranks)) {
    if (!(await source.usesRank(rank))) reporter.warn(`no taxon has the rank ${rank}`)
  }
}
