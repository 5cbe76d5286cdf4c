import { normalRank } from '../ranks.js'

/** One name of a lineage string such as `d__Bacteria; p__Bacillota; c__`. */
export interface LineageStep {
  /** Blank for an empty rank. */
  name: string
  /** What its prefix says, if it has one. */
  rank?: string
}

export const SEVEN_RANKS = ['domain', 'phylum', 'class', 'order', 'family', 'genus', 'species'] as const

/** GTDB, Greengenes, MetaPhlAn and RESCRIPt. Any other prefix is the name of its rank. */
const RANK_OF_PREFIX = new Map([
  ...SEVEN_RANKS.map((rank) => [rank[0]!, rank] as const),
  ...Object.entries({ r: 'root', k: 'kingdom', t: 'strain', sk: 'superkingdom', ks: 'subkingdom' }),
  ...Object.entries({ sp: 'superphylum', ps: 'subphylum', pi: 'infraphylum', sc: 'superclass' }),
  ...Object.entries({ cs: 'subclass', ci: 'infraclass', so: 'superorder', os: 'suborder' }),
  ...Object.entries({ sf: 'superfamily', fs: 'subfamily', gs: 'subgenus', ss: 'subspecies' }),
])
const PREFIX_OF_RANK = new Map([...RANK_OF_PREFIX].map(([prefix, rank]) => [rank, prefix]))

const PREFIX = /^(?:([a-z]{1,2}|[DKPCOFGS])|([a-z][a-z\d_-]{2,40}?_*))__/
/** SILVA for QIIME 1 numbers its levels, which says no more than their position does. */
const LEVEL = /^(?:D_\d+)?__/
const BOOTSTRAP = /\(\d+(\.\d+)?\)$/
const UNCLASSIFIED = /^(unassigned|unclassified|unknown|no blast hit|none|n\/?a)$/i

export function looksLikeLineage(text: string): boolean {
  return text.includes(';') || hasRankPrefix(text)
}

export function hasRankPrefix(text: string): boolean {
  return PREFIX.test(text) || LEVEL.test(text)
}

/** The steps from the top down, empty ranks included. An unclassified sequence has none. */
export function parseLineage(text: string): LineageStep[] {
  const isBarred = !text.includes(';') && text.split('|').every(hasRankPrefix)
  // A name is part of an id, so two spellings that look alike must be one.
  let parts = text
    .normalize()
    .replaceAll('\u00a0', ' ')
    .split(isBarred ? '|' : ';')
    .map((part) => part.trim())
  if (parts.at(-1) === '') parts.pop()
  if (parts.length === 1 && UNCLASSIFIED.test(parts[0]!)) return []
  // mothur puts its confidence after every name.
  if (parts.every((part) => BOOTSTRAP.test(part))) parts = parts.map((part) => part.replace(BOOTSTRAP, ''))
  const steps = parts.map(parseStep)
  const isRoot = steps[0] && (steps[0].rank ?? steps[0].name.toLowerCase()) === 'root'
  return isRoot ? steps.slice(1) : steps
}

export function parseStep(part: string): LineageStep {
  const [prefix, letters, word] = PREFIX.exec(part) ?? []
  if (prefix === undefined) return { name: part === 'NA' ? '' : part.replace(LEVEL, '') }
  const rank = RANK_OF_PREFIX.get(letters?.toLowerCase() ?? '') ?? normalRank(letters ?? word!)
  return { name: part.slice(prefix.length).trim(), rank }
}

/** `genus` gives `g__`. */
export function prefixOf(rank: string): string {
  return `${PREFIX_OF_RANK.get(rank) ?? rank}__`
}
