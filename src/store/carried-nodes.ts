import type { RankOrder } from '../taxonomy/ranks.js'
import { plainName, type Taxonomy } from '../taxonomy/taxonomy.js'
import { whyMissing } from '../taxonomy/unknown-ids.js'
import { NONE } from '../tree/topology.js'
import type { SqlRow, SqlValue } from './connection.js'

/** A row of `nodes`. */
export type NodeRecord = [
  id: string,
  parent: string | null,
  rank: string,
  embl: SqlValue,
  division: SqlValue,
  source: SqlValue,
  isValid: SqlValue,
]

/** Something custom that a new release could not take as it was. */
export interface Misfit {
  id: string
  problem:
    | 'id-taken'
    | 'taxon-gone'
    | 'parent-gone'
    | 'moved-by-release'
    | 'cycle'
    | 'rank-order'
    | 'name-dropped'
    | 'values-stranded'
  detail: string
}

/** Places in a new release the nodes that users added, and the release's nodes that they moved. */
export class CarriedNodes {
  readonly misfits: Misfit[] = []
  /** By the id that each has from now on. */
  private readonly carried = new Map<string, NodeRecord>()
  private readonly newIds = new Map<string, string>()
  private readonly placed = new Map<string, string>()

  constructor(
    custom: readonly NodeRecord[],
    /** At least the lineages of the custom nodes, as they were. */
    private readonly before: Taxonomy,
    private readonly release: Taxonomy,
    private readonly rankOrder: RankOrder,
  ) {
    const kept = custom.filter((record) => this.admit(record))
    // Parents first, so that each step joins a node to a tree that has no cycle.
    for (const [id] of kept.toSorted(([a], [b]) => before.index.find(a) - before.index.find(b)))
      this.place(id)
    for (const id of this.carried.keys()) this.checkRank(id)
  }

  get ranks(): string[] {
    return [...this.carried.values()].map(([, , rank]) => rank)
  }

  /** What an id of the old database is called now. Undefined if its taxon is gone. */
  idNow(oldId: string): string | undefined {
    const node = this.release.nodeOf(oldId)
    return this.newIds.get(oldId) ?? (node === NONE ? undefined : this.release.idOf(node))
  }

  wasMerged(oldId: string): boolean {
    return !this.newIds.has(oldId) && this.release.resolve(oldId).status === 'merged'
  }

  report(id: string, problem: Misfit['problem'], detail: string): void {
    this.misfits.push({ id, problem, detail })
  }

  *mergedInto(released: Iterable<SqlRow>): Generator<SqlRow> {
    for (const row of released) {
      const own = this.carried.get(row[0] as string)
      yield own ? [own[0], this.parentOf(own[0]) ?? null, own[2], row[3]!, row[4]!, own[5], row[6]!] : row
    }
    for (const [id, record] of this.carried) {
      if (this.release.index.find(id) === NONE) yield [id, this.parentOf(id)!, ...record.slice(2)]
    }
  }

  private admit(record: NodeRecord): boolean {
    const { release, before } = this
    const [oldId, , , , division] = record
    const node = release.index.find(oldId)
    const wasAdded = division === null
    if (!wasAdded && node === NONE) {
      const fate = this.wasMerged(oldId)
        ? `merged into ${this.idNow(oldId)}`
        : whyMissing(release, oldId) || 'not in the release'
      this.report(oldId, 'taxon-gone', `${fate}, so its custom place is dropped`)
      return false
    }
    let id = oldId
    if (
      wasAdded &&
      node !== NONE &&
      plainName(release.nameOf(node)) !== before.nameOf(before.index.find(oldId))
    ) {
      while (release.index.find(id) !== NONE || before.index.find(id) !== NONE) id += '_custom'
      this.report(
        oldId,
        'id-taken',
        `the release gives this id to ${release.nameOf(node)}, so the custom node is now ${id}`,
      )
    }
    this.newIds.set(oldId, id)
    this.carried.set(id, record.with(0, id) as NodeRecord)
    return true
  }

  /** Under its old parent, or else the nearest old ancestor that is still there. */
  private place(oldId: string): void {
    const { before, release } = this
    const id = this.newIds.get(oldId)!
    const ancestors = before.topology
      .lineage(before.index.find(oldId))
      .slice(0, -1)
      .map((node) => before.idOf(node))
    const survivor = ancestors.findLast((ancestor) => this.idNow(ancestor) !== undefined)
    const parent = survivor === undefined ? release.idOf(0) : this.idNow(survivor)!
    const releasedParent = this.parentOf(id)
    const lineage = this.lineageOf(parent)
    if (lineage.includes(id)) {
      if (ancestors.length > 0)
        this.report(id, 'cycle', `the release puts ${parent} below it, so it stays where the release has it`)
      return
    }
    this.placed.set(id, parent)
    if (survivor !== ancestors.at(-1))
      this.report(id, 'parent-gone', `its parent ${ancestors.at(-1)} is gone, so it is now under ${parent}`)
    else if (releasedParent !== undefined && !lineage.includes(releasedParent)) {
      this.report(
        id,
        'moved-by-release',
        `it stays under ${parent}, though the release has it under ${releasedParent}`,
      )
    }
  }

  private checkRank(id: string): void {
    const rank = this.rankOf(id)
    const above = this.lineageOf(id)
      .slice(1)
      .find((ancestor) => this.rankOrder.levelOf(this.rankOf(ancestor)) !== undefined)
    if (
      above === undefined ||
      this.rankOrder.levelOf(rank) === undefined ||
      this.rankOrder.isBelow(rank, this.rankOf(above))
    )
      return
    this.report(id, 'rank-order', `it is a ${rank}, and now lies below the ${this.rankOf(above)} ${above}`)
  }

  private rankOf(id: string): string {
    return this.carried.get(id)?.[2] ?? this.release.rankOf(this.release.index.find(id))
  }

  private parentOf(id: string): string | undefined {
    const node = this.release.index.find(id)
    return (
      this.placed.get(id) ?? (node > 0 ? this.release.idOf(this.release.topology.parent[node]!) : undefined)
    )
  }

  /** From the node up. */
  private lineageOf(id: string): string[] {
    const lineage: string[] = []
    for (let at: string | undefined = id; at !== undefined; at = this.parentOf(at)) lineage.push(at)
    return lineage
  }
}
