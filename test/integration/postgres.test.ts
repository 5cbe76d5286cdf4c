import { createServer, type AddressInfo } from 'node:net'
import pg from 'pg'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { openDatabase } from '../../src/store/open.js'
import { dumpFiles, TAXA } from '../store/dump.js'
import { GROUP_YAML, Lab, type MakeTarget } from '../store/lab.js'
import { querySuite } from '../store/query-suite.js'
import { writeSuite } from '../store/write-suite.js'
import { freePort, startPostgres } from '../support/postgres.js'

let server: Awaited<ReturnType<typeof startPostgres>>
beforeAll(async () => void (server = await startPostgres()))
afterAll(() => server?.stop())

let schemas = 0
const postgresTarget: MakeTarget = (_, name) => {
  const schema = `Lab "${name}"; ? ${schemas++}`
  return {
    words: [server.url.replace('://', '+psycopg2://'), '--schema', schema],
    async sql(text) {
      const client = new pg.Client(server.url)
      await client.connect()
      try {
        await client.query(`SET search_path = ${pg.escapeIdentifier(schema)}`)
        return (await client.query({ text, rowMode: 'array' })).rows
      } finally {
        await client.end()
      }
    },
  }
}

querySuite(postgresTarget)
writeSuite(postgresTarget)

describe('sharing', () => {
  test('a copy from SQLite, and the copy of that, print the same bytes', () => {
    const work = new Lab(postgresTarget, { 'group.yml': GROUP_YAML })
    work.ok('new_database local.db -z dump')
    work.ok('add_nodes local.db group.yml')
    work.ok('tax attribute local.db set host -', { input: 'lab_1\tpond\n21\tLake\n' })
    work.ok('tax import local.db DB')
    work.ok('tax import DB back.db')
    const commands = [
      'tax export % --format table',
      'tax export % --format json-tree',
      'extract_nodes % ncbi',
      'extract_nodes % lab',
      'tax attribute % list host',
    ]
    for (const command of commands) {
      const [expected, ...others] = ['local.db', 'DB', 'back.db'].map((database) =>
        work.ok(command.replace('%', database)),
      )
      expect(others).toEqual([expected, expected])
    }
    work.ok('tax edit DB add z 40 species Z --source-name another')
  })

  test('a reader keeps its snapshot through a rebuild, and one that waited gets the new tables', async () => {
    const work = new Lab(postgresTarget, dumpFiles('next', TAXA.slice(0, 9))).loaded()
    const reader = await openDatabase(server.url, { schema: work.db.words[2] })
    const rebuilt = work.start('new_database DB -z next')
    const waiting = async () =>
      Number((await work.db.sql('SELECT count(*) FROM pg_locks WHERE NOT granted'))[0][0])
    await expect.poll(waiting, { timeout: 60_000 }).toBe(1)
    const late = work.start('tax subtree DB 10')
    await expect.poll(waiting, { timeout: 60_000 }).toBe(2)
    expect((await reader.whole()).size).toBe(TAXA.length)
    await reader.close()
    expect((await rebuilt).status).toBe(0)
    expect((await late).stdout).toBe('10\n20\n23\n21\n24\n22\n')
  })

  test('a rebuild that loses its connection leaves the old tables', async () => {
    const work = new Lab(postgresTarget, dumpFiles('next', TAXA.slice(0, 9))).loaded()
    const reader = await openDatabase(server.url, { schema: work.db.words[2] })
    const rebuilt = work.start('new_database DB -z next')
    await expect
      .poll(() => work.db.sql('SELECT pg_terminate_backend(pid) FROM pg_locks WHERE NOT granted'), {
        timeout: 60_000,
      })
      .toHaveLength(1)
    await reader.close()
    expect((await rebuilt).stderr).toMatch(/error: .*terminating connection.*\[database-error\]/)
    expect(work.lineage('90')).toBe('3;90')
    expect(await work.db.sql("SELECT relname FROM pg_class WHERE relname LIKE 'refpkg_staged%'")).toEqual([])
  })

  test('those who could read before a rebuild can read after it, and still cannot write', async () => {
    const work = new Lab(postgresTarget).loaded()
    const schema = pg.escapeIdentifier(work.db.words[2])
    await work.db.sql(
      `CREATE ROLE "a student" LOGIN PASSWORD 'pw'; GRANT USAGE ON SCHEMA ${schema} TO "a student"; GRANT SELECT ON ALL TABLES IN SCHEMA ${schema} TO "a student"`,
    )
    work.loaded()
    const env = {
      PGHOST: '127.0.0.1',
      PGPORT: String(server.port),
      PGUSER: 'a student',
      PGPASSWORD: 'pw',
      PGDATABASE: 'postgres',
    }
    const database = ['postgresql://', ...work.db.words.slice(1)]
    expect(work.ok(['tax', 'lca', ...database, '21', '31'], { env })).toBe('10\n')
    expect(work.refused(['tax', 'edit', ...database, 'remove', '5'], { env })).toContain(
      '[permission-denied]',
    )
  })

  test("tables as taxit makes them, in the server's own collation, work and can be indexed", async () => {
    const work = new Lab(postgresTarget).loaded()
    const expected = work.ok('extract_nodes DB ncbi')
    const ours = pg.escapeIdentifier(work.db.words[2])
    const text = (columns) => columns.split(' ').map((name) => `${name} COLLATE "default" AS ${name}`)
    await work.other.sql(`CREATE SCHEMA ${pg.escapeIdentifier(work.other.words[2])};
      CREATE TABLE ranks AS SELECT ${text('rank')}, height FROM ${ours}.ranks;
      CREATE TABLE source AS SELECT id, ${text('name description')} FROM ${ours}.source;
      CREATE TABLE nodes AS SELECT ${text('tax_id parent_id rank embl_code division_id')}, source_id, is_valid FROM ${ours}.nodes;
      CREATE TABLE names AS SELECT ${text('tax_id tax_name unique_name name_class')}, source_id, is_primary, is_classified FROM ${ours}.names;
      CREATE TABLE merged AS SELECT ${text('old_tax_id new_tax_id')} FROM ${ours}.merged`)
    expect(work.ok('extract_nodes OTHER ncbi')).toBe(expected)
    work.ok('tax index OTHER')
    work.ok('tax attribute OTHER set size -', { input: '18\t2\n' })
    expect(work.ok('tax attribute OTHER sum size 20')).toBe('20\t2\n')
    expect(work.ok('namelookup OTHER -n Stagna')).toBe(work.ok('namelookup DB -n Stagna'))
  })
})

