import type { List, ListBatch } from '../../io/lists.js'
import type { Sink } from '../../io/sink.js'
import { visible } from '../../io/tsv.js'
import { NONE } from '../../tree/topology.js'
import type { StringColumn } from '../columns.js'
import type { ResolveOptions } from '../lineages.js'
import type { TaxonomySource } from '../source.js'
import type { Taxon, Taxonomy } from '../taxonomy.js'
import { UnknownIds } from '../unknown-ids.js'

export interface QueryOptions extends ResolveOptions {
  json?: boolean
}

const SPACE = 0x20
const DELETE = 0x7f

/** Gives `answer` each batch of ids with its nodes, so that a list of any length streams. */
export async function answerInBatches(
  source: TaxonomySource,
  list: List,
  options: ResolveOptions,
  answer: (taxonomy: Taxonomy, nodes: Int32Array, batch: ListBatch) => void,
): Promise<void> {
  const unknown = new UnknownIds(source, options)
  let taxonomy: Taxonomy | undefined
  // Once we have the whole tree, the source need only hear of the ids that may be retired.
  let isWhole = false
  for await (const batch of list) {
    if (batch.items.length === 0) continue
    const current = isWhole ? taxonomy!.index.findAll(batch.items) : undefined
    const answered = await source.lineages(
      current ? batch.items.filter((_, at) => current[at] === NONE) : batch.items,
    )
    isWhole = answered === taxonomy
    taxonomy = answered
    answer(taxonomy, await unknown.resolve(taxonomy, batch, current), batch)
  }
  await unknown.finish()
}

export function summaryOf(taxonomy: Taxonomy, node: number): Pick<Taxon, 'id' | 'name' | 'rank'> {
  return { id: taxonomy.idOf(node), name: taxonomy.labelOf(node), rank: taxonomy.rankOf(node) }
}

/** Copies a column's bytes to the sink. Only unusual text takes the detour through a string. */
export function writeCell(sink: Sink, column: StringColumn, node: number): void {
  const { bytes, offsets } = column
  if (isPrintableAscii(column, node)) sink.writeBytes(bytes, offsets[node], offsets[node + 1])
  else sink.write(visible(column.get(node)))
}

/** For short text, which is faster copied by hand than encoded. */
export function writeText(sink: Sink, text: string): void {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (code < SPACE || code >= DELETE) return sink.write(visible(text.slice(at)))
    sink.writeByte(code)
  }
}

/** `labelOf`, by the same short cut. */
export function writeLabel(sink: Sink, taxonomy: Taxonomy, node: number): void {
  const { names } = taxonomy.data
  const end = names.offsets[node + 1]!
  const isPlain = end > names.offsets[node]! && names.bytes[end - 1] !== 0x3e // >
  if (isPlain) writeCell(sink, names, node)
  else sink.write(visible(taxonomy.labelOf(node)))
}

function isPrintableAscii({ bytes, offsets }: StringColumn, node: number): boolean {
  for (let at = offsets[node]!, end = offsets[node + 1]!; at < end; at++) {
    if (bytes[at]! < SPACE || bytes[at]! >= DELETE) return false
  }
  return true
}
