import type { ListBatch } from './lists.js'
import { LF, type TextBlock } from './text.js'
import { TAB } from './tsv.js'

const SPACE = 0x20
const ZERO = 0x30
const NINE = 0x39
const LARGEST = 99_999_999

/** The fast lane of id lists, for a block of nothing but small whole numbers and white space. */
export function splitNumbers(block: TextBlock, file: string): ListBatch | undefined {
  const most = block.bytes.length >> 1
  const [numbers, lines] = [new Int32Array(most), new Int32Array(most)]
  const count = scan(block, numbers, lines)
  if (count === undefined) return undefined
  let items: string[] | undefined
  return {
    file,
    numbers: numbers.subarray(0, count),
    lines: lines.subarray(0, count),
    get items() {
      return (items ??= Array.from(numbers.subarray(0, count), String))
    },
  }
}

function scan({ bytes, firstLine }: TextBlock, numbers: Int32Array, lines: Int32Array): number | undefined {
  let count = 0
  for (let at = 0, line = firstLine, number = 0; at < bytes.length; at++) {
    const byte = bytes[at]!
    if (byte >= ZERO && byte <= NINE) {
      number = 10 * number + byte - ZERO
      // `007` is not the id 7.
      if (number === 0 || number > LARGEST) return undefined
      continue
    }
    if (byte !== LF && byte !== SPACE && byte !== TAB) return undefined
    if (number > 0) {
      numbers[count] = number
      lines[count++] = line
    }
    if (byte === LF) line++
    number = 0
  }
  return count
}
