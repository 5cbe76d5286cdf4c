import { RefpkgError } from '../io/errors.js'
import { counted, listed } from '../io/wording.js'
import { arrangeInPreorder } from '../tree/arrange.js'
import { NONE } from '../tree/topology.js'
import { CodeColumn, type StringColumn } from './columns.js'
import { IdIndex } from './id-index.js'
import { NO_RANK, RankOrder, ROOT_RANK } from './ranks.js'
import type { TaxonomyData } from './taxonomy.js'

/** How programs write that a root has no parent. These count only where no node has such an id. */
const NO_PARENT = /^(|0|-1?|null|none|nan|\\N)$/i

/** Nodes as a source lists them, in any order. A root has a blank parent, or is its own. */
export interface NodeRows {
  file: string
  ids: StringColumn
  parentIds: StringColumn
  ranks: CodeColumn
  /** Zero where it is not known. */
  lines?: Int32Array
  rankOrder?: RankOrder
  /** Lets a row repeat an earlier one's id, parent and rank, and hears how many did. */
  onRepeatedRows?: (count: number) => void
}

export interface Skeleton extends Pick<TaxonomyData, 'topology' | 'ids' | 'ranks' | 'rankOrder'> {
  index: IdIndex
  /** The nodes in the order of their rows. */
  listedOrder: Int32Array
  /** The row of each node, to pick further columns by. */
  rowOf: Int32Array
}

/** Joins rows into a tree. Repeated ids, orphans, cycles and further roots are refused, by id. */
export function assemble(rows: NodeRows): Skeleton {
  const { file, ids, parentIds, lines, rankOrder = RankOrder.standard } = rows
  if (ids.length === 0) throw new RefpkgError('empty-taxonomy', 'holds no taxa', { file })
  const faults = new StructureFaults(rows)
  const copies = new Set<number>()
  const rowIndex = IdIndex.of(ids, (row, first) => {
    const isCopy = parentIds.sameAt(row, first) && rows.ranks.get(row) === rows.ranks.get(first)
    if (isCopy && rows.onRepeatedRows) copies.add(row)
    else faults.repeated.push(row)
  })

  const parents = rowIndex.findEach(parentIds)
  for (let row = 0; row < ids.length; row++) {
    const parent = parents[row]!
    if (copies.size > 0 && copies.has(row)) parents[row] = NONE
    else if (parent === row || (parent === NONE && NO_PARENT.test(parentIds.get(row)))) faults.roots.push(row)
    else if (parent === NONE) faults.orphans.push(row)
  }
  faults.refuseAny()
  if (copies.size > 0) rows.onRepeatedRows?.(copies.size)

  const [root] = faults.roots
  const arranged = root === undefined ? undefined : arrangeInPreorder(parents, root)
  if (arranged?.topology.count !== ids.length - copies.size) {
    const unreached = arranged?.placement.findIndex((node, row) => node === NONE && !copies.has(row))
    const cycle = cycleAbove(unreached ?? 0, parents)
    const reason = `these ids are their own ancestors, in a cycle: ${listed(cycle.map((row) => ids.get(row)))}`
    throw new RefpkgError('cycle', reason, { file, line: lines?.[cycle[0]!] || undefined })
  }

  const { topology, origin, placement } = arranged
  const ranks = withRootRank(rows.ranks.pick(origin), rankOrder)
  return {
    topology,
    ids: ids.pick(origin),
    ranks,
    rankOrder: rankOrder.covering(topology, ranks),
    index: rowIndex.renumbered(placement),
    listedOrder: copies.size > 0 ? placement.filter((node) => node !== NONE) : placement,
    rowOf: origin,
  }
}

/** An unranked root takes the rank `root`. The top of a part of a taxonomy keeps its own. */
function withRootRank(ranks: CodeColumn, order: RankOrder): CodeColumn {
  if (ranks.get(0) !== NO_RANK && !order.unordered.includes(ranks.get(0))) return ranks
  const values = ranks.values.includes(ROOT_RANK) ? ranks.values : [...ranks.values, ROOT_RANK]
  ranks.codes[0] = values.indexOf(ROOT_RANK)
  return new CodeColumn(ranks.codes, values)
}

function cycleAbove(start: number, parents: Int32Array): number[] {
  const path = new Set<number>()
  let row = start
  for (; !path.has(row); row = parents[row]!) path.add(row)
  return [...path].slice([...path].indexOf(row))
}

class StructureFaults {
  readonly repeated: number[] = []
  readonly orphans: number[] = []
  readonly roots: number[] = []

  constructor(private readonly rows: NodeRows) {}

  /** Names every kind of fault in one error, which takes the code of the first. */
  refuseAny(): void {
    const { repeated, orphans, roots } = this
    const { file, ids, parentIds, lines } = this.rows
    const id = (row: number): string => ids.get(row)
    const withParent = (row: number): string => `${id(row)} (parent ${parentIds.get(row)})`
    const found = [
      { code: 'duplicate-id', rows: repeated, what: 'with the id of an earlier row', name: id },
      { code: 'orphan', rows: orphans, what: 'whose parent is missing (orphans)', name: withParent },
      { code: 'several-roots', rows: roots.length > 1 ? roots : [], what: 'with no parent', name: id },
    ].filter(({ rows }) => rows.length > 0)
    const [first] = found
    if (!first) return
    const reasons = found.map(
      ({ rows, what, name }) => `${counted(rows.length, 'row')} ${what}: ${listed(rows.map(name))}`,
    )
    throw new RefpkgError(first.code, reasons.join('; '), {
      file,
      line: lines?.[first.rows[0]!] || undefined,
      hint: 'A taxonomy needs one root, and one row for each id and for each of its ancestors.',
    })
  }
}
