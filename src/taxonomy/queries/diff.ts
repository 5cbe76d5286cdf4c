import { NONE } from '../../tree/topology.js'
import { namesOfRank } from '../ranks.js'
import { markLineages } from '../select.js'
import type { TaxonomySource } from '../source.js'
import { plainName, type Taxonomy } from '../taxonomy.js'
import { whyMissing } from '../unknown-ids.js'
import { countsBelow, sequenceNodes } from '../walks.js'

export interface Difference {
  change: 'added' | 'removed' | 'merged' | 'moved' | 'renamed' | 're-ranked'
  id: string
  name: string
  /** The parent's id, the name or the rank, before and after. A merged id has its successor as `new`. */
  old?: string
  new?: string
  /** Why a taxon is gone, where that is known. */
  note?: string
  /** How many sequences of the old taxonomy are at or below it, if that has sequences. */
  sequences?: number
}

/** A taxtable calls an unranked taxon after the rank above it: `species_`, or in old ones `below_species`. */
const STAND_IN_RANK = /_$|^below_/

/**
 * What changed, by id: the old taxa in preorder, and then the new ones. When a package is compared
 * with a whole taxonomy, only taxa that enter its lineages count as added.
 */
export function* diffTaxonomies(before: Taxonomy, after: Taxonomy): Generator<Difference> {
  const counts = before.data.assignments && countsBelow(before, sequenceNodes(before))
  const successors = new Int32Array(before.size).map((_, node) => after.nodeOf(before.idOf(node)))
  for (let node = 0; node < before.size; node++) {
    for (const { change, ...details } of changesOf(before, node, after, successors)) {
      yield {
        change,
        id: before.idOf(node),
        name: before.labelOf(node),
        ...details,
        sequences: counts?.[node],
      }
    }
  }
  const inScope = before.data.isPackage && !after.data.isPackage ? markLineages(after, successors) : undefined
  for (let node = 0; node < after.size; node++) {
    if (inScope?.[node] === 0 || before.index.findAt(after.data.ids, node) !== NONE) continue
    yield {
      change: 'added',
      id: after.idOf(node),
      name: after.labelOf(node),
      new: after.taxonOf(node).parent,
    }
  }
}

/** Of a database that a package is compared with, only the package's lineages are read. */
export async function diffSources(
  older: TaxonomySource,
  newer: TaxonomySource,
): Promise<Iterable<Difference>> {
  const before = await older.whole()
  return diffTaxonomies(
    before,
    await (before.data.isPackage ? newer.lineages([...before.data.ids]) : newer.whole()),
  )
}

function changesOf(
  before: Taxonomy,
  node: number,
  after: Taxonomy,
  successors: Int32Array,
): Omit<Difference, 'id' | 'name'>[] {
  const now = successors[node]!
  const old = before.taxonOf(node)
  if (now === NONE)
    return [{ change: 'removed', old: old.parent, note: whyMissing(after, old.id) || undefined }]
  const fresh = after.taxonOf(now)
  if (fresh.id !== old.id) return [{ change: 'merged', old: old.id, new: fresh.id }]

  const changes: Omit<Difference, 'id' | 'name'>[] = []
  // To follow a parent into the taxon that it was merged with is not to move.
  const followsParent = now > 0 && successors[before.topology.parent[node]!] === after.topology.parent[now]
  if (old.parent !== fresh.parent && !followsParent)
    changes.push({ change: 'moved', old: old.parent, new: fresh.parent })
  const [oldName, newName] = [plainName(old.name), plainName(fresh.name)]
  if (oldName !== newName) changes.push({ change: 'renamed', old: oldName, new: newName })
  const isSameRank =
    namesOfRank(old.rank).includes(fresh.rank) ||
    (STAND_IN_RANK.test(old.rank) && isUnplaced(after, now)) ||
    (STAND_IN_RANK.test(fresh.rank) && isUnplaced(before, node))
  if (!isSameRank) changes.push({ change: 're-ranked', old: old.rank, new: fresh.rank })
  return changes
}

/** Whether a taxtable would give this node a stand-in rank. */
function isUnplaced(taxonomy: Taxonomy, node: number): boolean {
  const { rankOrder } = taxonomy.data
  const rank = taxonomy.rankOf(node)
  const level = rankOrder.levelOf(rank)
  if (level === undefined || STAND_IN_RANK.test(rank)) return true
  const above = taxonomy.topology.lineage(node).slice(0, -1)
  return above.some((at) => (rankOrder.levelOf(taxonomy.rankOf(at)) ?? NONE) >= level)
}
