import { isAscii } from 'node:buffer'
import { StringColumn, type TextColumn } from './columns.js'

/**
 * The texts of many nodes, and '' for NONE. For scattered nodes it is several times faster than `get`:
 * the waits for memory overlap, and one string is decoded and then sliced.
 */
export function gather(column: TextColumn | undefined, nodes: Int32Array): string[] {
  const texts = new Array<string>(nodes.length)
  if (!(column instanceof StringColumn)) {
    for (let at = 0; at < nodes.length; at++)
      texts[at] = column && nodes[at]! >= 0 ? column.get(nodes[at]!) : ''
    return texts
  }
  const picked = column.pick(nodes)
  if (!isAscii(picked.bytes)) return [...picked]
  const { offsets } = picked
  const joined = picked.bytes.toString('latin1')
  for (let at = 0; at < nodes.length; at++) texts[at] = joined.slice(offsets[at], offsets[at + 1])
  return texts
}

/** Runs of nodes short enough that what is gathered for them stays in the processor's cache. */
export function* inRuns(nodes: Int32Array): Generator<Int32Array> {
  for (let start = 0; start < nodes.length; start += 1024) yield nodes.subarray(start, start + 1024)
}
