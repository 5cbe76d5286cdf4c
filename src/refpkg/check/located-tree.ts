import type { Place } from '../../io/errors.js'
import { parseNewick, type NewickQuirk, type ParsedNewick } from '../../tree/newick.js'

/** A tree that can say where in its file each thing stands. */
export interface LocatedTree extends ParsedNewick {
  file: string
  leaves: number[]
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
  return { ...tree, file, text, leaves: tree.topology.leaves(), quirks, placeAt, placeOf }
}
