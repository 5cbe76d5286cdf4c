import { NONE } from '../tree/topology.js'
import type { AttributeValues } from './source.js'
import type { Taxonomy } from './taxonomy.js'
import { requireNode } from './unknown-ids.js'

export const ATTRIBUTE_TYPES = ['integer', 'number', 'boolean', 'text'] as const
export type AttributeType = (typeof ATTRIBUTE_TYPES)[number]

export const STATISTICS = ['sum', 'count', 'mean', 'min', 'max'] as const
export type Statistic = (typeof STATISTICS)[number]

// A leading zero marks a code, such as 007, which a number would spoil.
const NUMBER = /^[+-]?((0|[1-9]\d*)(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i

export function fitsType(text: string, type: AttributeType): boolean {
  if (type === 'text') return true
  if (type === 'boolean') return /^(true|false)$/i.test(text)
  if (!NUMBER.test(text)) return false
  const isWhole = /^[+-]?\d+$/.test(text)
  return type === 'integer' || isWhole ? Number.isSafeInteger(Number(text)) : Number.isFinite(Number(text))
}

/** The narrowest type that holds them all. */
export function inferType(texts: readonly string[]): AttributeType {
  return ATTRIBUTE_TYPES.find((type) => texts.every((text) => fitsType(text, type)))!
}

export function typedValue(text: string, type: AttributeType): string | number | boolean {
  return type === 'text' ? text : type === 'boolean' ? text.toLowerCase() === 'true' : Number(text)
}

/** `rollUp`, asked by id. */
export function subtreeStatistic(
  taxonomy: Taxonomy,
  values: AttributeValues,
  statistic: Statistic,
): (id: string) => number | undefined {
  const statisticOf = rollUp(taxonomy, values, statistic)
  return (id) => statisticOf(requireNode(taxonomy, id))
}

/** A statistic of all the values in each node's subtree. It is undefined where that needs a value and has none. */
export function rollUp(
  taxonomy: Taxonomy,
  values: AttributeValues,
  statistic: Statistic,
): (node: number) => number | undefined {
  const { parent } = taxonomy.topology
  const combine =
    statistic === 'min' ? Math.min : statistic === 'max' ? Math.max : (a: number, b: number) => a + b
  const [totals, counts] = [new Float64Array(parent.length), new Float64Array(parent.length)]
  const add = (node: number, total: number, count: number): void => {
    totals[node] = counts[node] === 0 ? total : combine(totals[node]!, total)
    counts[node]! += count
  }
  for (const [id, own] of values) {
    const node = taxonomy.index.find(id)
    if (node !== NONE) for (const value of own) add(node, Number(value), 1)
  }
  for (let node = parent.length - 1; node > 0; node--)
    if (counts[node]! > 0) add(parent[node]!, totals[node]!, counts[node]!)
  return (node) => {
    if (statistic === 'count') return counts[node]
    if (statistic === 'sum') return totals[node]
    return counts[node] === 0 ? undefined : totals[node]! / (statistic === 'mean' ? counts[node]! : 1)
  }
}
