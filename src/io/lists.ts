import { cleanId } from './ids.js'
import { inputName, type Input } from './input.js'
import { splitRegularLine } from './records.js'
import { headerKey } from './table-layout.js'
import { LF, textBlocks, type TextOptions } from './text.js'

/** Ids or names that a user gave, with the line of each when they come from a file. */
export interface ListBatch {
  items: string[]
  file?: string
  lines?: number[]
}

export type List = AsyncIterable<ListBatch> | Iterable<ListBatch>

type AddItems = (text: string, line: number, items: string[]) => void

const SPACE = 0x20
const ID_HEADERS = new Set(['taxid', 'taxids'])
const NAME_HEADERS = new Set(['taxname', 'taxnames', 'name', 'names'])
const ID_SEPARATORS = /[\s,;]+/
// Spreadsheets write 1280.0 as 1280,0 in many locales, and would be read as the two ids 1280 and 0.
const ONE_NUMBER = /^("\d{1,3}(,\d{3})+"|"?\d+,00?"?)$/

/** Ids as typed on a command line: many arguments, each of which may hold commas. */
export function idArguments(values: readonly string[]): ListBatch {
  const items = values.flatMap((value) => value.split(',')).map((id) => id.trim())
  return { items: items.filter(Boolean).map((id) => cleanId(id)) }
}

/** Ids separated by lines, white space, commas or semicolons. `#` starts a comment. */
export function readIdList(input: Input, options?: TextOptions): AsyncGenerator<ListBatch> {
  const file = inputName(input)
  const addIds: AddItems = (text, line, items) => {
    if (!/[^\w.-]/.test(text)) return void items.push(cleanId(text, file, line))
    for (const word of ONE_NUMBER.test(text) ? [text] : text.split(ID_SEPARATORS)) {
      const id = word.replace(/^"(.*)"$/, '$1')
      if (id) items.push(cleanId(id, file, line))
    }
  }
  return readList(input, options, ID_HEADERS, addIds, splitNumbers)
}

/** The fast lane, for a block of nothing but digits and white space. */
function splitNumbers(text: string, firstLine: number): Required<Omit<ListBatch, 'file'>> | undefined {
  if (/[^\d \t\n]/.test(text)) return undefined
  const batch = { items: [] as string[], lines: [] as number[] }
  for (let at = 0, start = 0, line = firstLine; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (code > SPACE) continue
    if (at > start) {
      batch.items.push(text.slice(start, at))
      batch.lines.push(line)
    }
    if (code === LF) line++
    start = at + 1
  }
  return batch
}

/** One name a line. `#` starts a comment. */
export function readNameList(input: Input, options?: TextOptions): AsyncGenerator<ListBatch> {
  return readList(input, options, NAME_HEADERS, (text, _line, items) => {
    // A spreadsheet pads a single column with delimiters, and quotes a name that has a comma.
    const bare = text.replace(/^[\s,;]+|(?<![\s,;])[\s,;]+$/g, '')
    const cells = bare.startsWith('"') ? splitRegularLine(bare, ',') : undefined
    const name = cells?.length === 1 ? cells[0]! : bare
    if (name) items.push(name.replaceAll('\u00a0', ' '))
  })
}

export async function allItems(list: List): Promise<string[]> {
  const batches: string[][] = []
  for await (const { items } of list) batches.push(items)
  return batches.flat()
}

async function* readList(
  input: Input,
  options: TextOptions | undefined,
  headers: ReadonlySet<string>,
  addItems: AddItems,
  fastLane?: typeof splitNumbers,
): AsyncGenerator<ListBatch> {
  const file = inputName(input)
  let atTop = true
  const splitLines = (block: string, firstLine: number): ListBatch => {
    const items: string[] = []
    const lines: number[] = []
    block.split('\n').forEach((written, at) => {
      const comment = written.indexOf('#')
      const text = (comment < 0 ? written : written.slice(0, comment)).trim()
      const isFirst = atTop && items.length === 0
      if (text === '' || (isFirst && (/^"?sep=/i.test(text) || headers.has(headerKey(text))))) return
      addItems(text, firstLine + at, items)
      while (lines.length < items.length) lines.push(firstLine + at)
    })
    return { items, lines }
  }
  for await (const { bytes, firstLine } of textBlocks(input, options)) {
    const block = bytes.toString()
    const batch = fastLane?.(block, firstLine) ?? splitLines(block, firstLine)
    atTop &&= batch.items.length === 0
    yield { ...batch, file }
  }
}
