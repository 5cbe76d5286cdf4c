import { parseString } from 'fast-csv'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { compareText } from '../../src/io/compare.js'
import { CsvWriter } from '../../src/io/csv-writer.js'
import { RecordSplitter, splitRegularLine } from '../../src/io/records.js'
import { collectBytes } from '../../src/io/sink.js'
import { recordingReporter } from '../support/reporter.js'

const delimiters = fc.constantFrom(',', '\t', ';')
const textOf = (characters: string) => fc.string({ unit: fc.constantFrom(...characters), maxLength: 12 })

test('the fast lane splits a line as fast-csv does, or leaves it alone', () =>
  fc.assert(
    fc.asyncProperty(textOf('a "",,;\té'), delimiters, async (rest, delimiter) => {
      // fast-csv skips leading white space, tabs included, so a first cell keeps the two comparable.
      const line = `x${delimiter}${rest}`
      const cells = splitRegularLine(line, delimiter)
      fc.pre(cells !== undefined)
      const [expected] = await parseString(line, { delimiter }).toArray()
      expect(cells).toEqual(expected.map((cell) => cell.trim()))
    }),
    { numRuns: 2000 },
  ))

test('what is written is read back, however the lines fall into batches', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.array(textOf('a ",;\t\né'), { minLength: 2, maxLength: 4 })),
      delimiters,
      async (rows, delimiter) => {
        const written = collectBytes((sink) => {
          const csv = new CsvWriter(sink, { delimiter, lineEnd: '\n' })
          for (const row of rows) csv.row(row)
        })
        const splitter = new RecordSplitter(delimiter, 'in')
        const found = []
        for (const [at, line] of written.toString().split('\n').slice(0, -1).entries()) {
          found.push(...(await splitter.split({ lines: [line], firstLine: at + 1 })))
        }
        expect(found.map(({ cells }) => cells)).toEqual(rows.map((row) => row.map((cell) => cell.trim())))
      },
    ),
    { numRuns: 500 },
  ))

test('a formula keeps its bytes and draws a warning, or is written as text', () => {
  const reporter = recordingReporter()
  const write = (options) =>
    collectBytes((sink) => {
      const csv = new CsvWriter(sink, options)
      csv.row(['=1+1', '-2.5', '@x'])
      csv.finish()
    }).toString()
  expect([write({ reporter }), write({ reporter, excel: true })]).toEqual([
    '=1+1,-2.5,@x\r\n',
    "'=1+1,-2.5,'@x\r\n",
  ])
  expect(reporter.warnings).toEqual([expect.stringContaining('2 cells')])
})

test('text sorts as its UTF-8 does', () =>
  fc.assert(
    fc.property(textOf('aZé\ufb01🦠😀'), textOf('aZé\ufb01🦠😀'), (a, b) => {
      expect(Math.sign(compareText(a, b))).toBe(Buffer.compare(Buffer.from(a), Buffer.from(b)))
    }),
  ))
