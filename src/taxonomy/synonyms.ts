import { NONE } from '../tree/topology.js'
import {
  CodeColumnBuilder,
  IntList,
  StringColumnBuilder,
  type CodeColumn,
  type StringColumn,
} from './columns.js'
import type { Synonym, Taxonomy } from './taxonomy.js'

/** Rows of names in flat memory, since millions of objects would not fit. */
export class NameColumns implements Iterable<Synonym> {
  constructor(
    readonly ids: StringColumn,
    readonly names: StringColumn,
    readonly classes: CodeColumn,
    /** 1 where the name is NCBI's unique form. */
    readonly isUnique: Uint8Array,
  ) {}

  static of(synonyms: Iterable<Synonym>, file: string): NameColumns {
    if (synonyms instanceof NameColumns) return synonyms
    const columns = new NameColumnsBuilder(file)
    for (const { id, name, nameClass, isUnique } of synonyms) {
      columns.ids.push(id)
      columns.names.push(name)
      columns.classes.push(nameClass)
      columns.isUnique.push(isUnique ? 1 : 0)
    }
    return columns.build()
  }

  get length(): number {
    return this.ids.length
  }

  get(row: number, id = this.ids.get(row)): Synonym {
    const { names, classes, isUnique } = this
    return { id, name: names.get(row), nameClass: classes.get(row), isUnique: isUnique[row] === 1 }
  }

  pick(rows: Int32Array): NameColumns {
    const isUnique = new Uint8Array(rows.length).map((_, at) => this.isUnique[rows[at]!]!)
    return new NameColumns(this.ids.pick(rows), this.names.pick(rows), this.classes.pick(rows), isUnique)
  }

  *[Symbol.iterator](): Generator<Synonym> {
    for (let row = 0; row < this.length; row++) yield this.get(row)
  }
}

export class NameColumnsBuilder {
  readonly ids = new StringColumnBuilder()
  readonly names = new StringColumnBuilder()
  readonly classes: CodeColumnBuilder
  readonly isUnique = new IntList()

  constructor(file: string) {
    this.classes = new CodeColumnBuilder(file, 'name classes')
  }

  build(): NameColumns {
    const { ids, names, classes, isUnique } = this
    return new NameColumns(ids.build(), names.build(), classes.build(), new Uint8Array(isUnique.build()))
  }
}

/** The other names of each node, in their order. Those of taxa that are not in the tree are left out. */
export class SynonymsByNode {
  /** The first row of each node, or NONE. */
  readonly first: Int32Array
  private readonly next: Int32Array
  private readonly rows: NameColumns

  constructor(private readonly taxonomy: Taxonomy) {
    const { data, index, size } = taxonomy
    this.rows = NameColumns.of(data.synonyms, data.origin)
    this.first = new Int32Array(size).fill(NONE)
    // Each entry holds its row's node until the row is linked.
    this.next = index.findEach(this.rows.ids)
    for (let row = this.next.length - 1; row >= 0; row--) {
      const node = this.next[row]!
      if (node === NONE) continue
      this.next[row] = this.first[node]!
      this.first[node] = row
    }
  }

  of(node: number, id?: string): Synonym[] {
    const synonyms: Synonym[] = []
    for (let row = this.first[node]!; row !== NONE; row = this.next[row]!)
      synonyms.push(this.rows.get(row, (id ??= this.taxonomy.idOf(node))))
    return synonyms
  }
}
