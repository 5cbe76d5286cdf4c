import { gather, inRuns } from '../taxonomy/gather.js'
import { looksInformal } from '../taxonomy/informal-names.js'
import { SynonymsByNode } from '../taxonomy/synonyms.js'
import type { Synonym, Taxonomy } from '../taxonomy/taxonomy.js'
import { NONE } from '../tree/topology.js'
import type { SqlRow } from './connection.js'
import { NodeRows } from './node-rows.js'
import { rankRows } from './rank-table.js'
import { infoRows, type Provenance, type Rows } from './rows.js'
import { RELEASE_SOURCE } from './schema.js'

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
    nodes: NodeRows.of(taxonomy.data, validity),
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

/** In the order of the table's key, which halves the time to insert them. */
function* nameRows(taxonomy: Taxonomy, validity: Uint8Array): Generator<SqlRow> {
  const { data } = taxonomy
  const synonyms = new SynonymsByNode(taxonomy)
  for (const nodes of inRuns(nodesByIdText(taxonomy))) {
    const [ids, names, uniqueNames] = [data.ids, data.names, data.fields.unique_name].map((column) =>
      gather(column, nodes),
    )
    const isClassified = nodes.map((node) => Number(validity[node] === NAMED_SPECIES))
    const firstSynonyms = nodes.map((node) => synonyms.first[node]!)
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
      if (firstSynonyms[at] === NONE) {
        yield primary
        continue
      }
      const rows = [primary, ...synonyms.of(nodes[at]!, ids![at]).map(synonymRow)].sort(byNameAndClass)
      for (let row = 0; row < rows.length; row++) {
        if (row === 0 || byNameAndClass(rows[row - 1]!, rows[row]!) !== 0) yield rows[row]!
      }
    }
  }
}

function synonymRow({ id, name, nameClass, isUnique }: Synonym): NameRow {
  return [id, name, isUnique ? name : '', nameClass, RELEASE_SOURCE, 0, null]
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
