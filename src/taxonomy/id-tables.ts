import { cleanOptionalId } from '../io/ids.js'
import { inputName, memoryInput, type Input } from '../io/input.js'
import { readIdList, type ListBatch } from '../io/lists.js'
import type { Reporting } from '../io/reporter.js'
import { openTable, type Row, type Table } from '../io/table.js'
import { readText } from '../io/text.js'

export interface IdRows extends ListBatch {
  rows: Row[]
}

/** A table's rows in batches, each with the ids in one of its columns. Those cells are cleaned in place. */
export async function* withIds({ file, batches }: Table, column: number): AsyncGenerator<IdRows> {
  for await (const rows of batches) {
    const items = rows.map(({ cells, line }) => {
      const id = cleanOptionalId(cells[column] ?? '', file, line)
      return id && (cells[column] = id)
    })
    yield { rows, items, file, lines: rows.map(({ line }) => line) }
  }
}

/** The column `tax_id` of a table, such as a seq_info. */
export async function* readIdColumn(input: Input, options: Reporting = {}): AsyncGenerator<ListBatch> {
  const table = await openTable(input, { ...options, columns: ['tax_id'] })
  for await (const { items, file, lines } of withIds(table, table.header.indexOf('tax_id')))
    yield { items, file, lines }
}

/** A list of ids, or a table with a column `tax_id` as `lonelynodes` writes. */
export async function* readIdListOrColumn(input: Input, options: Reporting = {}): AsyncGenerator<ListBatch> {
  const text = await readText(input, options)
  const isTable = /^[^#\n]*\btax[ _-]?id\b/im.test(text)
  yield* (isTable ? readIdColumn : readIdList)(memoryInput(inputName(input), text), options)
}
