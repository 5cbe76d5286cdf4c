import { cleanId } from './ids.js'
import { inputName, type Input } from './input.js'
import { splitRegularLine } from './records.js'
import { headerKey } from './table-layout.js'
import { lineBatches, type TextOptions } from './text.js'

/** Ids or names that a user gave, with the line of each when they come from a file. */
export interface ListBatch {
  items: string[]
  file?: string
  lines?: number[]
}

export type List = AsyncIterable<ListBatch> | Iterable<ListBatch>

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
  return readList(input, options, ID_HEADERS, (text, line, items) => {
    if (!/[^\w.-]/.test(text)) return void items.push(cleanId(text, file, line))
    for (const word of ONE_NUMBER.test(text) ? [text] : text.split(ID_SEPARATORS)) {
      const id = word.replace(/^"(.*)"$/, '$1')
      if (id) items.push(cleanId(id, file, line))
    }
  })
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
  addItems: (text: string, line: number, items: string[]) => void,
): AsyncGenerator<ListBatch> {
  const file = inputName(input)
  let atTop = true
  for await (const batch of lineBatches(input, options)) {
    const items: string[] = []
    const lines: number[] = []
    batch.lines.forEach((written, at) => {
      const comment = written.indexOf('#')
      const text = (comment < 0 ? written : written.slice(0, comment)).trim()
      if (text === '' || (atTop && (/^"?sep=/i.test(text) || headers.has(headerKey(text))))) return
      addItems(text, batch.firstLine + at, items)
      while (lines.length < items.length) lines.push(batch.firstLine + at)
      atTop &&= items.length === 0
    })
    yield { items, file, lines }
  }
}
