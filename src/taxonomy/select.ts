import { NONE, Topology } from '../tree/topology.js'
import { IntList, viewOf } from './columns.js'
import { Taxonomy } from './taxonomy.js'

/**
 * The taxonomy of the nodes that pass `keep`, each under its nearest kept ancestor and at the same
 * distance from it. `top` is always kept, and becomes the root.
 */
export function selectNodes(taxonomy: Taxonomy, keep: (node: number) => boolean, top = 0): Taxonomy {
  const { data, topology } = taxonomy
  const end = top === 0 ? topology.count : topology.end(top)
  const [kept, parents] = [new IntList(), new IntList()]
  // For each node from `top` on, the new number of its nearest kept ancestor, or its own.
  const standIn = new Int32Array(end - top)
  for (let node = top; node < end; node++) {
    const above = node === top ? NONE : standIn[topology.parent[node]! - top]!
    const isKept = node === top || keep(node)
    standIn[node - top] = isKept ? kept.length : above
    if (!isKept) continue
    kept.push(node)
    parents.push(above)
  }
  const [nodes, parent] = [kept.build(), parents.build()]
  const fields = (): Taxonomy['data']['fields'] =>
    Object.fromEntries(Object.entries(data.fields).map(([name, column]) => [name, viewOf(column, nodes)]))
  let cachedFields: Taxonomy['data']['fields'] | undefined
  return new Taxonomy({
    origin: data.origin,
    date: data.date,
    topology: new Topology(parent),
    ids: data.ids.pick(nodes),
    names: data.names.pick(nodes),
    ranks: data.ranks.pick(nodes),
    rankOrder: data.rankOrder,
    lengths: data.lengths && summedLengths(data.lengths, topology, nodes),
    // A database reads these only when they are asked for.
    get fields() {
      return (cachedFields ??= fields())
    },
    synonyms: data.synonyms,
    retired: data.retired,
    assignments: data.assignments,
  })
}

/** The taxonomy of these nodes and their ancestors. */
export function selectLineages(taxonomy: Taxonomy, nodes: Iterable<number>): Taxonomy {
  const marked = markLineages(taxonomy, nodes)
  return selectNodes(taxonomy, (node) => marked[node] === 1)
}

/** 1 for these nodes and their ancestors. */
export function markLineages(taxonomy: Taxonomy, nodes: Iterable<number>): Uint8Array {
  const { parent } = taxonomy.topology
  const marked = new Uint8Array(parent.length)
  for (const node of nodes) for (let at = node; at !== NONE && !marked[at]; at = parent[at]!) marked[at] = 1
  return marked
}

/** A kept branch takes on the lengths of the dissolved ones above it. */
function summedLengths(lengths: Float64Array, { parent }: Topology, kept: Int32Array): Float64Array {
  const summed = lengths.slice()
  const isKept = new Uint8Array(lengths.length)
  for (const node of kept) isKept[node] = 1
  for (let node = kept[0]! + 1; node <= kept.at(-1)!; node++) {
    const above = isKept[parent[node]!] ? NaN : summed[parent[node]!]!
    if (!Number.isNaN(above)) summed[node] = (summed[node]! || 0) + above
  }
  return Float64Array.from(kept, (node) => summed[node]!)
}
