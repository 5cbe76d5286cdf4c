import { inputName, type Input } from '../../io/input.js'
import type { Reporter } from '../../io/reporter.js'
import { counted, listed } from '../../io/wording.js'
import { NONE } from '../../tree/topology.js'
import type { Skeleton } from '../assemble.js'
import { IntList } from '../columns.js'
import { forEachDumpRow } from './dump-rows.js'
import { NameColumnsBuilder, type NameColumns } from '../synonyms.js'

export const SCIENTIFIC_NAME = 'scientific name'

/** A taxon's rows up to this many are compared with each other. Real taxa seldom have more. */
const FEW_NAMES = 32

/** The rows of names.dmp. */
export interface NameRows {
  file: string
  rows: NameColumns
}

export async function readNames(input: Input, reporter: Reporter): Promise<NameRows> {
  const file = inputName(input)
  const columns = new NameColumnsBuilder(file)
  const required = ['id', 'name', 'unique name', 'class']
  await forEachDumpRow(input, { required, mostFields: 4, reporter }, (row) => {
    const unique = !row.isBlank(2)
    row.appendTo(columns.ids, 0)
    row.appendTo(columns.names, unique ? 2 : 1)
    columns.isUnique.push(Number(unique))
    columns.classes.push(row.word(3))
  })
  return { file, rows: columns.build() }
}

/** Tells each node's scientific name from its others, and counts the rows that fit nowhere. */
export function sortNames(
  { file, rows }: NameRows,
  nodes: Pick<Skeleton, 'topology' | 'ids' | 'index'>,
  reporter: Reporter,
): { primaryRow: Int32Array; synonyms: NameColumns } {
  const nodeOfRow = nodes.index.findEach(rows.ids)
  const isRepeat = repeatedRows(rows, nodeOfRow, nodes.topology.count)
  const scientific = rows.classes.values.indexOf(SCIENTIFIC_NAME)
  const primaryRow = new Int32Array(nodes.topology.count).fill(NONE)
  const others = new IntList()
  let [strays, repeated] = [0, 0]
  for (let row = 0; row < nodeOfRow.length; row++) {
    const node = nodeOfRow[row]!
    if (node === NONE) strays++
    else if (isRepeat[row]) repeated++
    else if (rows.classes.codes[row] === scientific && primaryRow[node] === NONE) primaryRow[node] = row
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
  return { primaryRow, synonyms: rows.pick(others.build()) }
}

/** 1 for each row with the node, name and class of an earlier one. A Set of them all would not fit. */
function repeatedRows({ names, classes }: NameColumns, nodeOfRow: Int32Array, nodes: number): Uint8Array {
  const latest = new Int32Array(nodes).fill(NONE)
  const earlier = new Int32Array(nodeOfRow.length).fill(NONE)
  for (let row = 0; row < nodeOfRow.length; row++) {
    const node = nodeOfRow[row]!
    if (node === NONE) continue
    earlier[row] = latest[node]!
    latest[node] = row
  }

  const isRepeat = new Uint8Array(nodeOfRow.length)
  const keyOf = (row: number): string => `${nodeOfRow[row]} ${classes.codes[row]} ${names.get(row)}`
  const distant = new Set<string>()
  for (let row = 0; row < earlier.length; row++) {
    let other = earlier[row]!
    for (let step = 0; other !== NONE && step < FEW_NAMES; step++, other = earlier[other]!) {
      if (classes.codes[row] === classes.codes[other] && names.sameAt(row, other)) isRepeat[row] = 1
    }
    // With each further row of a taxon, one more falls out of that reach.
    if (other !== NONE && distant.add(keyOf(other)).has(keyOf(row))) isRepeat[row] = 1
  }
  return isRepeat
}
