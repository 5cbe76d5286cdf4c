import { RefpkgError } from '../io/errors.js'
import { markLineages, selectNodes } from './select.js'
import type { Taxonomy } from './taxonomy.js'
import { requireNode } from './unknown-ids.js'
import { sequenceNodes } from './walks.js'

export interface Pruning {
  keep?: readonly string[]
  remove?: readonly string[]
}

export function pruned(taxonomy: Taxonomy, { keep, remove = [] }: Pruning): Taxonomy {
  const nodes = (ids: readonly string[]): number[] => ids.map((id) => requireNode(taxonomy, id))
  const kept = keep ? markLineages(taxonomy, nodes(keep)) : new Uint8Array(taxonomy.size).fill(1)
  for (const top of nodes(remove)) {
    refuseRoot(taxonomy, top, 'removed')
    if (kept[top]) kept.fill(0, top, taxonomy.topology.end(top))
  }
  return selectNodes(taxonomy, (node) => kept[node] === 1)
}

export function collapsed(taxonomy: Taxonomy, except: readonly string[]): Taxonomy {
  const { size } = taxonomy.topology
  const spared = new Set([...except.map((id) => requireNode(taxonomy, id)), ...sequenceNodes(taxonomy)])
  // The first child, if there is one, is the next node.
  const hasOneChild = (node: number): boolean => size[node]! > 1 && size[node] === size[node + 1]! + 1
  return selectNodes(taxonomy, (node) => !hasOneChild(node) || spared.has(node))
}

export function refuseRoot(taxonomy: Taxonomy, node: number, fate: string): void {
  if (node === 0) throw new RefpkgError('root-edit', `${taxonomy.idOf(0)} is the root, and cannot be ${fate}`)
}
