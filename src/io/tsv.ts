import type { Sink } from './sink.js'

export const TAB = 0x09

const NAMED_ESCAPES: Record<string, string> = { '\t': '\\t', '\n': '\\n', '\r': '\\r' }

/** Spells out control characters, so that a user's text cannot add a cell or row, or steer a terminal. */
export function visible(text: string): string {
  if (!/[^ -~]/.test(text)) return text
  return text.replace(
    /\p{Cc}/gu,
    (control) => NAMED_ESCAPES[control] ?? `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`,
  )
}

export function tsvLine(cells: readonly (string | number)[]): string {
  return `${cells.map((cell) => visible(String(cell))).join('\t')}\n`
}

/** Streams a JSON array, one record a line. */
export class JsonArray {
  private isEmpty = true

  constructor(private readonly sink: Sink) {}

  add(record: unknown): void {
    this.sink.write(`${this.isEmpty ? '[' : ','}\n${JSON.stringify(record)}`)
    this.isEmpty = false
  }

  finish(): void {
    this.sink.write(this.isEmpty ? '[]\n' : '\n]\n')
  }
}

/** Writes records as a JSON array, or else as tab-separated `columns` below a header. */
export function writeRecords<Key extends string>(
  sink: Sink,
  records: Iterable<Partial<Record<Key, string | number>>>,
  columns: readonly Key[] | 'json',
): void {
  if (columns === 'json') {
    const array = new JsonArray(sink)
    for (const record of records) array.add(record)
    return array.finish()
  }
  sink.write(tsvLine(columns))
  for (const record of records) sink.write(tsvLine(columns.map((column) => record[column] ?? '')))
}
