import type { Sink } from '../../io/sink.js'
import { visible } from '../../io/tsv.js'
import type { StringColumn } from '../columns.js'

const SPACE = 0x20
const ZERO = 0x30
const MOST_DIGITS = 10
const DELETE = 0x7f
const BLOCK_BYTES = 128 * 1024

/**
 * Writes millions of short cells, checking each byte as it copies it. Only text that is not
 * printable ASCII takes the detour through a string and `visible`.
 */
export class CellWriter {
  /** The output, and after it the kept texts: copying within one buffer is the fastest way. */
  private readonly block: Buffer
  private used = 0
  /** Where each kept text starts, and the last one ends. */
  private readonly keptBounds = [BLOCK_BYTES]

  constructor(
    private readonly sink: Sink,
    mostBytesKept = 0,
  ) {
    this.block = Buffer.allocUnsafe(BLOCK_BYTES + mostBytesKept)
  }

  byte(byte: number): void {
    if (this.used === BLOCK_BYTES) this.flush()
    this.block[this.used++] = byte
  }

  /** A positive whole number. */
  number(number: number): void {
    this.makeRoom(MOST_DIGITS)
    for (let rest = number; rest > 0; rest = (rest / 10) | 0) this.used++
    for (let rest = number, at = this.used; rest > 0; rest = (rest / 10) | 0)
      this.block[--at] = ZERO + (rest % 10)
  }

  text(text: string): void {
    let isPlain = this.makeRoom(text.length)
    const { block, used } = this
    for (let at = 0; isPlain && at < text.length; at++) {
      const code = (block[used + at] = text.charCodeAt(at))
      isPlain = code >= SPACE && code < DELETE
    }
    if (isPlain) this.used += text.length
    else this.unusual(visible(text))
  }

  cell(column: StringColumn, index: number): void {
    const { bytes, offsets } = column
    const start = offsets[index]!
    const length = offsets[index + 1]! - start
    let isPlain = this.makeRoom(length)
    const { block, used } = this
    for (let at = 0; isPlain && at < length; at++) {
      const byte = (block[used + at] = bytes[start + at]!)
      isPlain = byte >= SPACE && byte < DELETE
    }
    if (isPlain) this.used += length
    else this.text(column.get(index))
  }

  /** Keeps a text that will be written often. Returns its ticket, or 0 if there is no room. */
  keep(text: string): number {
    const [bytes, start] = [Buffer.from(visible(text)), this.keptBounds.at(-1)!]
    if (bytes.length > Math.min(BLOCK_BYTES, this.block.length - start)) return 0
    return this.keptBounds.push(start + bytes.copy(this.block, start)) - 1
  }

  kept(ticket: number): void {
    const start = this.keptBounds[ticket - 1]!
    const end = this.keptBounds[ticket]!
    this.makeRoom(end - start)
    this.block.copyWithin(this.used, start, end)
    this.used += end - start
  }

  keptText(ticket: number): string {
    return this.block.toString(undefined, this.keptBounds[ticket - 1], this.keptBounds[ticket])
  }

  flush(): void {
    this.sink.writeBytes(this.block, 0, this.used)
    this.used = 0
  }

  private unusual(text: string): void {
    if (this.makeRoom(3 * text.length)) this.used += this.block.write(text, this.used)
    else this.sink.write(text)
  }

  /** False if even an empty block is too small. */
  private makeRoom(bytes: number): boolean {
    if (this.used + bytes > BLOCK_BYTES) this.flush()
    return bytes <= BLOCK_BYTES
  }
}
