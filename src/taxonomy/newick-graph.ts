import type { Arc, Graph, Vertex } from 'newick-js'
import { RefpkgError } from '../io/errors.js'
import { counted } from '../io/wording.js'
import { NONE } from '../tree/topology.js'
import type { WriteOptions } from './format-options.js'
import { taxonomyOfNested, type NestedNode } from './parsing/nested.js'
import type { Taxonomy } from './taxonomy.js'

type Labelling = Pick<WriteOptions, 'labels'>

/** The `Graph` of newick-js. A branch with no length has the weight NaN, as there. */
export function toNewickGraph(taxonomy: Taxonomy, { labels = 'id' }: Labelling = {}): Graph {
  const { ids, names, topology } = taxonomy.data
  const vertices = Array.from(labels === 'id' ? ids : names, (label): Vertex => (label ? { label } : {}))
  const arcTo = (node: number): Arc => [
    vertices[topology.parent[node]!]!,
    vertices[node]!,
    taxonomy.lengthOf(node) ?? NaN,
  ]
  return [new Set(vertices), new Set(vertices.slice(1).map((_, at) => arcTo(at + 1)))]
}

/** A graph that is not a rooted tree is refused. */
export function fromNewickGraph([vertices, arcs]: Graph, { labels = 'id' }: Labelling = {}): Taxonomy {
  const below = new Map<Vertex, Arc[]>()
  const children = new Set<Vertex>()
  for (const arc of arcs) {
    const [parent, child] = arc
    if (children.has(child))
      throw new RefpkgError('several-parents', `${child.label ?? 'a vertex'} has two parents`)
    children.add(child)
    if (!below.get(parent)?.push(arc)) below.set(parent, [arc])
  }
  const roots = [...vertices].filter((vertex) => !children.has(vertex))
  if (roots.length > 1) throw new RefpkgError('several-roots', `the graph has ${roots.length} roots`)

  const nodes: NestedNode[] = []
  const pending = roots.map((vertex) => ({ vertex, parent: NONE, weight: NaN }))
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { vertex, parent, weight } = next
    for (const [, child, childWeight] of below.get(vertex)?.toReversed() ?? []) {
      pending.push({ vertex: child, parent: nodes.length, weight: childWeight })
    }
    const length = Number.isNaN(weight) ? undefined : weight
    nodes.push({ parent, id: labels === 'id' ? vertex.label : undefined, name: vertex.label, length })
  }
  const unreached = children.size + roots.length - nodes.length
  if (unreached > 0)
    throw new RefpkgError('cycle', `no root reaches ${counted(unreached, 'vertex', 'vertices')}`)
  return taxonomyOfNested(nodes, 'the graph')
}
