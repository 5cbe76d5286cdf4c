import { expect, test } from 'vitest'
import { memoryInput } from '../../src/io/input.js'
import { readNodeRecords } from '../../src/store/node-records.js'
import { looksInformal } from '../../src/taxonomy/informal-names.js'
import { recordingReporter } from '../support/reporter.js'
import { GROUP_YAML } from './lab.js'

const read = async (content: string | Buffer, reporter = undefined) =>
  (await readNodeRecords(memoryInput('new.yml', content), { reporter })).map(({ record }) => record)

test('ids stay the text that was written', async () => {
  const [record] = await read(
    'type: node\ntax_id: 1279_1\nparent_id: 1280.0\nchildren: [0123, 1.10, no]\nrank: ~\n',
  )
  expect(record).toEqual({
    type: 'node',
    tax_id: '1279_1',
    parent_id: '1280',
    children: ['0123', '1.10', 'no'],
  })
})

test.each([
  ['a byte-order mark and CRLF', Buffer.from(`\ufeff${GROUP_YAML.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', Buffer.from(`\ufeff${GROUP_YAML}`, 'utf16le')],
  ['empty documents', `# notes\n---\n${GROUP_YAML}---\n`],
])('%s change nothing', async (_, content) => expect(await read(content)).toEqual(await read(GROUP_YAML)))

test('a misspelt key draws a warning, and __proto__ is only a key', async () => {
  const reporter = recordingReporter()
  const [record] = await read('type: node\ntax_id: a\nchildern: [b]\n__proto__: {rank: genus}\n', reporter)
  expect(reporter.warnings[0]).toBe(
    'new.yml:1: the key childern is unknown, and ignored. Did you mean children?',
  )
  expect(record.rank).toBeUndefined()
})

const ALIAS_BOMB = [...'abcdefghi']
  .map((name, at) => `${name}: &${name} [${Array(9).fill(at ? `*${'abcdefghi'[at - 1]}` : 'x')}]`)
  .join('\n')

test.each([
  [
    'type: node\ntax_id: a\nnames:\n  - tax_name: b\n    is_primary: maybe\n',
    'new.yml:5: names.0.is_primary must be boolean',
  ],
  ['type: name\ntax_id: a\n', "new.yml:1: the record must have required property 'names'"],
  ['type: node\ntax_id: a\ntax_id: b\n', 'new.yml:3:1: not valid YAML'],
  ['type: node\ntax_id: 1.2E+05\n', 'scientific notation'],
  [ALIAS_BOMB, 'its aliases cannot be expanded'],
  ['['.repeat(100_000), 'new.yml'],
])('case %# is refused with its place', (content, message) => expect(read(content)).rejects.toThrow(message))

test('informal names are told from formal ones', () => {
  const informal = [
    'uncultured Lacuna',
    'Lacuna sp. A',
    'Lacuna K12',
    "'Lacuna1' x",
    'Pond bacterium',
    'Pond Bacteria',
    'Lacuna-like x',
    'Lacuna clones',
  ]
  const formal = [
    'Lacuna alba',
    'Bacteria nova',
    'Lacunococcus marinus',
    'Lacuna K1',
    'Lacunobacterium ventosum',
    '[Lacuna] subsp. x',
  ]
  expect([...informal, ...formal].filter(looksInformal)).toEqual(informal)
})
