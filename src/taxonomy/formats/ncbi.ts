import { RefpkgError } from '../../io/errors.js'
import { inputName, type Input } from '../../io/input.js'
import { members } from '../../io/members.js'
import { silent, type Reporter, type Reporting } from '../../io/reporter.js'
import { counted, listed } from '../../io/wording.js'
import { NONE } from '../../tree/topology.js'
import { assemble, type Skeleton } from '../assemble.js'
import { CodeColumnBuilder, IntList, StringColumnBuilder, viewOf } from '../columns.js'
import type { CodeColumn, StringColumn } from '../columns.js'
import { forEachDumpRow } from '../dump-rows.js'
import { normalRank } from '../ranks.js'
import { RetiredLists } from '../retired.js'
import { Taxonomy, type Synonym, type TaxonomyData } from '../taxonomy.js'

export const SCIENTIFIC_NAME = 'scientific name'

type Nodes = Skeleton & Pick<TaxonomyData, 'fields'>

interface NameRows {
  file: string
  ids: StringColumn
  names: StringColumn
  /** 1 where the name is NCBI's unique form. */
  isUnique: Uint8Array
  classes: CodeColumn
}

/** Reads NCBI's dump from a folder, zip or tar.gz. merged.dmp and delnodes.dmp may be absent. */
export async function readNcbi(path: string, { reporter = silent }: Reporting = {}): Promise<Taxonomy> {
  let nodes: Nodes | undefined
  let nameRows: NameRows | undefined
  let merged: StringColumn[] | undefined
  let deleted: StringColumn | undefined
  let date: string | undefined
  for await (const { name, input, modified } of members(path)) {
    const member = name.replace(/\.(gz|bz2)$/, '')
    if (!/^(nodes|names|merged|delnodes)\.dmp$/.test(member)) continue
    const progress = reporter.progress(`Reading ${member}`)
    if (member === 'nodes.dmp') [nodes, date] = [await readNodes(input, reporter), dayOf(modified)]
    else if (member === 'names.dmp') nameRows = await readNames(input, reporter)
    else if (member === 'merged.dmp') merged = await readIds(input, ['old id', 'new id'], reporter)
    else [deleted] = await readIds(input, ['id'], reporter)
    progress.finish()
  }
  if (!nodes || !nameRows) {
    const hint = 'An NCBI dump, such as taxdmp.zip, holds nodes.dmp and names.dmp.'
    throw new RefpkgError('bad-dump', `has no ${nodes ? 'names' : 'nodes'}.dmp`, { file: path, hint })
  }
  if (!merged) reporter.note('has no merged.dmp, so old ids will not be recognised', { file: path })

  const { primaryRow, synonyms } = sortNames(nameRows, nodes, reporter)
  const names = nameRows.names.pick(primaryRow)
  const isUnique = new Uint8Array(primaryRow.length).map(
    (_, node) => nameRows.isUnique[primaryRow[node]!] ?? 0,
  )
  const successors = merged && successorsOf(merged, nodes, path, reporter)
  return new Taxonomy({
    ...nodes,
    origin: path,
    date,
    names,
    fields: { ...nodes.fields, unique_name: { get: (node) => (isUnique[node] ? names.get(node) : '') } },
    synonyms,
    retired: new RetiredLists(successors, deleted),
  })
}

async function readNodes(input: Input, reporter: Reporter): Promise<Nodes> {
  const file = inputName(input)
  const [ids, parentIds, emblCodes] = [
    new StringColumnBuilder(),
    new StringColumnBuilder(),
    new StringColumnBuilder(),
  ]
  const [ranks, divisions] = [new CodeColumnBuilder(file), new CodeColumnBuilder(file, 'divisions')]
  const lines = new IntList()
  const normal = new Map<string, string>()
  await forEachDumpRow(input, { required: ['id', 'parent', 'rank'], mostFields: 5, reporter }, (row) => {
    const rank = row.word(2)
    if (!normal.has(rank)) normal.set(rank, normalRank(rank))
    row.appendTo(ids, 0)
    row.appendTo(parentIds, 1)
    ranks.push(normal.get(rank)!)
    row.appendTo(emblCodes, 3)
    divisions.push(row.word(4))
    lines.push(row.line)
  })
  const skeleton = assemble({
    file,
    ids: ids.build(),
    parentIds: parentIds.build(),
    ranks: ranks.build(),
    lines: lines.build(),
    onRepeatedRows: (count) => reporter.note(`${counted(count, 'repeated row')} counted once`, { file }),
  })
  const { rowOf } = skeleton
  return {
    ...skeleton,
    fields: { embl_code: viewOf(emblCodes.build(), rowOf), division_id: divisions.build().pick(rowOf) },
  }
}

