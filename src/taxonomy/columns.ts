import { constants } from 'node:buffer'
import { LIMITS, overLimit } from '../io/limits.js'

/** Text for each node. */
export interface TextColumn {
  get(index: number): string
}

// Below this a loop beats the call into Buffer#copy.
const SHORT_COPY = 48
const FETCHED_TOGETHER = 256
/** Pages that are never written cost nothing, but each outgrown array lingers until it is collected. */
const GROWTH = 4

/** Millions of strings as UTF-8 in one buffer, which costs the garbage collector nothing. */
export class StringColumn implements TextColumn {
  /** String `i` is the bytes from `offsets[i]` up to `offsets[i + 1]`. */
  constructor(
    readonly bytes: Buffer,
    readonly offsets: Uint32Array,
  ) {}

  static from(texts: Iterable<string>): StringColumn {
    const builder = new StringColumnBuilder()
    for (const text of texts) builder.push(text)
    return builder.build()
  }

  get length(): number {
    return this.offsets.length - 1
  }

  get(index: number): string {
    const start = this.offsets[index]!
    const end = this.offsets[index + 1]!
    return start === end ? '' : this.bytes.toString(undefined, start, end)
  }

  sameAt(a: number, b: number): boolean {
    const { bytes, offsets } = this
    const length = offsets[a + 1]! - offsets[a]!
    let same = length === offsets[b + 1]! - offsets[b]!
    for (let at = 0; same && at < length; at++) same = bytes[offsets[a]! + at] === bytes[offsets[b]! + at]
    return same
  }

  /** The strings at `indices`, in that order. A negative index gives an empty string. */
  pick(indices: Int32Array): StringColumn {
    const { bytes, offsets } = this
    const count = indices.length
    const [starts, picked] = [new Uint32Array(count), new Uint32Array(count + 1)]
    // Scattered reads have short loops of their own, where their waits for memory overlap.
    for (let at = 0; at < count; at++) {
      const index = indices[at]!
      if (index >= 0) picked[at + 1] = offsets[index + 1]! - (starts[at] = offsets[index]!)
    }
    for (let at = 0; at < count; at++) picked[at + 1]! += picked[at]!
    const target = Buffer.allocUnsafe(picked[count]!)
    const [sourceWords, targetWords] = [wordsOf(bytes), wordsOf(target)]
    for (let from = 0; from < count; from += FETCHED_TOGETHER) {
      const to = Math.min(from + FETCHED_TOGETHER, count)
      for (let at = from; at < to; at++) target[picked[at]!] = bytes[starts[at]!]!
      for (let at = from; at < to; at++)
        copyWords(sourceWords, starts[at]!, targetWords, picked[at]!, picked[at + 1]! - picked[at]!)
    }
    return new StringColumn(target, picked)
  }

  *[Symbol.iterator](): Generator<string> {
    for (let index = 0; index < this.length; index++) yield this.get(index)
  }
}

export class StringColumnBuilder {
  private bytes = Buffer.allocUnsafe(1024)
  private used = 0
  private readonly offsets = new IntList()

  constructor() {
    this.offsets.push(0)
  }

  get length(): number {
    return this.offsets.length - 1
  }

  push(text: string): void {
    this.reserve(text.length * 3)
    const { bytes, used } = this
    let at = 0
    // Copying ASCII by hand saves a call into C++ for each short string.
    for (let code; at < text.length && (code = text.charCodeAt(at)) < 0x80; at++) bytes[used + at] = code
    this.offsets.push((this.used += at === text.length ? at : bytes.write(text, used)))
  }

  pushBytes(source: Buffer, start: number, end: number): void {
    this.reserve(end - start)
    copyBytes(source, start, end, this.bytes, this.used)
    this.offsets.push((this.used += end - start))
  }

  build(): StringColumn {
    const offsets = this.offsets.build()
    return new StringColumn(
      this.bytes.subarray(0, this.used),
      new Uint32Array(offsets.buffer, 0, offsets.length),
    )
  }

  private reserve(more: number): void {
    if (this.used + more <= this.bytes.length) return
    const grown = Buffer.allocUnsafe(Math.min(GROWTH * (this.used + more), constants.MAX_LENGTH))
    this.bytes.copy(grown, 0, 0, this.used)
    this.bytes = grown
  }
}

/** A column with few distinct values, such as ranks. */
export class CodeColumn implements TextColumn {
  constructor(
    readonly codes: Uint16Array,
    readonly values: readonly string[],
  ) {}

  get(index: number): string {
    return this.values[this.codes[index]!]!
  }

  pick(indices: Int32Array): CodeColumn {
    return new CodeColumn(
      new Uint16Array(indices.length).map((_, at) => this.codes[indices[at]!]!),
      this.values,
    )
  }
}

export class CodeColumnBuilder {
  private readonly codes = new IntList()
  private readonly codeOf = new Map<string, number>()

  constructor(
    private readonly file: string,
    private readonly what = 'ranks',
  ) {}

  push(value: string): void {
    let code = this.codeOf.get(value)
    if (code === undefined) {
      if (this.codeOf.size === LIMITS.distinctRanks) {
        throw overLimit(`has more than ${LIMITS.distinctRanks} different ${this.what}`, { file: this.file })
      }
      this.codeOf.set(value, (code = this.codeOf.size))
    }
    this.codes.push(code)
  }

  build(): CodeColumn {
    return new CodeColumn(new Uint16Array(this.codes.build()), [...this.codeOf.keys()])
  }
}

/** An Int32Array that grows. */
export class IntList {
  private values = new Int32Array(256)
  length = 0

  push(value: number): void {
    if (this.length === this.values.length) {
      const grown = new Int32Array(GROWTH * this.length)
      grown.set(this.values)
      this.values = grown
    }
    this.values[this.length++] = value
  }

  build(): Int32Array {
    return this.values.subarray(0, this.length)
  }
}

/** A view of a column in another order. */
export function viewOf(column: TextColumn, indices: Int32Array): TextColumn {
  return { get: (index) => (indices[index]! < 0 ? '' : column.get(indices[index]!)) }
}

function copyBytes(source: Buffer, start: number, end: number, target: Buffer, at: number): void {
  if (end - start > SHORT_COPY) source.copy(target, at, start, end)
  else for (let from = start, to = at; from < end;) target[to++] = source[from++]!
}

function wordsOf({ buffer, byteOffset, byteLength }: Buffer): DataView {
  return new DataView(buffer, byteOffset, byteLength)
}

/** Copies four bytes at a time. The last four may overlap those before. */
function copyWords(source: DataView, from: number, target: DataView, to: number, length: number): void {
  const last = length - 4
  if (last < 0) {
    for (let at = 0; at < length; at++) target.setUint8(to + at, source.getUint8(from + at))
    return
  }
  for (let at = 0; at < last; at += 4) target.setInt32(to + at, source.getInt32(from + at, true), true)
  target.setInt32(to + last, source.getInt32(from + last, true), true)
}
