import { RefpkgError } from '../io/errors.js'
import { assemble } from './assemble.js'
import { CodeColumnBuilder, IntList, StringColumnBuilder, viewOf } from './columns.js'
import { NO_RANK, type RankOrder } from './ranks.js'
import { RetiredLists } from './retired.js'
import { Taxonomy, type FieldName, type Synonym, type TaxonomyData } from './taxonomy.js'

export interface TaxonRecord {
  id: string
  /** Absent, blank or its own id for the root. */
  parent?: string
  /** As it should be stored: readers pass what a file says through `normalRank`. */
  rank?: string
  name?: string
  /** The length of the branch above it. */
  length?: number
  fields?: Partial<Record<FieldName, string>>
}

/** Collects taxa in any order, in flat memory, and joins them into a `Taxonomy`. */
export class TaxonomyBuilder {
  readonly synonyms: Synonym[] = []
  readonly merged: [oldId: string, newId: string][] = []
  readonly deleted: string[] = []
  /** The file that the lines are in, if that is only a part of the source. */
  listedIn?: string
  private readonly ids = new StringColumnBuilder()
  private readonly parentIds = new StringColumnBuilder()
  private readonly names = new StringColumnBuilder()
  private readonly ranks: CodeColumnBuilder
  private readonly lines = new IntList()
  private readonly lengths: number[] = []
  private readonly fields = new Map<FieldName, StringColumnBuilder>()

  constructor(private readonly file: string) {
    this.ranks = new CodeColumnBuilder(file)
  }

  add({ id, parent = '', rank = NO_RANK, name = '', length, fields }: TaxonRecord, line?: number): void {
    if (id === '')
      throw new RefpkgError('missing-id', 'a taxon has no id', { file: this.listedIn ?? this.file, line })
    const row = this.ids.length
    this.ids.push(id)
    this.parentIds.push(parent)
    this.ranks.push(rank)
    this.names.push(name)
    this.lines.push(line ?? 0)
    if (length !== undefined) {
      while (this.lengths.length < row) this.lengths.push(NaN)
      this.lengths.push(length)
    }
    for (const field in fields) this.setField(field as FieldName, row, fields[field as FieldName])
  }

  /** Adds a node of another taxonomy, with the columns that are only carried along. */
  addNode(from: Taxonomy, node: number, taxon: TaxonRecord = from.taxonOf(node)): void {
    const row = this.ids.length
    this.add(taxon)
    for (const [field, column] of Object.entries(from.data.fields)) {
      const isStale = field === 'unique_name' && taxon.name !== from.nameOf(node)
      if (!isStale) this.setField(field as FieldName, row, column.get(node))
    }
  }

  build(
    given: Partial<Pick<TaxonomyData, 'date' | 'synonyms' | 'retired' | 'assignments'>> & {
      rankOrder?: RankOrder
    } = {},
  ): Taxonomy {
    const { rowOf, ...skeleton } = assemble({
      file: this.listedIn ?? this.file,
      ids: this.ids.build(),
      parentIds: this.parentIds.build(),
      ranks: this.ranks.build(),
      lines: this.lines.build(),
      rankOrder: given.rankOrder,
    })
    const fields = [...this.fields].map(([field, column]) => {
      while (column.length < rowOf.length) column.push('')
      return [field, viewOf(column.build(), rowOf)] as const
    })
    return new Taxonomy({
      ...skeleton,
      origin: this.file,
      date: given.date,
      assignments: given.assignments,
      names: this.names.build().pick(rowOf),
      lengths:
        this.lengths.length > 0 ? Float64Array.from(rowOf, (row) => this.lengths[row] ?? NaN) : undefined,
      fields: Object.fromEntries(fields),
      synonyms: given.synonyms ?? this.synonyms,
      retired: given.retired ?? new RetiredLists(this.merged, this.deleted),
    })
  }

  private setField(field: FieldName, row: number, value: string | undefined): void {
    if (!value) return
    const column = this.fields.get(field) ?? new StringColumnBuilder()
    this.fields.set(field, column)
    while (column.length < row) column.push('')
    column.push(value)
  }
}