async function readNames(input: Input, reporter: Reporter): Promise<NameRows> {
  const file = inputName(input)
  const [ids, names, isUnique] = [new StringColumnBuilder(), new StringColumnBuilder(), new IntList()]
  const classes = new CodeColumnBuilder(file, 'name classes')
  const required = ['id', 'name', 'unique name', 'class']
  await forEachDumpRow(input, { required, mostFields: 4, reporter }, (row) => {
    const unique = !row.isBlank(2)
    row.appendTo(ids, 0)
    row.appendTo(names, unique ? 2 : 1)
    isUnique.push(Number(unique))
    classes.push(row.word(3))
  })
  return {
    file,
    ids: ids.build(),
    names: names.build(),
    isUnique: new Uint8Array(isUnique.build()),
    classes: classes.build(),
  }
}

async function readIds(input: Input, required: string[], reporter: Reporter): Promise<StringColumn[]> {
  const columns = required.map(() => new StringColumnBuilder())
  await forEachDumpRow(input, { required, mostFields: required.length, reporter }, (row) =>
    columns.forEach((column, field) => row.appendTo(column, field)),
  )
  return columns.map((column) => column.build())
}

/** Tells each node's scientific name from its others, and counts the rows that fit nowhere. */
function sortNames(
  rows: NameRows,
  nodes: Skeleton,
  reporter: Reporter,
): { primaryRow: Int32Array; synonyms: Iterable<Synonym> } {
  const { file, ids, names, classes } = rows
  const primaryRow = new Int32Array(nodes.topology.count).fill(NONE)
  const others = new IntList()
  const repeats = new RepeatFinder(rows)
  let [strays, repeated] = [0, 0]
  for (let row = 0; row < ids.length; row++) {
    const node = nodes.index.findAt(ids, row)
    if (node === NONE) strays++
    else if (repeats.isRepeat(node, row)) repeated++
    else if (classes.get(row) === SCIENTIFIC_NAME && primaryRow[node] === NONE) primaryRow[node] = row
    else others.push(row)
  }
  if (repeated > 0) reporter.note(`${counted(repeated, 'repeated row')} counted once`, { file })
  if (strays > 0)
    reporter.warn(`${counted(strays, 'name')} left out, for ids that are not in nodes.dmp`, { file })
  const nameless: string[] = []
  primaryRow.forEach((row, node) => row === NONE && nameless.push(nodes.ids.get(node)))
  if (nameless.length > 0) {
    reporter.warn(`no scientific name for ${counted(nameless.length, 'id')}: ${listed(nameless)}`, { file })
  }

  const kept = others.build()
  const [synonymIds, synonymNames, synonymClasses] = [ids.pick(kept), names.pick(kept), classes.pick(kept)]
  const isUnique = Uint8Array.from(kept, (row) => rows.isUnique[row]!)
  return { primaryRow, synonyms: synonymsIn(synonymIds, synonymNames, synonymClasses, isUnique) }
}

function synonymsIn(
  ids: StringColumn,
  names: StringColumn,
  classes: CodeColumn,
  isUnique: Uint8Array,
): Iterable<Synonym> {
  return {
    *[Symbol.iterator]() {
      for (let at = 0; at < ids.length; at++) {
        yield {
          id: ids.get(at),
          name: names.get(at),
          nameClass: classes.get(at),
          isUnique: isUnique[at] === 1,
        }
      }
    },
  }
}

/** A hash table of rows, by node, class and name. A Set of millions of strings would not fit. */
class RepeatFinder {
  private readonly slots: Int32Array

  constructor(private readonly rows: NameRows) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * rows.ids.length + 1))).fill(NONE)
  }

  isRepeat(node: number, row: number): boolean {
    const { slots } = this
    const { ids, names, classes } = this.rows
    for (let slot = names.hashAt(row, node); ; slot++) {
      const other = slots[(slot &= slots.length - 1)]!
      if (other === NONE) {
        slots[slot] = row
        return false
      }
      if (names.sameAt(row, other) && ids.sameAt(row, other) && classes.get(row) === classes.get(other))
        return true
    }
  }
}

function successorsOf(
  merged: StringColumn[],
  nodes: Skeleton,
  file: string,
  reporter: Reporter,
): Iterable<[string, string]> {
  const [oldIds, newIds] = merged as [StringColumn, StringColumn]
  let absent = 0
  for (let row = 0; row < newIds.length; row++) if (nodes.index.findAt(newIds, row) === NONE) absent++
  if (absent > 0)
    reporter.note(`${counted(absent, 'merged id')} with a successor that is not in nodes.dmp`, { file })
  return {
    *[Symbol.iterator]() {
      for (let row = 0; row < oldIds.length; row++) yield [oldIds.get(row), newIds.get(row)]
    },
  }
}

function dayOf(time: Date): string {
  const parts = [time.getFullYear(), time.getMonth() + 1, time.getDate()]
  return parts.map((part) => String(part).padStart(2, '0')).join('-')
}
