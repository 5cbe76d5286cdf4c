import { RefpkgError } from '../../io/errors.js'
import { inputName, type Input } from '../../io/input.js'
import type { Reporting } from '../../io/reporter.js'
import { LF, textBlocks } from '../../io/text.js'
import { quoted } from '../../io/wording.js'
import type { StringColumnBuilder } from '../columns.js'

const TAB = 0x09
const SPACE = 0x20
const BAR = 0x7c

/** One line of a `.dmp` file, seen in place: a string is made only of the fields that are asked for. */
export class DumpRow {
  line = 0
  fieldCount = 0
  private bytes: Buffer = Buffer.alloc(0)
  private readonly bounds: Int32Array
  private readonly interned = new Map<number, { bytes: Buffer; text: string }>()

  constructor(private readonly mostFields: number) {
    this.bounds = new Int32Array(2 * mostFields)
  }

  /** Finds the fields of the line at `start`, and returns the start of the next. */
  scan(bytes: Buffer, start: number): number {
    this.bytes = bytes
    this.fieldCount = 0
    let fieldStart = start
    let at = start
    for (let byte; (byte = bytes[at]) !== LF; at++) {
      // A bar with no tab before it, or one that opens a field's text, is part of a name.
      if (byte !== BAR || bytes[at - 1] !== TAB || this.fieldCount === this.mostFields) continue
      if (at === fieldStart + 1 && bytes[at + 1]! >= SPACE) continue
      this.addField(fieldStart, at)
      fieldStart = at + 1
    }
    if (this.fieldCount < this.mostFields && fieldStart < at) {
      this.addField(fieldStart, at)
      if (this.isBlank(this.fieldCount - 1)) this.fieldCount--
    }
    return at + 1
  }

  isBlank(field: number): boolean {
    return this.start(field) === this.end(field)
  }

  text(field: number): string {
    return this.bytes.toString(undefined, this.start(field), this.end(field))
  }

  /** `text`, for a field with few distinct values: each is decoded once. */
  word(field: number): string {
    const { bytes } = this
    const [start, end] = [this.start(field), this.end(field)]
    let hash = 0
    for (let at = start; at < end; at++) hash = (hash * 31 + bytes[at]!) & 0xffff
    let known = this.interned.get(hash)
    let same = known?.bytes.length === end - start
    for (let at = start; same && at < end; at++) same = known!.bytes[at - start] === bytes[at]
    if (!same)
      this.interned.set(hash, (known = { bytes: Buffer.from(this.text(field)), text: this.text(field) }))
    return known!.text
  }

  appendTo(column: StringColumnBuilder, field: number): void {
    column.pushBytes(this.bytes, this.start(field), this.end(field))
  }

  private start(field: number): number {
    return field < this.fieldCount ? this.bounds[2 * field]! : 0
  }

  private end(field: number): number {
    return field < this.fieldCount ? this.bounds[2 * field + 1]! : 0
  }

  private addField(from: number, to: number): void {
    let start = from
    let end = to
    while (start < end && this.bytes[start]! <= SPACE) start++
    while (end > start && this.bytes[end - 1]! <= SPACE) end--
    this.bounds[2 * this.fieldCount] = start
    this.bounds[2 * this.fieldCount++ + 1] = end
  }
}

export interface DumpLayout extends Reporting {
  /** What the fields that every row must have are called. */
  required: readonly string[]
  /** Fields past this many are not looked at. */
  mostFields: number
}

/** Visits the rows of a file whose fields are separated by tab, bar, tab. */
export async function forEachDumpRow(
  input: Input,
  layout: DumpLayout,
  visit: (row: DumpRow) => void,
): Promise<void> {
  const { required, mostFields, reporter } = layout
  const row = new DumpRow(mostFields)
  for await (const { bytes, firstLine } of textBlocks(input, { reporter })) {
    row.line = firstLine
    for (let start = 0; start < bytes.length; row.line++) {
      const next = row.scan(bytes, start)
      if (row.fieldCount >= required.length && !row.isBlank(0)) visit(row)
      else if (row.fieldCount > 0) {
        const found = quoted(bytes.toString(undefined, start, next - 1))
        throw new RefpkgError('bad-dump', `expected ${required.join(', ')}, but found ${found}`, {
          file: inputName(input),
          line: row.line,
          hint: 'Fields are separated by a tab, a bar and a tab. If the file is cut short, get it again.',
        })
      }
      start = next
    }
  }
}
