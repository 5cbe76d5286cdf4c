import { NONE, type Topology } from '../tree/topology.js'
import type { CodeColumn, StringColumn, TextColumn } from './columns.js'
import { IdIndex } from './id-index.js'
import { answersFor, type RankOrder } from './ranks.js'
import type { RetiredIds } from './retired.js'

export interface Taxon {
  id: string
  name: string
  rank: string
  /** The id of its parent. The root has none. */
  parent?: string
  /** The length of the branch above it, where the source has one. */
  length?: number
}

/** A name of a taxon other than its primary one. */
export interface Synonym {
  id: string
  name: string
  /** NCBI's class, such as `synonym` or `authority`. */
  nameClass: string
  /** Set when `name` is NCBI's unique form, with its `<…>` suffix. */
  isUnique?: boolean
  /** The database's name for where it came from. */
  source?: string
}

/** Columns of NCBI's dump, taxit's database and Open Tree that only need carrying along. */
export type FieldName =
  'unique_name' | 'embl_code' | 'division_id' | 'source' | 'sourceinfo' | 'uniqname' | 'flags'

/** Columns run by node. A store may define any of these as a getter that reads on first use. */
export interface TaxonomyData {
  /** The file or database that it came from, for messages. */
  readonly origin: string
  /** The day of the release, as YYYY-MM-DD. */
  readonly date?: string
  readonly topology: Topology
  readonly ids: StringColumn
  readonly names: StringColumn
  readonly ranks: CodeColumn
  readonly rankOrder: RankOrder
  /** Branch lengths, NaN where a node has none. */
  readonly lengths?: Float64Array
  readonly fields: Partial<Record<FieldName, TextColumn>>
  /** The nodes in the order that the source listed them. */
  readonly listedOrder?: Int32Array
  /** Iterable more than once. It may name ids that are not, or no longer, in the tree. */
  readonly synonyms: Iterable<Synonym>
  readonly retired: RetiredIds
  /** The tax id of each sequence, blank if unclassified, where the source has sequences. */
  readonly assignments?: ReadonlyMap<string, string>
  /** A package holds only the taxa of its sequences. */
  readonly isPackage?: boolean
  readonly index?: IdIndex
}

export type Resolution =
  | { status: 'current' | 'merged'; node: number; id: string }
  | { status: 'deleted' | 'unknown'; successor?: string }

/** A merged id may point to one that was merged later. A longer chain is a loop. */
const LONGEST_MERGE_CHAIN = 64

/** The primitives of a taxonomy, by node number: see `Topology`. All else is derived from these. */
export class TaxonomyNodes {
  private cachedIndex?: IdIndex
  private cachedRanksInUse?: Set<string>

  constructor(readonly data: TaxonomyData) {}

  get topology(): Topology {
    return this.data.topology
  }

  get size(): number {
    return this.data.topology.count
  }

  get index(): IdIndex {
    return (this.cachedIndex ??= this.data.index ?? IdIndex.of(this.data.ids))
  }

  idOf(node: number): string {
    return this.data.ids.get(node)
  }

  nameOf(node: number): string {
    return this.data.names.get(node)
  }

  rankOf(node: number): string {
    return this.data.ranks.get(node)
  }

  lengthOf(node: number): number | undefined {
    const length = this.data.lengths?.[node]
    return Number.isNaN(length) ? undefined : length
  }

  /** What to call a node for people: its name without NCBI's suffix, or else its id. */
  labelOf(node: number): string {
    return plainName(this.nameOf(node)) || this.idOf(node)
  }

  taxonOf(node: number): Taxon {
    const taxon: Taxon = { id: this.idOf(node), name: this.nameOf(node), rank: this.rankOf(node) }
    if (node > 0) taxon.parent = this.idOf(this.topology.parent[node]!)
    if (this.lengthOf(node) !== undefined) taxon.length = this.lengthOf(node)
    return taxon
  }

  /** The one resolver of ids. */
  resolve(id: string): Resolution {
    const { retired } = this.data
    let latest = id
    for (let merges = 0; merges < LONGEST_MERGE_CHAIN; merges++) {
      const node = this.index.find(latest)
      if (node !== NONE) return { status: merges === 0 ? 'current' : 'merged', node, id: latest }
      const next = retired.successor(latest)
      if (next === undefined) break
      latest = next
    }
    const status = retired.isDeleted(latest) ? 'deleted' : 'unknown'
    return latest === id ? { status } : { status, successor: latest }
  }

  /** The node of a current id, of a merged id's successor, or of a sequence in lineage strings. Else NONE. */
  nodeOf(id: string): number {
    const node = this.index.find(id)
    if (node !== NONE) return node
    const resolution = this.resolve(id)
    if ('node' in resolution) return resolution.node
    // In a package, a sequence's number could be mistaken for a tax id that the package lacks.
    const assigned = this.data.isPackage ? undefined : this.data.assignments?.get(id)
    return assigned ? this.index.find(assigned) : NONE
  }

  /** The ranks that some node has. */
  get ranksInUse(): ReadonlySet<string> {
    const { codes, values } = this.data.ranks
    if (!this.cachedRanksInUse) {
      const used = new Uint8Array(values.length)
      for (let node = 0; node < codes.length; node++) used[codes[node]!] = 1
      this.cachedRanksInUse = new Set(values.filter((_, code) => used[code]))
    }
    return this.cachedRanksInUse
  }

  /** A test for nodes of a rank. `domain` and `superkingdom` answer for each other. */
  hasRank(rank: string): (node: number) => boolean {
    const { codes, values } = this.data.ranks
    const matches = values.map((value) => answersFor(value, rank))
    return (node) => matches[codes[node]!]!
  }

  /** Finds the ancestor of a node, or the node itself, at a rank: the highest if it repeats. Else NONE. */
  ancestorAt(rank: string): (node: number) => number {
    const { parent } = this.topology
    const matches = this.hasRank(rank)
    return (node) => {
      let found = NONE
      for (let at = node; at !== NONE; at = parent[at]!) if (matches(at)) found = at
      return found
    }
  }
}

/** `Bacteria <bacteria>` is `Bacteria`: NCBI adds such a suffix to a name that two taxa share. */
export function plainName(name: string): string {
  const suffix = name.endsWith('>') ? name.lastIndexOf(' <') : -1
  return suffix > 0 ? name.slice(0, suffix) : name
}
