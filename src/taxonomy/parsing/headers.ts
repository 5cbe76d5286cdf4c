import { headerKey } from '../../io/table-layout.js'
import type { TableColumn } from '../format-options.js'
import { RankOrder } from '../ranks.js'

/** What other programs call each column, as `headerKey` spells it, the most telling first. */
export const TABLE_HEADERS: Record<TableColumn, readonly string[]> = {
  id: ['taxid', 'taxonid', 'id', 'uid', 'nodeid', 'node', 'childid', 'child'],
  parent: ['parentid', 'parent', 'parenttaxid', 'parenttaxonid', 'parentuid', 'parentnameusageid'],
  rank: ['rank', 'taxonrank'],
  name: ['taxname', 'name', 'canonicalname', 'scientificname', 'taxonname'],
  length: ['branchlength', 'length'],
}

export const LINEAGE_HEADERS =
  'gtdbtaxonomy lineage taxonomy classification consensuslineage taxon path'.split(' ')
export const SEQUENCE_HEADERS = 'seqname featureid accession usergenome otuid id'.split(' ')

const RANK_HEADERS = new Set([...RankOrder.standard.ordered, 'strain'].map(headerKey))

export function isRankHeader(key: string): boolean {
  return RANK_HEADERS.has(key)
}

/** Whether a header has a column of lineage strings, or a column for each rank. */
export function namesLineages(keys: readonly string[]): boolean {
  return keys.some((key) => LINEAGE_HEADERS.includes(key)) || new Set(keys.filter(isRankHeader)).size > 2
}
