import Sqlite from 'better-sqlite3'
import fc from 'fast-check'
import { readFileSync, writeFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { RefpkgError } from '../../src/io/errors.js'
import { applyEdits, parseEdits } from '../../src/store/edits.js'
import { SqliteStore } from '../../src/store/sqlite/store.js'
import { readWholeTree, type Tree } from '../../src/store/tree.js'
import { TAXA } from './dump.js'
import { Lab, sqliteTarget } from './lab.js'

const contentOf = (tree: Tree) => ({
  parents: [...tree.topology.parent],
  ids: [...tree.ids],
  names: [...tree.names],
  ranks: [...tree.ids].map((_, node) => tree.ranks.get(node)),
  listed: [...tree.listedOrder!],
  found: [...tree.ids].map((id) => tree.index!.find(id)),
})

/** Whether the packed copy is in use. If it is, it must equal the tables. */
async function isPacked(path: string) {
  const { connection, packed } = (await new SqliteStore(path).read())!
  try {
    if (packed) expect(contentOf(packed)).toEqual(contentOf(await readWholeTree(connection)))
    return packed !== undefined
  } finally {
    await connection.close()
  }
}

const MOVE = "UPDATE nodes SET parent_id = '30' WHERE tax_id = '21'"

describe.each(['DELETE', 'WAL'])('with journal mode %s, a write by another program is seen', (mode) => {
  test.each([
    ['an update', MOVE],
    ['a replace', "INSERT OR REPLACE INTO nodes VALUES ('21', '30', 'species', '', '0', 1, 1)"],
    ['an upsert', "INSERT INTO nodes (tax_id) VALUES ('21') ON CONFLICT DO UPDATE SET parent_id = '30'"],
    ['an update after dropping the trigger', `DROP TRIGGER refpkg_packed_nodes_update; ${MOVE}`],
    [
      'a table put in its place',
      `PRAGMA foreign_keys = OFF; CREATE TABLE fresh AS SELECT * FROM nodes; DROP TABLE nodes; ALTER TABLE fresh RENAME TO nodes; ${MOVE}`,
    ],
    [
      'an update that a view makes',
      `CREATE VIEW v AS SELECT 1 AS x; CREATE TRIGGER t INSTEAD OF INSERT ON v BEGIN ${MOVE}; END; INSERT INTO v VALUES (1)`,
    ],
  ])('%s', async (_, sql) => {
    const work = new Lab(sqliteTarget).loaded()
    await work.db.sql(`PRAGMA journal_mode = ${mode}`)
    work.ok('tax index DB')
    expect(await isPacked(work.path('first.db'))).toBe(true)
    new Sqlite(work.path('first.db')).exec(sql).close()
    expect(await isPacked(work.path('first.db'))).toBe(false)
    expect(work.ok('tax subtree DB 30')).toContain('21\n24\n')
  })
})

test('a write that gets past the triggers still moves the change counter', async () => {
  const work = new Lab(sqliteTarget).loaded()
  const [[seal]] = await work.db.sql("SELECT data FROM refpkg_packed WHERE name = 'seal'")
  const database = new Sqlite(work.path('first.db'))
  database.exec(`BEGIN; ${MOVE}`)
  database.prepare("INSERT INTO refpkg_packed VALUES ('seal', 0, ?)").run(seal)
  database.exec('COMMIT').close()
  expect(await isPacked(work.path('first.db'))).toBe(false)
})

test('a copy of the file, and a change of attributes, keep the packed arrays', async () => {
  const work = new Lab(sqliteTarget).loaded()
  work.ok('tax attribute DB set size -', { input: '21\t1\n' })
  expect(await isPacked(work.write('copy.db', readFileSync(work.path('first.db'))))).toBe(true)
})

test('edits agree with a naive model, and the packed arrays follow them', async () => {
  const work = new Lab(sqliteTarget).loaded()
  const path = work.path('first.db')
  const pristine = readFileSync(path)
  const anyId = fc.constantFrom(...TAXA.map(([id]) => id), 'n1', 'n2', '700')
  const edit = fc.oneof(
    fc.tuple(
      fc.constant('add'),
      fc.constantFrom('n1', 'n2', '700', '24'),
      anyId,
      fc.constant('clade'),
      fc.constant('New'),
    ),
    fc.tuple(fc.constant('move'), anyId, anyId),
    fc.tuple(fc.constant('rename'), anyId, fc.constantFrom('Älter', 'Lacuna')),
    fc.tuple(fc.constantFrom('remove', 'remove-subtree'), anyId),
  )
  let applied = 0
  const property = fc.asyncProperty(
    fc.array(fc.array(edit, { minLength: 1, maxLength: 3 }), { maxLength: 6 }),
    async (transactions) => {
      writeFileSync(path, pristine)
      let parents = new Map(TAXA.map(([id, parent]) => [id, id === parent ? null : parent]))
      for (const edits of transactions) {
        try {
          await applyEdits(path, parseEdits(edits.flat()), { sourceName: 'test', load: null! })
        } catch (error) {
          if (!(error instanceof RefpkgError)) throw error
          continue
        }
        applied++
        for (const [operation, id, parent] of edits) {
          const isWithin = (node) => node !== null && (node === id || isWithin(parents.get(node)))
          if (operation === 'add' || operation === 'move') parents.set(id, parent!)
          if (operation === 'remove')
            for (const [child, above] of parents) if (above === id) parents.set(child, parents.get(id)!)
          if (operation.startsWith('remove'))
            parents = new Map([...parents].filter(([node]) => !isWithin(node)))
        }
      }
      expect(
        new Map((await work.db.sql('SELECT tax_id, parent_id FROM nodes')) as [string, string][]),
      ).toEqual(parents)
      expect(await isPacked(path)).toBe(true)
    },
  )
  await fc.assert(property, { numRuns: 80 })
  expect(applied).toBeGreaterThan(40)
})