describe('connecting', () => {
  test('a .conf file holds the URL', () => {
    const work = new Lab(postgresTarget, {
      'db.conf': `[sqlalchemy]\nurl = ${server.url.replaceAll('%', '%%')}\n`,
    })
    work.ok('new_database db.conf -z dump')
    expect(work.ok('tax lca db.conf 21 90')).toBe('1\n')
  })

  test('no message shows a password', async () => {
    const work = new Lab(postgresTarget)
    const at = (port) => `postgresql://${server.user}:hunter2@127.0.0.1:${port}/postgres`
    const messages = [
      work.refused(`taxtable ${at(server.port)} -t 1`),
      work.refused(`taxtable ${at(await freePort())} -t 1`),
      work.refused(`taxtable ${at('port')} -t 1`),
      work.refused(`taxtable postgresql://127.0.0.1:${server.port}/x?user=u@v&password=hunter2 -t 1`),
      work.refused(`taxtable a.db ${at(server.port)} -t 1`, { status: 2 }),
    ]
    expect(messages[0]).toMatch(/password authentication failed.*database-refused/)
    expect(messages[1]).toMatch(/cannot connect to 127.0.0.1:\d+.*database-unreachable/)
    expect(messages[2]).toContain('the URL is malformed')
    expect(messages.join()).not.toContain('hunter2')
  })

  test('a server that never answers is given up on', async () => {
    const mute = createServer((socket) => socket.resume())
    await new Promise<void>((resolve) => mute.listen(0, '127.0.0.1', resolve))
    onTestFinished(() => void mute.close())
    const url = `postgresql://u@127.0.0.1:${(mute.address() as AddressInfo).port}/x`
    const { stderr } = await new Lab(postgresTarget).start(`taxtable ${url} -t 1`, {
      env: { PGCONNECT_TIMEOUT: '1' },
    })
    expect(stderr).toMatch(/timeout.*database-unreachable/)
  })
})
