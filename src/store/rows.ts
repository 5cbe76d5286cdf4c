import { silent } from '../io/reporter.js'
import { CodeColumnBuilder, IntList, StringColumnBuilder } from '../taxonomy/columns.js'
import { looksInformal } from '../taxonomy/informal-names.js'
import type { Taxonomy } from '../taxonomy/taxonomy.js'
import { NONE } from '../tree/topology.js'
import type { SqlRow, TableWriter } from './connection.js'
import { rankRows } from './rank-table.js'
import { columnsOf, FORMAT_VERSION, TABLE_NAMES, type TableName } from './schema.js'

/** The rows of each table, with the columns in the order of `TABLES`. */
export type Rows = Partial<Record<TableName, Iterable<SqlRow>>>

/** The id in the table `source` of all that came from the release itself. */
export const RELEASE_SOURCE = 1

export interface Provenance {
  /** The path or URL that it was read from. */
  from: string
  md5?: string
}

export async function insertRows(tables: TableWriter, rows: Rows, reporter = silent): Promise<void> {
  for (const table of TABLE_NAMES) {
    const tableRows = rows[table]
    if (!tableRows) continue
    const progress = reporter.progress(`Writing ${table}`)
    await tables.insert(
      table,
      columnsOf(table),
      (function* () {
        let count = 0
        for (const row of tableRows) {
          if (++count % 10_000 === 0) progress.advance(10_000)
          yield row
        }
      })(),
    )
    progress.finish()
  }
}

export function infoRows(entries: Record<string, string | undefined> = {}): SqlRow[] {
  const info = { ...entries, format_version: String(FORMAT_VERSION) }
  return Object.entries(info).filter(([, value]) => value !== undefined)
}

/** A taxonomy as taxit's tables hold it. Each iterable can be read once. */
export function rowsOf(taxonomy: Taxonomy, { from, md5 }: Provenance): Rows {
  const { rankOrder, retired, fields, date } = taxonomy.data
  const order = taxonomy.data.listedOrder ?? taxonomy.topology.parent.map((_, node) => node)
  const validity = validityOf(taxonomy)
  return {
    ranks: rankRows(rankOrder, taxonomy.ranksInUse),
    source: [[RELEASE_SOURCE, fields.division_id ? 'ncbi' : 'import', from]],
    nodes: nodeRows(taxonomy, order, validity),
    names: nameRows(taxonomy, order, validity),
    merged: new Map(retired.merged()),
    refpkg_deleted: (function* () {
      for (const id of new Set(retired.deleted())) yield [id]
    })(),
    refpkg_info: infoRows({ dump_source: from, dump_date: date, dump_md5: md5 }),
  }
}

const INVALID = 0
const VALID = 1
const NAMED_SPECIES = 2

/** A species whose name looks informal is invalid, and so is all below it. */
function validityOf(taxonomy: Taxonomy): Uint8Array {
  const { parent } = taxonomy.topology
  const isSpecies = taxonomy.hasRank('species')
  const validity = new Uint8Array(parent.length)
  for (let node = 0; node < parent.length; node++) {
    if (isSpecies(node)) validity[node] = looksInformal(taxonomy.nameOf(node)) ? INVALID : NAMED_SPECIES
    else validity[node] = node > 0 && validity[parent[node]!] === INVALID ? INVALID : VALID
  }
  return validity
}

function* nodeRows(taxonomy: Taxonomy, order: Int32Array, validity: Uint8Array): Generator<SqlRow> {
  const { ids, ranks, fields, topology } = taxonomy.data
  for (const node of order) {
    yield [
      ids.get(node),
      node === 0 ? null : ids.get(topology.parent[node]!),
      ranks.get(node),
      // Never null, which is the mark of a node that a user added.
      fields.embl_code?.get(node) ?? '',
      fields.division_id?.get(node) ?? '',
      RELEASE_SOURCE,
      validity[node] === INVALID ? 0 : 1,
    ]
  }
}

function* nameRows(taxonomy: Taxonomy, order: Int32Array, validity: Uint8Array): Generator<SqlRow> {
  const { ids, names, fields } = taxonomy.data
  const synonymsOf = groupSynonyms(taxonomy)
  for (const node of order) {
    const id = ids.get(node)
    const classified = validity[node] === NAMED_SPECIES ? 1 : null
    const primary = [
      id,
      names.get(node),
      fields.unique_name?.get(node) ?? '',
      'scientific name',
      RELEASE_SOURCE,
      1,
      classified,
    ]
    yield primary
    const others = synonymsOf(node)
    if (others.length === 0) continue
    const seen = new Set([`${primary[3]}\0${primary[1]}`])
    for (const [name, nameClass, isUnique] of others) {
      const key = `${nameClass}\0${name}`
      if (!seen.has(key) && seen.add(key))
        yield [id, name, isUnique ? name : '', nameClass, RELEASE_SOURCE, 0, null]
    }
  }
}

/** Rows go into an index fastest when each node's are together. The lists are chains in flat arrays. */
function groupSynonyms(
  taxonomy: Taxonomy,
): (node: number) => [name: string, nameClass: string, isUnique: boolean][] {
  const latest = new Int32Array(taxonomy.size).fill(NONE)
  const [earlierList, uniqueList, nameList] = [new IntList(), new IntList(), new StringColumnBuilder()]
  const classList = new CodeColumnBuilder(taxonomy.data.origin, 'name classes')
  for (const { id, name, nameClass, isUnique } of taxonomy.data.synonyms) {
    const node = taxonomy.index.find(id)
    if (node === NONE) continue
    earlierList.push(latest[node]!)
    latest[node] = nameList.length
    nameList.push(name)
    classList.push(nameClass)
    uniqueList.push(isUnique ? 1 : 0)
  }
  const [earlier, unique, names, classes] = [
    earlierList.build(),
    uniqueList.build(),
    nameList.build(),
    classList.build(),
  ]
  return (node) => {
    const found: [string, string, boolean][] = []
    for (let at = latest[node]!; at !== NONE; at = earlier[at]!)
      found.push([names.get(at), classes.get(at), unique[at] === 1])
    return found
  }
}
