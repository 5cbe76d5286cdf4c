import type { Bundle } from '../../io/bundle.js'
import { RefpkgError } from '../../io/errors.js'
import { inputName, type Input } from '../../io/input.js'
import { members } from '../../io/members.js'
import { silent, type Reporter, type Reporting } from '../../io/reporter.js'
import { counted } from '../../io/wording.js'
import { NONE } from '../../tree/topology.js'
import { assemble, type Skeleton } from '../assemble.js'
import { CodeColumnBuilder, IntList, StringColumnBuilder } from '../columns.js'
import type { StringColumn, TextColumn } from '../columns.js'
import { readNames, SCIENTIFIC_NAME, sortNames, type NameRows } from '../parsing/dump-names.js'
import { forEachDumpRow } from '../parsing/dump-rows.js'
import { normalRank, spacedRank } from '../ranks.js'
import { RetiredLists } from '../retired.js'
import { SynonymsByNode } from '../synonyms.js'
import { plainName, Taxonomy, type TaxonomyData } from '../taxonomy.js'

type Nodes = Omit<Skeleton, 'rowOf'> & Pick<TaxonomyData, 'fields'>

/** Reads NCBI's dump from a folder, zip or tar.gz. merged.dmp and delnodes.dmp may be absent. */
export async function readNcbi(dump: Input, { reporter = silent }: Reporting = {}): Promise<Taxonomy> {
  const path = inputName(dump)
  let nodes: Nodes | undefined
  let nameRows: NameRows | undefined
  let merged: StringColumn[] | undefined
  let deleted: StringColumn | undefined
  let date: string | undefined
  for await (const { name, input, modified } of typeof dump === 'string' ? members(dump) : []) {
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
    const reason =
      typeof dump === 'string' ? `has no ${nodes ? 'names' : 'nodes'}.dmp` : 'is not a whole dump'
    const hint = 'An NCBI dump, such as taxdmp.zip, holds nodes.dmp and names.dmp.'
    throw new RefpkgError('bad-dump', reason, { file: path, hint })
  }
  if (!merged) reporter.note('has no merged.dmp, so old ids will not be recognised', { file: path })

  const { primaryRow, synonyms } = sortNames(nameRows, nodes, reporter)
  const { names, isUnique } = primaryNames(nameRows, primaryRow)
  const successors = merged && successorsOf(merged, nodes, path, reporter)
  return new Taxonomy({
    ...nodes,
    origin: path,
    date,
    names,
    fields: { ...nodes.fields, unique_name: blankUnless(isUnique, names) },
    synonyms,
    retired: new RetiredLists(successors, deleted),
  })
}

function primaryNames({ rows }: NameRows, rowOf: Int32Array): { names: StringColumn; isUnique: Uint8Array } {
  const isUnique = new Uint8Array(rowOf.length).map((_, node) => rows.isUnique[rowOf[node]!] ?? 0)
  return { names: rows.names.pick(rowOf), isUnique }
}

/** Apart from the reader, where a closure would keep all the rows of names.dmp alive. */
function blankUnless(isShown: Uint8Array, column: TextColumn): TextColumn {
  return { get: (node) => (isShown[node] ? column.get(node) : '') }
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
  const { rowOf, ...skeleton } = assemble({
    file,
    ids: ids.build(),
    parentIds: parentIds.build(),
    ranks: ranks.build(),
    lines: lines.build(),
    onRepeatedRows: (count) => reporter.note(`${counted(count, 'repeated row')} counted once`, { file }),
  })
  return {
    ...skeleton,
    fields: { embl_code: emblCodes.build().pick(rowOf), division_id: divisions.build().pick(rowOf) },
  }
}

async function readIds(input: Input, required: string[], reporter: Reporter): Promise<StringColumn[]> {
  const columns = required.map(() => new StringColumnBuilder())
  await forEachDumpRow(input, { required, mostFields: required.length, reporter }, (row) =>
    columns.forEach((column, field) => row.appendTo(column, field)),
  )
  return columns.map((column) => column.build())
}

function successorsOf(
  merged: StringColumn[],
  nodes: Nodes,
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

const BAR = '\t|\t'
const ROW_END = '\t|\n'
/** The eight further columns of nodes.dmp, on genetic codes and visibility, which we do not keep. */
const UNKEPT_NODE_FIELDS = `${BAR}0`.repeat(7) + BAR + ROW_END

export function ncbiFiles(taxonomy: Taxonomy, fit: (text: string) => string): Bundle {
  const { topology, fields, retired } = taxonomy.data
  const row = (cells: readonly string[], end = ROW_END): string =>
    cells.reduce((line, cell, at) => (at === 0 ? line : line + BAR) + (cell && fit(cell)), '') + end
  const nameRow = (id: string, name: string, nameClass: string, isUnique = false): string =>
    row(isUnique ? [id, plainName(name), name, nameClass] : [id, name, '', nameClass])
  return {
    'nodes.dmp'(sink) {
      for (let node = 0; node < topology.count; node++) {
        const [id, parent] = [taxonomy.idOf(node), taxonomy.idOf(Math.max(topology.parent[node]!, 0))]
        const [embl, division] = [fields.embl_code?.get(node) ?? '', fields.division_id?.get(node) ?? '']
        sink.write(
          row([id, parent, spacedRank(taxonomy.rankOf(node), node), embl, division], UNKEPT_NODE_FIELDS),
        )
      }
    },
    'names.dmp'(sink) {
      const synonyms = new SynonymsByNode(taxonomy)
      for (let node = 0; node < topology.count; node++) {
        const id = taxonomy.idOf(node)
        sink.write(
          nameRow(id, taxonomy.nameOf(node), SCIENTIFIC_NAME, Boolean(fields.unique_name?.get(node))),
        )
        for (const { name, nameClass, isUnique } of synonyms.of(node))
          sink.write(nameRow(id, name, nameClass, isUnique))
      }
    },
    'merged.dmp'(sink) {
      for (const ids of retired.merged()) sink.write(row(ids))
    },
    'delnodes.dmp'(sink) {
      for (const id of retired.deleted()) sink.write(row([id]))
    },
  }
}
