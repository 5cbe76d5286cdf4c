import { inputName, type Input } from '../../io/input.js'
import type { Reporting } from '../../io/reporter.js'
import type { Sink } from '../../io/sink.js'
import { NONE } from '../../tree/topology.js'
import { jsonMembers, JsonShape, readJson } from '../parsing/json-nodes.js'
import { taxonomyOfNested, type NestedNode } from '../parsing/nested.js'
import type { Taxonomy } from '../taxonomy.js'

/** Reads nested objects of `id`, `name`, `rank` and `children`. */
export async function readJsonTree(input: Input, options: Reporting = {}): Promise<Taxonomy> {
  const shape: JsonShape = new JsonShape(inputName(input))
  const tops = [await readJson(input, options)].flat()
  if (tops.length !== 1) shape.refuse(`holds a list of ${tops.length} values, where one tree is expected`)
  const nodes: NestedNode[] = []
  const pending = [{ value: tops[0], parent: NONE }]
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { parent } = next
    const where = (): string =>
      parent === NONE ? 'the root' : `a child of ${nodes[parent]!.id || nodes[parent]!.name || 'a node'}`
    const object = shape.object(next.value, where)
    const taxon = shape.taxon(object, where)
    if (!taxon.id && !taxon.name && !object.children) shape.refuse(`${where()} has no id, name or children`)
    const children = shape.array(object.children ?? [], () => `"children" in ${where()}`)
    for (const value of children.toReversed()) pending.push({ value, parent: nodes.length })
    nodes.push({ ...taxon, parent })
  }
  return taxonomyOfNested(nodes, shape.file)
}

/** One node a line and no indentation, which would make a deep tree quadratic in size. */
export function writeJsonTree(taxonomy: Taxonomy, sink: Sink): void {
  const { topology } = taxonomy
  topology.walk(
    (node) => {
      const before = node === 0 ? '' : topology.parent[node] === node - 1 ? '\n' : ',\n'
      sink.write(`${before}{${jsonMembers(taxonomy, node)},"children":[`)
    },
    () => sink.write(']}'),
  )
  sink.write('\n')
}
