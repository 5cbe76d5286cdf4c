import { MIB } from '../../io/limits.js'
import type { List } from '../../io/lists.js'
import { silent } from '../../io/reporter.js'
import type { Sink } from '../../io/sink.js'
import { LF } from '../../io/text.js'
import { JsonArray, visible } from '../../io/tsv.js'
import { NONE } from '../../tree/topology.js'
import { warnOfAbsentRanks, type TaxonomySource } from '../source.js'
import type { Taxonomy } from '../taxonomy.js'
import { answerInBatches, summaryOf, writeCell, writeLabel, writeText, type QueryOptions } from './answer.js'

export interface LineageQuery extends QueryOptions {
  /** Exactly these ranks, blank where a lineage lacks one. */
  ranks?: readonly string[]
  /** Ids in place of names. */
  ids?: boolean
}

const TAB = 0x09
const SEMICOLON = 0x3b
/** The lineage of a taxon with this many below it is likely to be needed again. */
const WORTH_KEEPING = 48
const MOST_BYTES_KEPT = 48 * MIB

/** A row for each id: the id as it was given, a tab, and its lineage from below the root down. */
export async function writeLineageRows(
  source: TaxonomySource,
  list: List,
  sink: Sink,
  query: LineageQuery = {},
): Promise<void> {
  await warnOfAbsentRanks(source, query.ranks ?? [], query.reporter ?? silent)
  const json = query.json ? new JsonArray(sink) : undefined
  let writer: LineageWriter | undefined
  await answerInBatches(source, list, query, (taxonomy, nodes, { items }) => {
    if (writer?.taxonomy !== taxonomy) writer = new LineageWriter(taxonomy, sink, query)
    if (json) nodes.forEach((node, at) => json.add({ id: items[at], lineage: writer!.records(node) }))
    else writer.writeRows(items, nodes)
  })
  json?.finish()
}

class LineageWriter {
  private readonly atRanks?: (node: number) => number[]
  private readonly kept = new Map<number, Buffer>()
  private bytesKept = 0
  private readonly pending: number[] = []

  constructor(
    readonly taxonomy: Taxonomy,
    private readonly sink: Sink,
    private readonly query: LineageQuery,
  ) {
    this.atRanks = query.ranks && taxonomy.ancestorsAt(query.ranks)
  }

  records(node: number): unknown {
    if (node === NONE) return null
    return this.steps(node).map((step) => (step === NONE ? null : summaryOf(this.taxonomy, step)))
  }

  writeRows(ids: readonly string[], nodes: Int32Array): void {
    const { sink } = this
    const beginnings = this.atRanks ? undefined : this.beginningsOf(nodes)
    for (let at = 0; at < nodes.length; at++) {
      const node = nodes[at]!
      writeText(sink, ids[at]!)
      sink.writeByte(TAB)
      if (node > 0 && beginnings) this.writeWhole(node, beginnings[at])
      else if (node !== NONE) this.steps(node).forEach((step, place) => this.writeStep(step, place > 0))
      sink.writeByte(LF)
    }
  }

  /** The root answers with itself, so that only an unknown id has a blank lineage. */
  private steps(node: number): number[] {
    return this.atRanks?.(node) ?? this.taxonomy.topology.lineage(node).slice(node === 0 ? 0 : 1)
  }

  /** The lineage of each node's nearest large ancestor, if it has one below the root. */
  private beginningsOf(nodes: Int32Array): (Buffer | undefined)[] {
    const { parent, size } = this.taxonomy.topology
    const large = nodes.slice()
    // A step for every row in each round, so that they wait for memory together.
    for (let climbing = true; climbing;) {
      climbing = false
      for (let at = 0; at < large.length; at++) {
        const node = large[at]!
        if (node <= 0 || size[node]! >= WORTH_KEEPING) continue
        large[at] = parent[node]!
        climbing = true
      }
    }
    return Array.from(large, (node) => (node > 0 ? (this.kept.get(node) ?? this.keep(node)) : undefined))
  }

  private writeWhole(node: number, beginning: Buffer | undefined): void {
    const { pending } = this
    const { parent, size } = this.taxonomy.topology
    for (let at = node; at > 0 && size[at]! < WORTH_KEEPING; at = parent[at]!) pending.push(at)
    if (beginning) this.sink.writeBytes(beginning)
    for (let step = pending.pop(); step !== undefined; step = pending.pop())
      this.writeStep(step, parent[step]! > 0)
  }

  private keep(node: number): Buffer {
    const { taxonomy, kept } = this
    const steps: string[] = []
    let above = node
    for (; above > 0 && !kept.has(above); above = taxonomy.topology.parent[above]!) {
      steps.push(visible(this.query.ids ? taxonomy.idOf(above) : taxonomy.labelOf(above)))
    }
    if (above > 0) steps.push(kept.get(above)!.toString())
    const text = Buffer.from(steps.reverse().join(';'))
    if ((this.bytesKept += text.length) < MOST_BYTES_KEPT) kept.set(node, text)
    return text
  }

  private writeStep(node: number, follows: boolean): void {
    const { sink, taxonomy } = this
    if (follows) sink.writeByte(SEMICOLON)
    if (node === NONE) return
    if (this.query.ids) writeCell(sink, taxonomy.data.ids, node)
    else writeLabel(sink, taxonomy, node)
  }
}
