import { headerKey, LINES_SEARCHED } from '../../io/table-layout.js'
import type { FormatName, ReadOptions } from '../format-options.js'
import { isRankHeader, namesLineages, TABLE_HEADERS } from './headers.js'

const TAXTABLE_HEADER = ['taxid', 'parentid', 'rank', 'taxname']

/** The format that a file of a folder or archive gives away. */
export function formatOfMember(name: string): 'ncbi' | 'ott' | 'package' | undefined {
  if (name === 'CONTENTS.json') return 'package'
  if (/^(nodes|names)\.dmp(\.gz|\.bz2)?$/.test(name)) return 'ncbi'
  return /^taxonomy\.tsv(\.gz|\.bz2)?$/.test(name) ? 'ott' : undefined
}

/** The format of a text, from its first bytes in any encoding. Only ASCII is looked at. */
export function formatOfText(head: Buffer, options: ReadOptions = {}): FormatName | undefined {
  if (options.lineageColumn !== undefined) return 'lineages'
  if (options.parentColumn !== undefined) return 'table'
  const text = head
    .toString('latin1')
    .replace(/[\0\x80-\xff]/g, '')
    .trimStart()
  if (text.startsWith('<')) return 'phyloxml'
  if (/^(\[\s*)?\{/.test(text)) {
    const key = /"(children|nodes|links|edges)"\s*:/.exec(text)?.[1] ?? 'children'
    return key === 'children' ? 'json-tree' : 'json-node-link'
  }
  if (/^(\[[^\]]*\]\s*)*\(|^#NEXUS/.test(text) || /^('.*'|[^\s,;]+)(:[\d.e+-]+)?;\s*$/.test(text))
    return 'newick'

  const lines = text.trimEnd().split(/[\r\n]+/, LINES_SEARCHED)
  if (lines[0]!.includes('\t|')) return /^\d+\t/.test(text) ? 'ncbi' : 'ott'
  const rows = lines.map((line) => line.split(options.separator ?? /[\t,;|]/).map(headerKey))
  const header = rows.find(
    (keys) => keys.length > 1 && keys.some((key) => TABLE_HEADERS.parent.includes(key)),
  )
  if (header) return isTaxtableHeader(header) ? 'taxtable' : 'table'
  if (lines.some((line) => /(^|[\s,;"])([a-z]{1,2}|D_0)__/.test(line))) return 'lineages'
  if (rows.slice(0, 3).some(namesLineages)) return 'lineages'
  if (pairsChildrenWithParents(rows)) return 'table'
  const separated = lines.filter((line) => /\p{L}.*;|\t[a-z_]+__/u.test(line))
  return 2 * separated.length >= lines.length ? 'lineages' : undefined
}

/** Without rank columns it is a plain table, and further columns are someone's notes. */
function isTaxtableHeader(keys: readonly string[]): boolean {
  return TAXTABLE_HEADER.every((key) => keys.includes(key)) && keys.some(isRankHeader)
}

function pairsChildrenWithParents(rows: readonly string[][]): boolean {
  const pairs = rows.filter((cells) => cells.length > 1)
  const ids = new Set(pairs.map(([id]) => id))
  const linked = pairs.filter(([, parent]) => ids.has(parent) || /^\d*$/.test(parent!))
  return linked.length > 0.8 * pairs.length && pairs.every((cells) => cells.length <= 8)
}
