// What `validate` checks. The rules for seven ranks are those that gtdblib documents.
import { counted, listed, quoted } from '../../io/wording.js'
import { NONE } from '../../tree/topology.js'
import { prefixOf, SEVEN_RANKS, type LineageStep } from '../parsing/lineage-strings.js'
import { GENERATED_ROOT_ID } from '../parsing/path-ids.js'
import { NO_RANK, ROOT_RANK } from '../ranks.js'
import type { Taxonomy } from '../taxonomy.js'

type Faults = Generator<[node: number, message: string]>
type RuleTable = Record<string, ['error' | 'warning', (taxonomy: Taxonomy) => Faults]>

export const EVERY_TAXONOMY: RuleTable = { 'rank-order': ['error', ranksOutOfOrder] }
export const SEVEN_RANK_TAXONOMIES: RuleTable = {
  'missing-rank': ['error', skippedRanks],
  'several-parents': ['error', namesWithSeveralParents],
  'bad-binomial': ['error', badBinomials],
  'duplicate-name': ['warning', namesAtSeveralRanks],
  capitals: ['warning', wrongCapitals],
}

/** Whether it was made from lineage strings, and has no ranks but theirs. */
export function hasSevenRanks(taxonomy: Taxonomy): boolean {
  const ranks = [...taxonomy.ranksInUse].filter((rank) => rank !== ROOT_RANK && rank !== NO_RANK)
  return (
    taxonomy.idOf(0) === GENERATED_ROOT_ID &&
    ranks.length > 0 &&
    ranks.every((rank) => placeOf(rank) !== NONE)
  )
}

export function faultOfString(steps: readonly LineageStep[]): { code: string; message: string } | undefined {
  const isWhole = steps.length === SEVEN_RANKS.length
  const at = steps.findIndex(({ rank }, place) =>
    isWhole ? placeOf(rank) !== place : placeOf(rank) === NONE,
  )
  if (at >= 0) {
    const { name, rank } = steps[at]!
    const expected = isWhole ? prefixOf(SEVEN_RANKS[at]!) : `one of ${SEVEN_RANKS.map(prefixOf).join(' ')}`
    return {
      code: 'bad-prefix',
      message: `${quoted((rank ? prefixOf(rank) : '') + name)} should begin with ${expected}`,
    }
  }
  return isWhole
    ? undefined
    : { code: 'missing-rank', message: `the lineage has ${counted(steps.length, 'rank')}, not 7` }
}

/** Greengenes calls the first of the seven a kingdom. */
function placeOf(rank = ''): number {
  return rank === 'kingdom' || rank === 'superkingdom' ? 0 : (SEVEN_RANKS as readonly string[]).indexOf(rank)
}

function described(taxonomy: Taxonomy, node: number): string {
  return node === 0 ? 'the root' : `the ${taxonomy.rankOf(node)} ${taxonomy.labelOf(node)}`
}

function* ranksOutOfOrder(taxonomy: Taxonomy): Faults {
  const { topology, rankOrder } = taxonomy.data
  const isOrdered = (node: number): boolean => rankOrder.levelOf(taxonomy.rankOf(node)) !== undefined
  const nearestOrdered = new Int32Array(topology.count)
  for (let node = 1; node < topology.count; node++) {
    const above = nearestOrdered[topology.parent[node]!]!
    nearestOrdered[node] = isOrdered(node) ? node : above
    if (
      isOrdered(node) &&
      isOrdered(above) &&
      !rankOrder.isBelow(taxonomy.rankOf(node), taxonomy.rankOf(above))
    ) {
      yield [
        node,
        `${described(taxonomy, node)} is within the ${taxonomy.rankOf(above)} ${taxonomy.labelOf(above)}`,
      ]
    }
  }
}

function* skippedRanks(taxonomy: Taxonomy): Faults {
  for (let node = 1; node < taxonomy.size; node++) {
    const parent = taxonomy.topology.parent[node]!
    const [from, to] = [placeOf(taxonomy.rankOf(parent)), placeOf(taxonomy.rankOf(node))]
    const skipped = to === NONE || (from === NONE && parent > 0) ? [] : SEVEN_RANKS.slice(from + 1, to)
    if (skipped.length === 0) continue
    yield [
      node,
      `no ${skipped.join(' or ')} lies between ${described(taxonomy, parent)} and ${described(taxonomy, node)}`,
    ]
  }
}

/** The groups of ranked taxa that share a name. */
function namesakes(taxonomy: Taxonomy, keyOf: (node: number) => string): number[][] {
  const groups = new Map<string, number[]>()
  for (let node = 1; node < taxonomy.size; node++) {
    if (taxonomy.rankOf(node) !== NO_RANK && !groups.get(keyOf(node))?.push(node))
      groups.set(keyOf(node), [node])
  }
  return [...groups.values()].filter((nodes) => nodes.length > 1)
}

function* namesWithSeveralParents(taxonomy: Taxonomy): Faults {
  for (const nodes of namesakes(taxonomy, (node) => described(taxonomy, node))) {
    // Parents go by name, so that one fault is not reported again for all below it.
    const parents = new Set(nodes.map((node) => described(taxonomy, taxonomy.topology.parent[node]!)))
    if (parents.size > 1)
      yield [nodes[0]!, `${described(taxonomy, nodes[0]!)} is within each of ${listed([...parents])}`]
  }
}

function* namesAtSeveralRanks(taxonomy: Taxonomy): Faults {
  for (const nodes of namesakes(taxonomy, (node) => taxonomy.labelOf(node))) {
    const ranks = new Set(nodes.map((node) => taxonomy.rankOf(node)))
    if (ranks.size > 1)
      yield [nodes[0]!, `${taxonomy.labelOf(nodes[0]!)} names taxa of the ranks ${[...ranks].join(', ')}`]
  }
}

function wordsOf(taxonomy: Taxonomy, node: number): string[] {
  return taxonomy
    .labelOf(node)
    .replace(/^Candidatus /, '')
    .split(' ')
}

function* badBinomials(taxonomy: Taxonomy): Faults {
  const genusOf = taxonomy.ancestorAt('genus')
  for (let node = 1; node < taxonomy.size; node++) {
    if (taxonomy.rankOf(node) !== 'species') continue
    const [words, genus] = [wordsOf(taxonomy, node), genusOf(node)]
    if (words.length !== 2)
      yield [node, `${described(taxonomy, node)} is not two words, a genus and an epithet`]
    else if (genus !== NONE && words[0] !== wordsOf(taxonomy, genus).join(' ')) {
      yield [node, `${described(taxonomy, node)} is within ${described(taxonomy, genus)}`]
    }
  }
}

function* wrongCapitals(taxonomy: Taxonomy): Faults {
  for (let node = 1; node < taxonomy.size; node++) {
    const rank = taxonomy.rankOf(node)
    const [first, epithet] = wordsOf(taxonomy, node)
    // A species of one word is an epithet, which `badBinomials` reports.
    if (rank === NO_RANK || (rank === 'species' && epithet === undefined)) continue
    if (/^\p{Ll}/u.test(first!)) yield [node, `${described(taxonomy, node)} begins with a small letter`]
    else if (rank === 'species' && /^\p{Lu}/u.test(epithet!))
      yield [node, `the epithet of ${described(taxonomy, node)} begins with a capital`]
  }
}
