import { cleanId } from './ids.js'
import { inputName, type Input } from './input.js'
import { splitNumbers } from './number-list.js'
import { splitRegularLine } from './records.js'
import { silent } from './reporter.js'
import { findLayout, headerKey, LINES_SEARCHED, roughCells } from './table-layout.js'
import { textBlocks, type TextOptions } from './text.js'

/** Ids or names that a user gave, with the line of each when they come from a file. */
export interface ListBatch {
  items: string[]
  file?: string
  lines?: ArrayLike<number>
  /** The items as numbers, where all are. `items` is then made only if it is asked for: see `itemAt`. */
  numbers?: Int32Array
}

export function itemAt(batch: ListBatch, at: number): string {
  return batch.numbers ? String(batch.numbers[at]) : batch.items[at]!
}

export type List = AsyncIterable<ListBatch> | Iterable<ListBatch>

export function asList(items: readonly string[] | List): List {
  const isPlain = Array.isArray(items) && items.every((item): item is string => typeof item === 'string')
  return isPlain ? [{ items }] : (items as List)
}

type AddItems = (text: string, line: number, items: string[]) => void

interface ListLayout {
  /** The number of lines before the items. */
  skipped: number
  textOf: (line: string) => string
}

const ID_HEADERS = new Set(['taxid', 'taxids'])
const NAME_HEADERS = new Set(['taxname', 'taxnames', 'name', 'names'])
const ID_SEPARATORS = /[\s,;]+/
// Spreadsheets write 1280.0 as 1280,0 in many locales, and would be read as the two ids 1280 and 0.
const ONE_NUMBER = /^("\d{1,3}(,\d{3})+"|\d{1,3}([\u00a0\u202f]\d{3})+|"?\d+,00?"?|"?\d,\d+e\+\d+"?)$/i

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

async function* readList(
  input: Input,
  options: TextOptions | undefined,
  headers: ReadonlySet<string>,
  addItems: AddItems,
  fastLane?: typeof splitNumbers,
): AsyncGenerator<ListBatch> {
  const file = inputName(input)
  let layout: ListLayout | undefined
  const splitLines = (block: string, firstLine: number, { skipped, textOf }: ListLayout): ListBatch => {
    const items: string[] = []
    const lines: number[] = []
    block.split('\n').forEach((written, at) => {
      const text = firstLine + at > skipped ? textOf(written) : ''
      if (text !== '') addItems(text, firstLine + at, items)
      while (lines.length < items.length) lines.push(firstLine + at)
    })
    return { items, file, lines }
  }
  for await (const block of textBlocks(input, options)) {
    layout ??= layoutOfList(
      block.bytes.toString().split('\n', LINES_SEARCHED),
      headers,
      file,
      options?.reporter,
    )
    const fast = layout.textOf === uncommented ? fastLane?.(block, file) : undefined
    yield fast ?? splitLines(block.bytes.toString(), block.firstLine, layout)
  }
}

function uncommented(line: string): string {
  const comment = line.indexOf('#')
  return (comment < 0 ? line : line.slice(0, comment)).trim()
}

/** A list may be a table with a header, such as `tax_id`. Then only that column counts. */
function layoutOfList(
  lines: string[],
  headers: ReadonlySet<string>,
  file: string,
  reporter = silent,
): ListLayout {
  const isWanted = (cell: string): boolean => headers.has(headerKey(cell))
  const texts = lines.map((line) => line.replace(/#.*/, ''))
  const isData = (line: string): boolean => /^\s*\d+\s*([,;\t]|$)/.test(line)
  const { delimiter, headerAt, preamble } = findLayout(
    texts,
    (cells) => cells.some(isWanted),
    undefined,
    isData,
  )
  if (headerAt < 0) return { skipped: preamble, textOf: uncommented }
  if (texts.slice(preamble, headerAt).some((text) => /[\p{L}\p{N}]/u.test(text))) {
    reporter.warn('the lines above this header are read as a title', { file, line: headerAt + 1 })
  }
  const header = roughCells(texts[headerAt]!, delimiter)
  if (header.every((cell) => cell === '' || isWanted(cell)))
    return { skipped: headerAt + 1, textOf: uncommented }
  const column = header.findIndex(isWanted)
  const textOf = (line: string): string => {
    const cell = line.startsWith('#') ? '' : (roughCells(line, delimiter)[column] ?? '')
    // Quoted again, so that "1,280" is not taken for two ids.
    return cell.includes(',') ? `"${cell.replaceAll('"', '""')}"` : cell
  }
  return { skipped: headerAt + 1, textOf }
}
