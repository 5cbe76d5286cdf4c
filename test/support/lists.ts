import type { List } from '../../src/io/lists.js'

export async function allItems(list: List): Promise<string[]> {
  const batches: string[][] = []
  for await (const { items } of list) batches.push(items)
  return batches.flat()
}
