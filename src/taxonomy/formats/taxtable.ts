import { compareText } from '../../io/compare.js'
import { CsvWriter, type CsvOptions } from '../../io/csv-writer.js'
import { RefpkgError } from '../../io/errors.js'
import { cleanId, cleanOptionalId } from '../../io/ids.js'
import type { Input } from '../../io/input.js'
import { silent, type Reporter } from '../../io/reporter.js'
import type { Sink } from '../../io/sink.js'
import { allRows, openTable, type Row, type Table } from '../../io/table.js'
import type { TextOptions } from '../../io/text.js'
import { TaxonomyBuilder } from '../builder.js'
import { rankColumns } from '../rank-columns.js'
import { normalRank, RankOrder } from '../ranks.js'
import type { Taxonomy } from '../taxonomy.js'

export const TAXTABLE_COLUMNS = ['tax_id', 'parent_id', 'rank', 'tax_name'] as const

export function openTaxtable(input: Input, options?: TextOptions): Promise<Table> {
  return openTable(input, { ...options, columns: TAXTABLE_COLUMNS })
}

/** The order of its rank columns becomes the taxonomy's `rankOrder`. */
export async function readTaxtable(input: Input, options: TextOptions = {}): Promise<Taxonomy> {
  const table = await openTaxtable(input, options)
  return taxonomyOfTaxtable(table, await allRows(table), options.reporter)
}

interface Taxon {
  id: string
  /** By the rank columns. Absent for a taxon that stands in none. */
  placed?: { parent: string; rank: string; line: number }
  /** By its own row. Absent for an ancestor that is only mentioned. */
  stated?: { parent: string; rank: string; name: string; line: number }
}

/** Lineages come from the rank columns, as in pplacer. `parent_id` serves where those are silent. */
export function taxonomyOfTaxtable(
  table: Table,
  rows: readonly Row[],
  reporter: Reporter = silent,
): Taxonomy {
  const { file, header } = table
  const [idAt, parentAt, rankAt, nameAt] = TAXTABLE_COLUMNS.map((name) => header.indexOf(name))
  const firstRankAt = Math.max(idAt!, parentAt!, rankAt!, nameAt!) + 1
  const ranks = header.slice(firstRankAt).map(normalRank)
  const taxa = new Map<string, Taxon>()
  const taxon = (id: string): Taxon => taxa.get(id) ?? taxa.set(id, { id }).get(id)!

  for (const { cells, line } of rows) {
    const own = taxon(cleanId(cells[idAt!]!, file, line))
    const parent = cleanOptionalId(cells[parentAt!]!, file, line)
    const stated = { parent, rank: normalRank(cells[rankAt!]!), name: cells[nameAt!]!, line }
    if (own.stated && JSON.stringify({ ...own.stated, line }) !== JSON.stringify(stated)) {
      const reason = `${own.id} has another, different row on line ${own.stated.line}`
      throw new RefpkgError('duplicate-id', reason, { file, line })
    }
    own.stated ??= stated
  }

  for (const { cells, line } of rows) {
    const ownId = cleanId(cells[idAt!]!)
    let parent = ''
    // Columns past the taxon's own are not ranks, but notes that someone has added.
    for (let column = 0; column < ranks.length && parent !== ownId; column++) {
      const cell = cells[firstRankAt + column]!
      const id = cell && cleanOptionalId(cell, file, line)
      if (id === '') continue
      place(taxon(id), { parent, rank: ranks[column]!, line }, file)
      parent = id
    }
  }

  const builder = new TaxonomyBuilder(file)
  let warned = false
  for (const { id, placed, stated } of taxa.values()) {
    const statedParent = stated && taxa.get(stated.parent)
    const parent = !placed || (statedParent && !statedParent.placed) ? stated!.parent : placed.parent
    if (!warned && statedParent && statedParent.id !== id && statedParent.id !== parent) {
      warned = true
      const message = `the parent_id of ${id} is ${statedParent.id}, but its rank columns, which count, say ${parent || 'none'}`
      reporter.warn(message, { file, line: stated.line })
    }
    builder.add({ id, parent, rank: (placed ?? stated)!.rank, name: stated?.name }, (stated ?? placed)!.line)
  }
  const { standard } = RankOrder
  const unordered = standard.unordered.filter((rank) => !ranks.includes(rank))
  return builder.build({
    rankOrder: ranks.length > 0 ? new RankOrder([...new Set(ranks)], unordered) : standard,
  })
}

function place(taxon: Taxon, here: NonNullable<Taxon['placed']>, file: string): void {
  const first = (taxon.placed ??= here)
  if (first.parent === here.parent && first.rank === here.rank) return
  const describe = ({ rank, parent }: typeof here): string => `${rank} under ${parent || 'nothing'}`
  throw new RefpkgError(
    'inconsistent-taxtable',
    `${taxon.id} is a ${describe(here)} here, but a ${describe(first)} on line ${first.line}`,
    { file, line: here.line, hint: 'Each taxon needs one parent and one rank column.' },
  )
}

/** Writes every node, in taxit's order: by the rank cells as text, with empty ones first. */
export function writeTaxtable(taxonomy: Taxonomy, sink: Sink, options: CsvOptions = {}): void {
  const { topology } = taxonomy
  const csv = new CsvWriter(sink, { ...options, quoting: 'all' })
  const { names, columnOf } = rankColumns(taxonomy)
  const ids = [...taxonomy.data.ids]
  const rankCells = names.map((name) => csv.cell(name))
  const blanks = (count: number): string => ',""'.repeat(count)
  csv.row([...TAXTABLE_COLUMNS, ...names])

  // That order is a walk in which a child in a later column, being blank for longer, goes first.
  const pending = [{ node: 0, parentCell: '', lineage: '', filled: 0 }]
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node } = next
    const column = columnOf[node]!
    const idCell = csv.cell(ids[node]!)
    const lineage = `${next.lineage}${blanks(column - next.filled)},${idCell}`
    const head = `${idCell},${next.parentCell || idCell},${rankCells[column]},${csv.cell(taxonomy.nameOf(node))}`
    sink.write(head + lineage + blanks(names.length - column - 1) + csv.lineEnd)
    const children = topology.children(node)
    children.sort((a, b) => columnOf[a]! - columnOf[b]! || compareText(ids[b]!, ids[a]!))
    for (const child of children)
      pending.push({ node: child, parentCell: idCell, lineage, filled: column + 1 })
  }
  csv.finish()
}
