import fc from 'fast-check'
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { loadTaxonomy, memoryInput, RefpkgError, taxonomyOf } from '../../src/index.js'
import { readIdList, readNameList } from '../../src/io/lists.js'
import { allRows, openTable } from '../../src/io/table.js'
import { FORMAT_NAMES } from '../../src/taxonomy/format-options.js'
import { allItems } from '../support/lists.js'
import { Workspace } from '../support/workspace.js'
import { dumpFiles, read, TAXA } from './samples.js'

const RUNS = Number(process.env.FUZZ_RUNS ?? 300)
const PIECES = [
  ...`\t\n\r,;|"'()[]{}<>&:#\\ 01é\0`,
  '\t|\t',
  'null',
  '__',
  '__proto__',
  'g__',
  '1e999',
  'root',
]

/** A sound file with some pieces cut, copied or put in. */
function damaged(text: string) {
  const piece = fc.oneof(
    fc.constantFrom('', ...PIECES),
    fc.nat(text.length).map((at) => text.slice(at, at + 30)),
  )
  const edit = fc.tuple(fc.nat(text.length), fc.constantFrom(0, 0, 1, 2, 5, 20, 9999), piece)
  return fc
    .array(edit, { minLength: 1, maxLength: 4 })
    .map((edits) => edits.reduce((now, [at, cut, put]) => now.slice(0, at) + put + now.slice(at + cut), text))
}

function survives(text: string, reader: (text: string) => Promise<unknown>) {
  const property = fc.asyncProperty(damaged(text), async (input) => {
    await reader(input).catch((error) => {
      if (!(error instanceof RefpkgError)) throw error
      expect(error.message).not.toMatch(/undefined(?! entity)|\[object/)
    })
  })
  return fc.assert(property, { numRuns: RUNS })
}

const sample = taxonomyOf(TAXA.map((taxon) => ({ ...taxon, length: 0.5 })))

test.each(FORMAT_NAMES.filter((name) => name !== 'ncbi' && name !== 'ott'))(
  'damaged %s is read or refused',
  async (from) => {
    const text = await sample.format(from)
    // What is read must also be sound enough to write.
    await survives(text, async (input) => (await read(input, { from })).format('taxtable'))
    await survives(text, read)
  },
)

test.each([
  '1\t1\troot\n2\t1\tgenus\n3\t2\tspecies\n',
  'Archaea;\t2\tdomain\t\t\nArchaea;Altia;\t24\tphylum\t\t132\n',
  'Feature ID,Taxon\na,"k__A; p__B, C; c__"\nb,Unassigned\n',
  `(((A:1,B:2)95:4,C:1)'100:p__P; c__Q':8,D:1)d__Archaea;`,
  'uid\t|\tparent_uid\t|\tname\t|\trank\t|\t\n1\t|\t\t|\tlife\t|\tno rank\t|\t\n2\t|\t1\t|\tB\t|\tgenus\t|\t\n',
])('damaged %j is read or refused', (text) => survives(text, read))

test.each(Object.entries(dumpFiles()))('a damaged %s is read or refused', (name, text) => {
  const work = new Workspace(dumpFiles())
  return survives(text, (input) => loadTaxonomy(work.write(name, input) && work.path('dump')))
})

test('damaged tables and lists are read or refused', async () => {
  const text = 'Title\n\ntax_id,name\n1,"a, ""b""\nc"\n2.0,d\n'
  await survives(text, async (input) =>
    allRows(await openTable(memoryInput('in', input), { columns: ['name'] })),
  )
  for (const readList of [readIdList, readNameList]) {
    await survives(text, (input) => allItems(readList(memoryInput('in', input))))
  }
})

test.each([
  ['nested Newick', () => '('.repeat(30e6)],
  ['wide Newick', () => `(${','.repeat(30e6)});`],
  ['nested JSON', () => `{"children":${'['.repeat(30e6)}`],
  ['wide JSON', () => `{"children":[${'{},'.repeat(15e6)}{}]}`],
  ['nested XML', () => '<clade>\n'.repeat(3e6)],
  ['an endless row', () => `id,parent${','.repeat(30e6)}`],
  ['short rows below a vast header', () => `id,parent${',x'.repeat(1e5)}\n${'1\n'.repeat(1e5)}`],
  ['an endless lineage', () => `a\t${'g__x;'.repeat(7e5)}`],
  [
    'endless ranks',
    () => `id,parent,rank\n${Array.from({ length: 2e4 }, (_, at) => `${at},0,r${at}\n`).join('')}`,
  ],
])('%s is refused within 256 MB of heap', (_, make) => {
  const work = new Workspace({ bomb: gzipSync(make(), { level: 1 }) })
  const env = { NODE_OPTIONS: '--max-old-space-size=256' }
  expect(work.refused('tax show bomb', { env })).toContain('[limit-exceeded]')
})
