import { CodeColumn, StringColumn, type TextColumn } from '../taxonomy/columns.js'
import { gather, inRuns } from '../taxonomy/gather.js'
import type { TaxonomyData } from '../taxonomy/taxonomy.js'
import type { SqlRow } from './connection.js'
import { RELEASE_SOURCE } from './schema.js'

/** What is left of a column that is sent to another thread. */
type Plain = Pick<StringColumn, 'bytes' | 'offsets'> | Pick<CodeColumn, 'codes' | 'values'>

/** All that the table `nodes` is made from. It is plain data, so a worker can take it. */
export interface NodeColumns {
  /** The nodes in the order of their rows. */
  order: Int32Array
  parent: Int32Array
  /** Zero where a node is invalid. */
  validity: Uint8Array
  ids: Plain
  ranks: Plain
  emblCodes?: Plain
  divisions?: Plain
}

/** The rows of the table `nodes`. */
export class NodeRows implements Iterable<SqlRow> {
  constructor(readonly columns: NodeColumns) {}

  static of({ topology, listedOrder, ids, ranks, fields }: TaxonomyData, validity: Uint8Array): NodeRows {
    const { parent } = topology
    const order = listedOrder ?? parent.map((_, node) => node)
    const [emblCodes, divisions] = [fields.embl_code, fields.division_id].map(
      (column) => column && inFlatMemory(column, parent.length),
    )
    return new NodeRows({ order, parent, validity, ids, ranks, emblCodes, divisions })
  }

  *[Symbol.iterator](): Generator<SqlRow> {
    const { order, parent, validity, ...plain } = this.columns
    const columns = [plain.ids, plain.ranks, plain.emblCodes, plain.divisions].map(
      (column) => column && revived(column),
    )
    for (const nodes of inRuns(order)) {
      // A field is blank but never null, which is the mark of a node that a user added.
      const [ids, ranks, emblCodes, divisions] = columns.map((column) => gather(column, nodes))
      const parents = nodes.map((node) => parent[node]!)
      const parentIds = gather(columns[0], parents)
      const isValid = nodes.map((node) => Number(validity[node] !== 0))
      for (let at = 0; at < nodes.length; at++) {
        const parentId = parentIds[at] || null
        yield [
          ids![at]!,
          parentId,
          ranks![at]!,
          emblCodes![at]!,
          divisions![at]!,
          RELEASE_SOURCE,
          isValid[at]!,
        ]
      }
    }
  }
}

function inFlatMemory(column: TextColumn, length: number): Plain {
  if (column instanceof StringColumn || column instanceof CodeColumn) return column
  return StringColumn.from(Array.from({ length }, (_, node) => column.get(node)))
}

function revived(column: Plain): TextColumn {
  if ('codes' in column) return new CodeColumn(column.codes, column.values)
  const { buffer, byteOffset, byteLength } = column.bytes
  return new StringColumn(Buffer.from(buffer, byteOffset, byteLength), column.offsets)
}
