import { inputName, type Input } from '../io/input.js'
import type { Reporter } from '../io/reporter.js'
import { counted, listed } from '../io/wording.js'
import { NONE } from '../tree/topology.js'
import type { Skeleton } from './assemble.js'
import {
  CodeColumnBuilder,
  IntList,
  StringColumnBuilder,
  type CodeColumn,
  type StringColumn,
} from './columns.js'
import { forEachDumpRow } from './dump-rows.js'
import type { Synonym } from './taxonomy.js'

export const SCIENTIFIC_NAME = 'scientific name'

/** The rows of names.dmp. */
export interface NameRows {
  file: string
  ids: StringColumn
  names: StringColumn
  /** 1 where the name is NCBI's unique form. */
  isUnique: Uint8Array
  classes: CodeColumn
}

export async function readNames(input: Input, reporter: Reporter): Promise<NameRows> {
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

/** Tells each node's scientific name from its others, and counts the rows that fit nowhere. */
export function sortNames(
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
