// Tables and lists as people save them: each form must give what the clean file gives.
import iconv from 'iconv-lite'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { memoryInput, type Input } from '../../src/io/input.js'
import { readIdList, readNameList } from '../../src/io/lists.js'
import { loadTaxonomy } from '../../src/refpkg/sources.js'
import { readSeqInfo } from '../../src/taxonomy/seq-info.js'
import { allItems } from '../support/lists.js'

type Rows = string[][]

function csv(rows: Rows, delimiter = ',', end = '\n') {
  const cell = (text: string) => (text.includes(delimiter) ? `"${text}"` : text)
  return rows.map((row) => row.map(cell).join(delimiter) + end).join('')
}
const cells = (rows: Rows, change: (cell: string) => string) => rows.map((row) => row.map(change))
const header = ([first, ...rest]: Rows, change: (cell: string) => string) => [first.map(change), ...rest]
const ids = (rows: Rows, pattern: string) => cells(rows, (cell) => cell.replace(/^\d+$/, pattern))

const FORMS: Record<string, (rows: Rows) => string | Buffer> = {
  'a byte-order mark': (rows) => `\ufeff${csv(rows)}`,
  'UTF-16 with tabs': (rows) => Buffer.from(`\ufeff${csv(rows, '\t', '\r\n')}`, 'utf16le'),
  'big-endian UTF-16 with no mark': (rows) => iconv.encode(csv(rows), 'utf-16be'),
  'Windows-1252': (rows) => iconv.encode(csv(rows), 'windows-1252'),
  CRLF: (rows) => csv(rows, ',', '\r\n'),
  CR: (rows) => csv(rows, ',', '\r'),
  'no last line end': (rows) => csv(rows).trimEnd(),
  'gzip with no suffix': (rows) => gzipSync(csv(rows)),
  semicolons: (rows) => csv(rows, ';'),
  'a sep= line': (rows) => `sep=;\n${csv(rows, ';')}`,
  'title rows': (rows) => csv([['Freezer list', ''], [], ...rows]),
  'empty rows': (rows) => csv(rows.flatMap((row) => [row, row.map(() => ''), []])),
  'empty columns': (rows) => csv(rows.map((row) => ['', ...row, '', ''])),
  'a column of remarks': (rows) => csv(rows.map((row, at) => [...row, at === 0 ? 'Remarks' : '7'])),
  'a header in other words': (rows) => csv(header(rows, (name) => name.toUpperCase().replace('_', ' '))),
  'padded cells': (rows) => csv(cells(rows, (cell) => ` ${cell}\u00a0`)),
  'quotes on every cell': (rows) => cells(rows, (cell) => `"${cell}"`).join('\n'),
  'ids as decimals': (rows) => csv(ids(rows, '$&.0')),
  'ids with a decimal comma': (rows) => csv(ids(rows, '$&,0'), ';'),
}

const taxa = async (input: Input) => {
  const taxonomy = await loadTaxonomy(input)
  return [...taxonomy, ...(taxonomy.data.assignments ?? [])]
}
const rowsOf = (text: string) => text.split('\n').map((line) => line.split('|'))

const READERS: [name: string, (input: Input) => Promise<unknown[]>, rows: Rows, results: number][] = [
  [
    'seq_info',
    async (input) => (await readSeqInfo(input)).records.map(({ name, taxId }) => [name, taxId]),
    rowsOf('seqname|tax_id\nMüller, 1|1280\nb|\nc|562'),
    3,
  ],
  [
    'a taxtable',
    taxa,
    rowsOf('tax_id|parent_id|rank|tax_name|root|genus\n1|1|root|root|1|\n1280|1|genus|Müllera, sp.|1|1280'),
    2,
  ],
  ['a table', taxa, rowsOf('name|tax_id|parent_id\nroot|1|\nMüllera|1280|1'), 2],
  ['lineages', taxa, rowsOf('Feature_ID|Taxon\na|d__Bacteria; p__Müllerota, x\nb|d__Archaea; p__'), 6],
  ['an id list', (input) => allItems(readIdList(input)), rowsOf('tax_id\n1280\n562'), 2],
  [
    'a name list',
    (input) => allItems(readNameList(input)),
    rowsOf('tax_name\nMüllera alba\nBacillus sp. 1,2'),
    2,
  ],
]

describe.each(READERS)('%s', (_, read, rows, results) => {
  test.each(Object.keys(FORMS))('with %s', async (form) => {
    const clean = await read(memoryInput('clean', csv(rows)))
    expect(clean).toHaveLength(results)
    expect(await read(memoryInput('saved', FORMS[form](rows)))).toEqual(clean)
  })

  const at = rows.findIndex((row) => row.includes('1280'))
  if (at < 0) return
  test.each(['1.2E+05', '1,2E+05', '1,280', '1\u00a0280'])(
    'refuses the id %s, and names the cause',
    async (id) => {
      const saved = csv(cells(rows, (cell) => (cell === '1280' ? id : cell)))
      await expect(read(memoryInput('saved', saved))).rejects.toMatchObject({
        code: 'ambiguous-id',
        line: at + 1,
        hint: expect.stringContaining('spreadsheet'),
      })
    },
  )
})

test.each([
  ['missing-column', 'seqname,taxon\na,1\n', 1],
  ['bad-table', 'seqname,tax_id\na,1\nb, c,2\n', 3],
  ['bad-table', 'seqname,tax_id\n"a,1\nb,2\n', 2],
  ['bad-table', 'seqname,Tax ID,TAXID\na,1,2\n', 1],
])('a table that could be misread is refused with %s', (code, text, line) =>
  expect(readSeqInfo(memoryInput('in', text))).rejects.toMatchObject({ code, line }),
)

test('an id list knows the line of each id, on the fast lane and off it', async () => {
  for (const text of ['1 2\n\n\t3\n', '1,2\n# none\n3 # one\n']) {
    const { value } = await readIdList(memoryInput('in', text)).next()
    expect([value.items.join(), value.lines.join()]).toEqual(['1,2,3', '1,1,3'])
  }
  for (const id of ['007', '0', '12345678901234567890']) {
    expect(await allItems(readIdList(memoryInput('in', `1\n${id}\n`)))).toEqual(['1', id])
  }
})
