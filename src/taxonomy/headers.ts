import type { TableColumn } from './format-options.js'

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
