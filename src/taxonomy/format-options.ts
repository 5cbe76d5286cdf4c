import type { CsvOptions } from '../io/csv-writer.js'
import type { Reporting } from '../io/reporter.js'

export const FORMAT_NAMES = [
  'ncbi',
  'ott',
  'lineages',
  'table',
  'taxtable',
  'newick',
  'json-tree',
  'json-node-link',
  'phyloxml',
] as const

export type FormatName = (typeof FORMAT_NAMES)[number]

/** The formats that are one file. */
export type TextFormatName = Exclude<FormatName, 'ncbi' | 'ott'>

export const TABLE_COLUMNS = ['id', 'parent', 'rank', 'name', 'length'] as const

export type TableColumn = (typeof TABLE_COLUMNS)[number]

/** A column is given by its name, or by its number from 1. */
export interface ReadOptions extends Reporting {
  /** Found from the content when it is not given. */
  from?: FormatName
  /** Between the cells of `table` and `lineages`. */
  separator?: string
  /** In `lineages`, this is the column of sequence names. */
  idColumn?: string
  parentColumn?: string
  rankColumn?: string
  nameColumn?: string
  lineageColumn?: string
  /** The ranks, from the top down, of lineage strings that have no prefixes. */
  lineageRanks?: readonly string[]
  /** What the labels of a Newick tree are. */
  newickLabels?: 'id' | 'name'
  /** Which tree of a phyloXML file, from 1. */
  phylogeny?: number
}

export interface WriteOptions extends Reporting, Pick<CsvOptions, 'excel'> {
  /** What labels a Newick tree. The default is `id`. */
  labels?: 'id' | 'name'
  /** Exactly these ranks in each lineage string, empty where a lineage lacks one. */
  ranks?: readonly string[]
  /** Of a `table`. */
  columns?: readonly TableColumn[]
  /** Between the cells of a `table`. The default is a tab. */
  separator?: string
}
