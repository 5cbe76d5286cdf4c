import {
  CodeColumnBuilder,
  IntList,
  StringColumnBuilder,
  type CodeColumn,
  type StringColumn,
} from '../taxonomy/columns.js'
import { gather, inRuns } from '../taxonomy/gather.js'
import { looksInformal } from '../taxonomy/informal-names.js'
import type { Taxonomy } from '../taxonomy/taxonomy.js'
import { NONE } from '../tree/topology.js'
import type { SqlRow } from './connection.js'
import { rankRows } from './rank-table.js'
import { infoRows, RELEASE_SOURCE, type Provenance, type Rows } from './rows.js'

const INVALID = 0
const VALID = 1
const NAMED_SPECIES = 2

type NameRow = [
  id: string,
  name: string,
  uniqueName: string,
  nameClass: string,
  source: number,
  isPrimary: number,
  isClassified: number | null,
]

/** A taxonomy as taxit's tables hold it. Each iterable can be read once. */
export function rowsOf(taxonomy: Taxonomy, { from, md5 }: Provenance): Rows {
  const { rankOrder, retired, fields, date } = taxonomy.data
  const validity = validityOf(taxonomy)
  return {
    ranks: rankRows(rankOrder, taxonomy.ranksInUse),
    source: [[RELEASE_SOURCE, fields.division_id ? 'ncbi' : 'import', from]],
    nodes: nodeRows(taxonomy, validity),
    names: nameRows(taxonomy, validity),
    merged: new Map(retired.merged()),
    refpkg_deleted: distinctRows(retired.deleted()),
    refpkg_info: infoRows({ dump_source: from, dump_date: date, dump_md5: md5 }),
  }
}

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

function* nodeRows({ data }: Taxonomy, validity: Uint8Array): Generator<SqlRow> {
  const { parent } = data.topology
  for (const nodes of inRuns(data.listedOrder ?? parent.map((_, node) => node))) {
    const ids = gather(data.ids, nodes)
    const parentIds = gather(
      data.ids,
      nodes.map((node) => parent[node]!),
    )
    const ranks = gather(data.ranks, nodes)
    // Blank but never null, which is the mark of a node that a user added.
    const emblCodes = gather(data.fields.embl_code, nodes)
    const divisions = gather(data.fields.division_id, nodes)
    const isValid = nodes.map((node) => Number(validity[node] !== INVALID))
    for (let at = 0; at < nodes.length; at++) {
      yield [
        ids[at]!,
        parentIds[at] || null,
        ranks[at]!,
        emblCodes[at]!,
        divisions[at]!,
        RELEASE_SOURCE,
        isValid[at]!,
      ]
    }
  }
}

/** In the order of the table's key, which halves the time to insert them. */
function* nameRows(taxonomy: Taxonomy, validity: Uint8Array): Generator<SqlRow> {
  const { data } = taxonomy
  const synonyms = new SynonymChains(taxonomy)
  for (const nodes of inRuns(nodesByIdText(taxonomy))) {
    const [ids, names, uniqueNames] = [data.ids, data.names, data.fields.unique_name].map((column) =>
      gather(column, nodes),
    )
    const isClassified = nodes.map((node) => Number(validity[node] === NAMED_SPECIES))
    const chains = nodes.map((node) => synonyms.latest[node]!)
    for (let at = 0; at < nodes.length; at++) {
      const primary: NameRow = [
        ids![at]!,
        names![at]!,
        uniqueNames![at]!,
        'scientific name',
        RELEASE_SOURCE,
        1,
        isClassified[at] || null,
      ]
      if (chains[at] === NONE) {
        yield primary
        continue
      }
      const rows = [primary, ...synonyms.rows(chains[at]!, ids![at]!)].sort(byNameAndClass)
      for (let row = 0; row < rows.length; row++) {
        if (row === 0 || byNameAndClass(rows[row - 1]!, rows[row]!) !== 0) yield rows[row]!
      }
    }
  }
}

function byNameAndClass(a: NameRow, b: NameRow): number {
  if (a[1] !== b[1]) return a[1] < b[1] ? -1 : 1
  return a[3] === b[3] ? 0 : a[3] < b[3] ? -1 : 1
}

/** Numeric ids in the order 1, 10, 100, 11, 2, which takes no sorting; and then the others. */
function nodesByIdText({ index, size }: Taxonomy): Int32Array {
  const { byNumber, byText } = index
  const nodes = new Int32Array(size)
  let filled = 0
  for (let visited = 0, number = 0; visited < byNumber.length; visited++) {
    if (byNumber[number] !== 0) nodes[filled++] = byNumber[number]! - 1
    if (number > 0 && number * 10 < byNumber.length) {
      number *= 10
      continue
    }
    while (number > 0 && (number % 10 === 9 || number + 1 === byNumber.length))
      number = Math.floor(number / 10)
    number++
  }
  nodes.set([...byText.values()], filled)
  return nodes
}

function* distinctRows(ids: Iterable<string>): Generator<SqlRow> {
  const sorted = [...ids].sort()
  for (let at = 0; at < sorted.length; at++) if (sorted[at] !== sorted[at - 1]) yield [sorted[at]!]
}

/** Each node's synonyms as a chain through flat arrays, since millions of objects would not fit. */
class SynonymChains {
  /** Where each node's chain starts, or NONE. */
  readonly latest: Int32Array
  private readonly earlier: Int32Array
  private readonly isUnique: Uint8Array
  private readonly names: StringColumn
  private readonly classes: CodeColumn

  constructor({ data, index, size }: Taxonomy) {
    const [earlier, isUnique, names] = [new IntList(), new IntList(), new StringColumnBuilder()]
    const classes = new CodeColumnBuilder(data.origin, 'name classes')
    this.latest = new Int32Array(size).fill(NONE)
    for (const synonym of data.synonyms) {
      const node = index.find(synonym.id)
      if (node === NONE) continue
      earlier.push(this.latest[node]!)
      this.latest[node] = names.length
      names.push(synonym.name)
      classes.push(synonym.nameClass)
      isUnique.push(synonym.isUnique ? 1 : 0)
    }
    this.earlier = earlier.build()
    this.isUnique = new Uint8Array(isUnique.build())
    this.names = names.build()
    this.classes = classes.build()
  }

  rows(start: number, id: string): NameRow[] {
    const rows: NameRow[] = []
    for (let at = start; at !== NONE; at = this.earlier[at]!) {
      const name = this.names.get(at)
      rows.push([id, name, this.isUnique[at] ? name : '', this.classes.get(at), RELEASE_SOURCE, 0, null])
    }
    return rows
  }
}
