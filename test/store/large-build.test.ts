import Sqlite from 'better-sqlite3'
import { expect, test } from 'vitest'
import { Workspace } from '../support/workspace.js'
import { dumpFiles, type DumpTaxon } from './dump.js'

// Enough for a worker to write the table `nodes`. The rows are out of id order, and ids have gaps.
const COUNT = 100_003
const idOf = (position: number) => String(3 * position + 1)
const TAXA = Array.from({ length: COUNT }, (_, row): DumpTaxon => {
  const position = (row * 7919) % COUNT
  const [rank, name] =
    position < COUNT / 2 ? ['clade', 'Group'] : ['species', row % 2 ? 'Lacuna' : 'Lacuna sp.']
  return [idOf(position), idOf(position >> 2), rank, `${name} ${'äbcdefghij'[row % 10]}`]
})

function rowsIn(path: string, sql: string) {
  const database = new Sqlite(path, { readonly: true })
  const rows = database.prepare(sql).raw().all()
  database.close()
  return rows
}

test('a large database has every row in order, sound indexes, and nothing beside it', () => {
  const work = new Workspace(dumpFiles('dump', TAXA, { merged: [], deleted: [] }))
  work.ok('new_database big.db -z dump')
  const expected = TAXA.map(([id, parent, rank, name]) => [
    id,
    ...(id === '1' ? [null, 'root'] : [parent, rank]),
    '',
    '0',
    1,
    Number(!name.includes('sp.')),
  ])
  const nodes = rowsIn(work.path('big.db'), 'SELECT * FROM nodes ORDER BY rowid')
  expect(nodes.map(String).filter((row, at) => row !== String(expected[at]))).toEqual([])
  expect(nodes).toHaveLength(COUNT)
  expect(rowsIn(work.path('big.db'), 'PRAGMA integrity_check')).toEqual([['ok']])
  expect(work.list()).toEqual(['big.db', 'dump'])
})

test('a large build that runs out of room says so, and leaves the old database', () => {
  const work = new Workspace({ ...dumpFiles('small'), ...dumpFiles('dump', TAXA) })
  work.ok('new_database big.db -z small')
  const before = work.ok('tax subtree big.db 1')
  const { status, stderr } = work.shell('ulimit -f 1000; refpkg new_database big.db -z dump')
  expect([status, stderr]).toEqual([1, expect.stringMatching(/error: big.db: .*\[(disk-full|io-error)\]/)])
  expect([work.ok('tax subtree big.db 1'), work.list()]).toEqual([before, ['big.db', 'dump', 'small']])
})

test('repeated names count once, however many others lie between them', () => {
  const files = dumpFiles()
  const synonyms = Array.from({ length: 100 }, (_, at) => `21\t|\tLacuna olim ${at}\t|\t\t|\tsynonym\t|\n`)
  files['dump/names.dmp'] += [...synonyms, ...synonyms.toReversed()].join('')
  const work = new Workspace(files)
  expect(work.run('new_database first.db -z dump -v').stderr).toContain('100 repeated rows counted once')
  expect(rowsIn(work.path('first.db'), "SELECT count(*) FROM names WHERE tax_id = '21'")).toEqual([[101]])
})
