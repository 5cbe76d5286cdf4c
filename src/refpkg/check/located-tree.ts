import type { Place } from '../../io/errors.js'
import { parseNewick, type NewickQuirk, type ParsedNewick } from '../../tree/newick.js'

/** A tree that can say where in its file each thing stands. */
export interface LocatedTree extends ParsedNewick {
  file: string
  leaves: number[]
  /** The first leaf of each name. */
  leafNamed: ReadonlyMap<string, number>
  /** The offset of each quirk. */
  quirks: Map<NewickQuirk, number[]>
  text: string
  placeAt(offset: number): Place
  placeOf(node: number): Place
}

export function parseLocatedTree(text: string, file: string): LocatedTree {
  const quirks = new Map<NewickQuirk, number[]>()
  const tree = parseNewick(text, file, (quirk, offset) => {
    if (!quirks.get(quirk)?.push(offset)) quirks.set(quirk, [offset])
  })
  // Every leaf may have a finding, so the lines are searched and not counted each time.
  const lineStarts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)]
  const placeAt = (offset: number): Place => {
    let [low, high] = [0, lineStarts.length]
    while (high - low > 1) {
      const middle = (low + high) >>> 1
      if (lineStarts[middle]! <= offset) low = middle
      else high = middle
    }
    return { file, line: low + 1, column: offset - lineStarts[low]! + 1 }
  }
  const placeOf = (node: number): Place => placeAt(tree.offsets[node]!)
  const leaves = tree.topology.leaves()
  const leafNamed = new Map<string, number>()
  for (const leaf of leaves.toReversed()) leafNamed.set(tree.labels[leaf]!, leaf)
  return { ...tree, file, text, leaves, leafNamed, quirks, placeAt, placeOf }
}

/** Sets things that have names against the leaves: the leaves that none names, and the things that name none. */
export function matchLeaves<T extends { name: string }>(
  { leafNamed, labels }: LocatedTree,
  items: readonly T[],
): { unnamed: number[]; strays: T[] } {
  const named = new Uint8Array(labels.length)
  const strays: T[] = []
  for (const item of items) {
    const leaf = leafNamed.get(item.name)
    if (leaf === undefined) strays.push(item)
    else named[leaf] = 1
  }
  return { unnamed: [...leafNamed.values()].filter((leaf) => !named[leaf]).sort((a, b) => a - b), strays }
}
