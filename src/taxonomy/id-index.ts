import { itemAt, type ListBatch } from '../io/lists.js'
import { NONE } from '../tree/topology.js'
import type { StringColumn } from './columns.js'

const ZERO = 0x30
const MOST_DIGITS = 9

/**
 * Finds a node by its id. Ids are text, but most spell a small whole number: those index an array,
 * which is ten times faster and smaller than a Map of millions. The others are in a Map.
 */
export class IdIndex {
  /** `byNumber` holds each index plus one, so that zero means absent. */
  constructor(
    readonly byNumber: Int32Array,
    readonly byText: Map<string, number> = new Map(),
  ) {}

  /** `onRepeat` hears of each id that was seen before. The first one stays in the index. */
  static of(ids: StringColumn, onRepeat?: (index: number, first: number) => void): IdIndex {
    const { bytes, offsets, length } = ids
    const numberAt = (at: number): number => numberInBytes(bytes, offsets[at]!, offsets[at + 1]!)
    const sparsest = 8 * length + 1024
    let largest = NONE
    for (let at = 0; at < length; at++) {
      const number = numberAt(at)
      if (number > largest && number < sparsest) largest = number
    }
    const index = new IdIndex(new Int32Array(largest + 1))
    for (let at = 0; at < length; at++) {
      const number = numberAt(at)
      const first = index.findAt(ids, at)
      if (first !== NONE) onRepeat?.(at, first)
      else if (index.covers(number)) index.byNumber[number] = at + 1
      else index.byText.set(ids.get(at), at)
    }
    return index
  }

  find(id: string): number {
    const number = numberInText(id)
    return this.covers(number) ? this.byNumber[number]! - 1 : (this.byText.get(id) ?? NONE)
  }

  /** `find` for many. */
  findAll(batch: ListBatch): Int32Array {
    const numbers = batch.numbers?.slice() ?? Int32Array.from(batch.items.map(numberInText))
    return this.lookUp(numbers, (at) => itemAt(batch, at))
  }

  /** `find(column.get(at))`, without making the string. */
  findAt(column: StringColumn, at: number): number {
    const number = numberInBytes(column.bytes, column.offsets[at]!, column.offsets[at + 1]!)
    return this.covers(number) ? this.byNumber[number]! - 1 : (this.byText.get(column.get(at)) ?? NONE)
  }

  /** `findAt` for a whole column. */
  findEach(column: StringColumn): Int32Array {
    const { bytes, offsets } = column
    const found = new Int32Array(column.length)
    for (let at = 0; at < found.length; at++) found[at] = numberInBytes(bytes, offsets[at]!, offsets[at + 1]!)
    return this.lookUp(found, (at) => column.get(at))
  }

  /** Changes this index so that it gives `placement[i]` where it gave `i`. */
  renumbered(placement: Int32Array): this {
    const { byNumber, byText } = this
    for (let number = 0; number < byNumber.length; number++) {
      if (byNumber[number] !== 0) byNumber[number] = placement[byNumber[number]! - 1]! + 1
    }
    for (const [id, index] of byText) byText.set(id, placement[index]!)
    return this
  }

  /** Turns numbers into nodes. Look-ups in a loop of their own wait for memory together, and not in turn. */
  private lookUp(found: Int32Array, textAt: (at: number) => string): Int32Array {
    const { byNumber } = this
    for (let at = 0; at < found.length; at++) {
      const number = found[at]!
      found[at] = this.covers(number) ? byNumber[number]! - 1 : (this.byText.get(textAt(at)) ?? NONE)
    }
    return found
  }

  private covers(number: number): boolean {
    return number !== NONE && number < this.byNumber.length
  }
}

/** The number that an id spells, or NONE. `007` spells none, since it is not the id `7`. */
function numberInText(id: string): number {
  if (id.length === 0 || id.length > MOST_DIGITS || (id.length > 1 && id.charCodeAt(0) === ZERO)) return NONE
  let number = 0
  for (let at = 0; at < id.length; at++) {
    const digit = id.charCodeAt(at) - ZERO
    if (digit < 0 || digit > 9) return NONE
    number = number * 10 + digit
  }
  return number
}

function numberInBytes(bytes: Buffer, start: number, end: number): number {
  if (end === start || end - start > MOST_DIGITS || (end - start > 1 && bytes[start] === ZERO)) return NONE
  let number = 0
  for (let at = start; at < end; at++) {
    const digit = bytes[at]! - ZERO
    if (digit < 0 || digit > 9) return NONE
    number = number * 10 + digit
  }
  return number
}
