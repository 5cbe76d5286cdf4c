import { NONE, type Topology } from '../tree/topology.js'
import type { CodeColumn } from './columns.js'

export const ROOT_RANK = 'root'
export const NO_RANK = 'no_rank'

const NCBI_ORDERED = `root acellular_root cellular_root realm domain superkingdom kingdom subkingdom
  superphylum phylum subphylum superclass class subclass infraclass cohort subcohort superorder order
  suborder infraorder parvorder superfamily family subfamily tribe subtribe genus subgenus section
  subsection series subseries species_group species_subgroup species subspecies biotype genotype morph
  pathogroup serogroup varietas subvariety forma`.split(/\s+/)
const NCBI_UNORDERED = ['clade', 'isolate', 'forma_specialis', NO_RANK, 'serotype', 'strain']

/** NCBI renamed the one to the other in 2025. */
const OTHER_NAME = new Map([
  ['domain', 'superkingdom'],
  ['superkingdom', 'domain'],
])

/** Placing a rank takes a pass over the tree. Past this many, new ranks count as unordered. */
const MOST_RANKS_PLACED = 200

/** `Species Group` is `species_group`, and a blank is `no_rank`. */
export function normalRank(written: string): string {
  return written.trim().toLowerCase().replace(/\s+/g, '_') || NO_RANK
}

/** A node's rank as dumps write it: `species group`, and `no rank` for the root. */
export function spacedRank(rank: string, node: number): string {
  if (rank === NO_RANK || (node === 0 && rank === ROOT_RANK)) return 'no rank'
  return rank.includes('_') ? rank.replace(/(?<=[^_])_(?=[^_])/g, ' ') : rank
}

/** The rank, and its other name if it has one. */
export function namesOfRank(rank: string): string[] {
  const other = OTHER_NAME.get(rank)
  return other ? [rank, other] : [rank]
}

/** Whether a stored rank is the one that was asked for, in any spelling or by its other name. */
export function answersFor(stored: string, asked: string): boolean {
  return stored === asked || namesOfRank(normalRank(asked)).includes(stored)
}

/** Which ranks lie above which. An unordered rank, such as `clade`, may stand anywhere. */
export class RankOrder {
  static readonly standard = new RankOrder(NCBI_ORDERED, NCBI_UNORDERED)
  private readonly levels: Map<string, number>

  constructor(
    /** From the root down. */
    readonly ordered: readonly string[],
    readonly unordered: readonly string[] = [],
  ) {
    this.levels = new Map(ordered.map((rank, level) => [rank, level]))
  }

  /** 0 for the highest rank, and undefined for an unordered one. */
  levelOf(rank: string): number | undefined {
    return this.levels.get(rank)
  }

  has(rank: string): boolean {
    return this.levels.has(rank) || this.unordered.includes(rank)
  }

  /** Whether both are ordered, and `rank` is the lower. */
  isBelow(rank: string, other: string): boolean {
    const sameLevel = OTHER_NAME.get(rank) === other
    return !sameLevel && (this.levelOf(rank) ?? -Infinity) > (this.levelOf(other) ?? Infinity)
  }

  /** This order, with the ranks of another added beside their neighbours there. */
  including(other: RankOrder): RankOrder {
    const ordered = [...this.ordered]
    let before = ordered.length
    for (const rank of other.ordered.toReversed()) {
      if (this.levels.has(rank)) before = ordered.indexOf(rank)
      else if (!this.has(rank)) ordered.splice(rank === ROOT_RANK ? 0 : before, 0, rank)
    }
    return new RankOrder(ordered, [...this.unordered, ...other.unordered.filter((rank) => !this.has(rank))])
  }

  /** This order, with each rank that it has never seen placed by where it occurs in the tree. */
  covering(topology: Topology, ranks: CodeColumn): RankOrder {
    const fresh = ranks.values.filter((rank) => !this.has(rank))
    if (fresh.length === 0) return this
    // From the top down, so that each finds the new ranks above it already placed.
    const firstUse = new Map(fresh.map((rank) => [rank, ranks.codes.indexOf(ranks.values.indexOf(rank))]))
    fresh.sort((a, b) => firstUse.get(a)! - firstUse.get(b)!)
    const [ordered, unordered] = [[...this.ordered], [...this.unordered]]
    fresh.forEach((rank, placed) => {
      const level =
        placed < MOST_RANKS_PLACED ? levelWhereItOccurs(rank, ordered, topology, ranks) : undefined
      if (level === undefined) unordered.push(rank)
      else ordered.splice(level, 0, rank)
    })
    return new RankOrder(ordered, unordered)
  }
}

/** Just below the lowest rank that occurs above it. Undefined if it nests, or if no level fits. */
function levelWhereItOccurs(
  rank: string,
  ordered: readonly string[],
  topology: Topology,
  { codes, values }: CodeColumn,
): number | undefined {
  const code = values.indexOf(rank)
  const levels = values.map((value) => ordered.indexOf(value))
  const lowestOnPath = new Int16Array(topology.count)
  let lowestAbove = NONE
  let highestBelow = Infinity
  let occurrenceEnd = 0
  for (let node = 0; node < topology.count; node++) {
    const level = levels[codes[node]!]!
    const above = node === 0 ? 0 : lowestOnPath[topology.parent[node]!]!
    lowestOnPath[node] = Math.max(above, level)
    if (codes[node] === code) {
      if (node < occurrenceEnd) return undefined
      occurrenceEnd = topology.end(node)
      lowestAbove = Math.max(lowestAbove, above)
    } else if (node < occurrenceEnd && level !== NONE) {
      highestBelow = Math.min(highestBelow, level)
    }
  }
  return lowestAbove !== NONE && lowestAbove < highestBelow ? lowestAbove + 1 : undefined
}
