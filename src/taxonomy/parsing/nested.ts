import { RefpkgError } from '../../io/errors.js'
import { quoted } from '../../io/wording.js'
import { NONE } from '../../tree/topology.js'
import { TaxonomyBuilder } from '../builder.js'
import { GENERATED_ROOT_ID, pathId } from './path-ids.js'
import type { Synonym, Taxonomy } from '../taxonomy.js'

/** A node of a format that shows ancestry by nesting, and so need not give it an id. */
export interface NestedNode {
  /** The place of its parent, which comes earlier in the list. NONE for the root. */
  parent: number
  id?: string
  name?: string
  rank?: string
  length?: number
  line?: number
  synonyms?: Omit<Synonym, 'id'>[]
}

/** A node without an id gets one from its path, and twins are told apart by their order. */
export function taxonomyOfNested(nodes: readonly NestedNode[], file: string): Taxonomy {
  const builder = new TaxonomyBuilder(file)
  const ids: string[] = []
  const twins = new Map<string, number>()
  const generatedId = ({ parent, name = '', rank }: NestedNode): string => {
    if (parent === NONE) return GENERATED_ROOT_ID
    const id = pathId(ids[parent]!, name, rank)
    const earlier = twins.get(id) ?? 0
    twins.set(id, earlier + 1)
    return earlier === 0 ? id : pathId(id, name, String(earlier))
  }
  for (const node of nodes) {
    const { name, rank, length, line, synonyms = [] } = node
    const id = node.id || generatedId(node)
    // Elsewhere a node that is its own parent is a root.
    if (id === ids[node.parent])
      throw new RefpkgError('duplicate-id', `${id} is nested in itself`, { file, line })
    ids.push(id)
    builder.add({ id, parent: ids[node.parent], name, rank, length }, line)
    for (const synonym of synonyms) builder.synonyms.push({ ...synonym, id })
  }
  return builder.build()
}

/** A branch length as a file writes it. A blank is none. */
export function parseLength(text: string, file: string, line?: number): number | undefined {
  if (text === '' || text === 'NA') return undefined
  if (Number.isFinite(Number(text)) && !/[box]/i.test(text)) return Number(text)
  throw new RefpkgError('bad-length', `the branch length ${quoted(text)} is not a number`, { file, line })
}
