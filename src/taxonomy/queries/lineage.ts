import { MIB } from '../../io/limits.js'
import { itemAt, type List } from '../../io/lists.js'
import { silent } from '../../io/reporter.js'
import type { Sink } from '../../io/sink.js'
import { LF } from '../../io/text.js'
import { JsonArray, TAB } from '../../io/tsv.js'
import { NONE } from '../../tree/topology.js'
import type { StringColumn } from '../columns.js'
import { warnOfAbsentRanks, type TaxonomySource } from '../source.js'
import type { Taxonomy } from '../taxonomy.js'
import { ancestorsByRank } from '../walks.js'
import { answerInBatches, summaryOf, type QueryOptions } from './answer.js'
import { CellWriter } from './cell-writer.js'

export interface LineageQuery extends QueryOptions {
  /** Exactly these ranks, blank where a lineage lacks one. */
  ranks?: readonly string[]
  /** Ids in place of names. */
  ids?: boolean
}

const GREATER_THAN = 0x3e
const SEMICOLON = 0x3b
/** The lineage of a taxon with this many below it is likely to be needed again. */
const WORTH_KEEPING = 48
const FETCHED_TOGETHER = 128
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
  const out = new CellWriter(sink, MOST_BYTES_KEPT)
  let writer: LineageWriter | undefined
  await answerInBatches(source, list, query, (taxonomy, nodes, batch) => {
    if (writer?.taxonomy !== taxonomy) writer = new LineageWriter(taxonomy, out, query)
    const byRank = query.ranks && ancestorsByRank(taxonomy, nodes, query.ranks)
    for (let at = 0; at < nodes.length; at++) {
      if (at % FETCHED_TOGETHER === 0) writer.fetchAhead(nodes.slice(at, at + FETCHED_TOGETHER))
      const steps = byRank && rowOf(byRank, at)
      if (json) json.add({ id: itemAt(batch, at), lineage: writer.records(nodes[at]!, steps) })
      else writer.writeRow(batch.numbers?.[at] ?? batch.items[at]!, nodes[at]!, steps)
    }
  })
  out.flush()
  json?.finish()
}

function rowOf(columns: readonly Int32Array[], row: number): number[] {
  return columns.map((column) => column[row]!)
}

/** Where `steps` are not given, they are the whole lineage. */
class LineageWriter {
  private readonly parent: Int32Array
  private readonly size: Int32Array
  private readonly column: StringColumn
  /** For each node, the ticket of its kept lineage, or 0. */
  private readonly tickets: Int32Array
  private readonly pending = new Int32Array(WORTH_KEEPING)

  constructor(
    readonly taxonomy: Taxonomy,
    private readonly out: CellWriter,
    private readonly query: LineageQuery,
  ) {
    this.parent = taxonomy.topology.parent
    this.size = taxonomy.topology.size
    this.tickets = new Int32Array(taxonomy.size)
    this.column = taxonomy.data[query.ids ? 'ids' : 'names']
  }

  records(node: number, steps?: number[]): unknown {
    if (node === NONE) return null
    return (steps ?? this.lineage(node)).map((step) =>
      step === NONE ? null : summaryOf(this.taxonomy, step),
    )
  }

  /**
   * Touches what the rows of these nodes will read, level by level, and uses up `nodes`.
   * The waits for memory then overlap, where a walk from each node meets them in turn.
   */
  fetchAhead(nodes: Int32Array): void {
    const { parent, size, tickets } = this
    const { bytes, offsets } = this.column
    let touched = 0
    for (let count = nodes.length; count > 0;) {
      for (let at = 0; at < count; at++) {
        const node = Math.max(nodes[at]!, 0)
        touched ^= parent[node]! ^ size[node]! ^ offsets[node]!
      }
      const climbing = count
      count = 0
      for (let at = 0; at < climbing; at++) {
        const node = nodes[at]!
        if (node <= 0) continue
        if (size[node]! >= WORTH_KEEPING) touched ^= tickets[node]!
        else {
          touched ^= bytes[offsets[node]!]!
          nodes[count++] = parent[node]!
        }
      }
    }
    // Stored, or the compiler would drop the reads.
    this.pending[0] = touched
  }

  writeRow(id: string | number, node: number, steps?: number[]): void {
    const { out } = this
    if (typeof id === 'number') out.number(id)
    else out.text(id)
    out.byte(TAB)
    if (node > 0 && !steps) this.writeWhole(node)
    else if (node !== NONE) this.writeSteps(steps ?? this.lineage(node))
    out.byte(LF)
  }

  /** The root answers with itself, so that only an unknown id has a blank lineage. */
  private lineage(node: number): number[] {
    return this.taxonomy.topology.lineage(node).slice(node === 0 ? 0 : 1)
  }

  private writeSteps(steps: readonly number[]): void {
    for (let at = 0; at < steps.length; at++) this.writeStep(steps[at]!, at > 0)
  }

  /** The kept text of the nearest large ancestor, and then the few names below it. */
  private writeWhole(node: number): void {
    const { parent, size, pending } = this
    let above = node
    let count = 0
    for (; above > 0 && size[above]! < WORTH_KEEPING; above = parent[above]!) pending[count++] = above
    if (above > 0) this.writeKept(above)
    for (let at = count - 1; at >= 0; at--) this.writeStep(pending[at]!, above > 0 || at < count - 1)
  }

  private writeKept(node: number): void {
    const { tickets, out } = this
    if (tickets[node]) return out.kept(tickets[node])
    const steps: string[] = []
    let above = node
    for (; above > 0 && !tickets[above]; above = this.parent[above]!) steps.push(this.textOf(above))
    if (above > 0) steps.push(out.keptText(tickets[above]!))
    const text = steps.reverse().join(';')
    tickets[node] = out.keep(text)
    out.text(text)
  }

  private writeStep(node: number, follows: boolean): void {
    const { out, column } = this
    if (follows) out.byte(SEMICOLON)
    if (node === NONE) return
    // The stored bytes serve, unless they are blank or may end in a suffix.
    const end = column.offsets[node + 1]!
    if (end > column.offsets[node]! && column.bytes[end - 1] !== GREATER_THAN) out.cell(column, node)
    else out.text(this.textOf(node))
  }

  private textOf(node: number): string {
    return this.query.ids ? this.taxonomy.idOf(node) : this.taxonomy.labelOf(node)
  }
}
