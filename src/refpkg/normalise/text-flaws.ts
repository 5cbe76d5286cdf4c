import type { TextTraits } from '../../io/text.js'

/** What pplacer cannot read in the way that a key's file was saved. Each completes "it has ...". */
export function textFlaws(key: string, name: string, traits: TextTraits, text = ''): string[] {
  const { compression, encoding = 'utf-8', byteOrderMark, lineEnds, endMark } = traits
  const isWide = /^utf-(16|32)/.test(encoding)
  const expectsGzip = key === 'aln_fasta' && name.endsWith('.gz')
  return [
    compression && !(compression === 'gzip' && expectsGzip) && `${compression} compression`,
    !compression && expectsGzip && 'a .gz name, but no compression',
    isWide && `${encoding.slice(0, 6).toUpperCase()} encoding`,
    byteOrderMark && !isWide && !ignoresFirstWord(key, text) && 'a byte-order mark',
    lineEnds === 'cr' && 'CR line ends',
    lineEnds === 'crlf' && key === 'tree' && 'CRLF line ends',
    endMark && 'a Ctrl-Z at its end',
  ].filter((flaw) => typeof flaw === 'string')
}

/** pplacer takes a byte-order mark for part of the first column's name. */
function ignoresFirstWord(key: string, text: string): boolean {
  return key === 'taxonomy' || (key === 'seq_info' && !/^\s*"?(seqname|tax_id)"?\s*,/.test(text))
}
