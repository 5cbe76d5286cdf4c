import { RefpkgError } from '../../io/errors.js'
import type { List } from '../../io/lists.js'
import { silent } from '../../io/reporter.js'
import type { Sink } from '../../io/sink.js'
import { LF } from '../../io/text.js'
import { JsonArray, TAB, tsvLine } from '../../io/tsv.js'
import { NONE } from '../../tree/topology.js'
import { resolveAll } from '../lineages.js'
import { warnOfAbsentRanks, type TaxonomySource } from '../source.js'
import type { Taxonomy, TaxonomyData } from '../taxonomy.js'
import type { QueryOptions } from './answer.js'
import { CellWriter } from './cell-writer.js'

export interface SubtreeQuery extends QueryOptions {
  /** Only taxa of these ranks. */
  ranks?: readonly string[]
  /** Only taxa at most this many levels below the top. */
  depth?: number
  /** Only taxa with no children. */
  leaves?: boolean
  /** After the id: name, rank, parent, depth, length, or the name of an attribute. */
  columns?: readonly string[]
  header?: boolean
}

type Value = string | number | boolean
type Column = (taxonomy: Taxonomy, node: number, depth: number) => Value | readonly Value[] | undefined

const BUILT_IN = new Map<string, Column>([
  ['name', (taxonomy, node) => taxonomy.labelOf(node)],
  ['rank', (taxonomy, node) => taxonomy.rankOf(node)],
  ['parent', (taxonomy, node) => (node > 0 ? taxonomy.idOf(taxonomy.topology.parent[node]!) : undefined)],
  ['depth', (_taxonomy, _node, depth) => depth],
  ['length', (taxonomy, node) => taxonomy.lengthOf(node)],
])

/** A row for each taxon of each subtree, in preorder. */
export async function writeSubtreeRows(
  source: TaxonomySource,
  tops: List,
  sink: Sink,
  query: SubtreeQuery = {},
): Promise<void> {
  const names = (query.columns ?? []).filter((name) => name !== 'id')
  const columns: Column[] = []
  for (const name of names) columns.push(BUILT_IN.get(name) ?? (await attributeColumn(source, name)))
  await warnOfAbsentRanks(source, query.ranks ?? [], query.reporter ?? silent)
  const { taxonomy, nodes } = await resolveAll(source, tops, { ...query, reach: 'subtrees' })
  const { ids } = taxonomy.data

  const json = query.json ? new JsonArray(sink) : undefined
  const addRecord = (node: number, depth: number): void => {
    const values = columns.map((column, at) => [names[at]!, column(taxonomy, node, depth) ?? null] as const)
    json!.add({ id: ids.get(node), ...Object.fromEntries(values) })
  }
  const out = new CellWriter(sink)
  const writeRow = (node: number, depth: number): void => {
    out.cell(ids, node)
    for (const column of columns) {
      out.byte(TAB)
      // An array turns into its values with commas between.
      out.text(String(column(taxonomy, node, depth) ?? ''))
    }
    out.byte(LF)
  }
  if (query.header && !json) sink.write(tsvLine(['id', ...names]))
  const isPlain = !json && columns.length === 0 && !query.ranks && !query.leaves && query.depth === undefined
  for (const top of nodes.filter((node) => node !== NONE)) {
    if (isPlain) writeIds(taxonomy.data, top, out)
    else visitSubtree(taxonomy, top, query, json ? addRecord : writeRow)
  }
  out.flush()
  json?.finish()
}

/** A subtree ends at the first node whose parent is before it. Its size would cost a pass over the whole tree. */
function writeIds({ ids, topology: { parent } }: TaxonomyData, top: number, out: CellWriter): void {
  for (let node = top; node === top || (node < parent.length && parent[node]! >= top); node++) {
    out.cell(ids, node)
    out.byte(LF)
  }
}

function visitSubtree(
  taxonomy: Taxonomy,
  top: number,
  { ranks, depth: deepest = Infinity, leaves }: SubtreeQuery,
  visit: (node: number, depth: number) => void,
): void {
  const { topology } = taxonomy
  const { parent } = topology
  const rankTests = ranks?.map((rank) => taxonomy.hasRank(rank))
  const path: number[] = []
  for (let node = top, depth = 0; node === top || parent[node]! >= top; path[depth++] = node++) {
    while (depth > 0 && path[depth - 1] !== parent[node]) depth--
    if (depth > deepest || (leaves && !topology.isLeaf(node))) continue
    if (!rankTests || passesAny(rankTests, node)) visit(node, depth)
  }
}

function passesAny(tests: readonly ((node: number) => boolean)[], node: number): boolean {
  return tests.some((test) => test(node))
}

async function attributeColumn(source: TaxonomySource, name: string): Promise<Column> {
  const values = await source.attribute(name)
  if (values) return (taxonomy, node) => values.get(taxonomy.idOf(node)) ?? []
  throw new RefpkgError('unknown-attribute', `no column or attribute is called ${name}`, {
    hint: `The columns are ${[...BUILT_IN.keys()].join(', ')}, and what \`refpkg tax attribute\` has set in a database.`,
  })
}
