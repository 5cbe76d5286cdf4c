import Sqlite from 'better-sqlite3'
import { spawnSync } from 'node:child_process'
import * as fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { dumpFiles, TAXA } from '../store/dump.js'
import { GROUP_YAML, Lab, sqliteTarget } from '../store/lab.js'
import { EXECUTABLE } from '../support/workspace.js'

// SQLite writes from native code, so these faults are injected at the system call, by strace.
const CALLS = [
  'pwrite64',
  'fsync',
  'ftruncate',
  '/^(rename|renameat2?)$',
  '/^unlink(at)?$',
  '/^f?chmod(at)?$',
]
const WRITERS = [
  'new_database first.db -z next',
  'add_nodes first.db group.yml',
  'tax import next first.db --update',
  'tax edit first.db remove-subtree 30 rename 20 Lacunella',
  'tax attribute first.db set size sizes.tsv',
  'tax index first.db',
]

function setUp(command: string) {
  const work = new Lab(sqliteTarget, {
    ...dumpFiles('next', TAXA.slice(0, 9)),
    'group.yml': GROUP_YAML,
    'sizes.tsv': '21\t4\n',
  }).loaded()
  const files = work.list()
  const pristine = fs.readFileSync(work.path('first.db'))
  const reset = () => work.write('first.db', pristine)
  const content = () => {
    const database = new Sqlite(work.path('first.db'), { readonly: true })
    const tables = ['nodes', 'names', 'merged', 'source', 'refpkg_attribute_values']
    const rows = tables.map((table) => database.prepare(`SELECT * FROM ${table}`).all())
    expect(database.pragma('integrity_check', { simple: true })).toBe('ok')
    database.close()
    return JSON.stringify(rows)
  }
  // The command comes first, since it is what rolls back a killed writer's journal.
  const state = () => work.ok('tax subtree DB 1') + content()
  const before = state()
  work.ok(command)
  return { work, files, reset, state, before, after: state() }
}

/** Runs with a fault at the nth such call. Undefined if there were fewer. */
function strike(work: Lab, command: string, call: string, fault: string, nth: number | string) {
  const log = `${work.dir}.strace`
  const tracing = ['-o', log, '-e', `trace=${call}`, '-e', `inject=${call}:${fault}:when=${nth}`]
  const run = spawnSync('strace', [...tracing, process.execPath, EXECUTABLE, ...command.split(' ')], {
    cwd: work.dir,
    encoding: 'utf8',
  })
  if (run.error) throw run.error
  const struck = /INJECTED|killed by SIGKILL/.test(fs.readFileSync(log, 'utf8'))
  fs.rmSync(log)
  return struck ? run : undefined
}

describe.each(WRITERS)('%s', (command) => {
  test(
    'killed at any write, it leaves the old database or the new, and the next writer tidies up',
    { timeout: 900_000 },
    async ({ annotate }) => {
      const { work, files, reset, state, before, after } = setUp(command)
      let steps = 0
      for (const call of CALLS) {
        for (let nth = 1; reset() && strike(work, command, call, 'signal=KILL', nth); nth++) {
          expect([before, after], `${call} ${nth}`).toContain(state())
          work.ok('tax index DB')
          expect(work.list(), `${call} ${nth}`).toEqual(files)
          steps++
          await new Promise(setImmediate)
        }
      }
      expect(steps).toBeGreaterThan(10)
      await annotate(`${steps} steps`)
    },
  )

  test('on a full disk it says so, and changes nothing', async () => {
    const { work, files, reset, state, before } = setUp(command)
    let nth = 1
    for (let run; reset() && (run = strike(work, command, 'pwrite64', 'error=ENOSPC', `${nth}+`)); nth *= 2) {
      expect(run.stderr).toMatch(/error: first.db: .*\[disk-full\]/)
      expect(state()).toBe(before)
      expect(work.list()).toEqual(files)
      await new Promise(setImmediate)
    }
    expect(nth).toBeGreaterThan(4)
  })
})

test("a killed writer's journal is not played onto a rebuilt database", () => {
  const { work, files, reset, state, after } = setUp(WRITERS[0])
  reset()
  strike(work, WRITERS[1], CALLS[4], 'signal=KILL', 1)
  expect(work.list()).toContain('first.db-journal')
  fs.rmSync(work.path('first.db'))
  work.ok(WRITERS[0])
  expect([state(), work.list()]).toEqual([after, files])
})

test('a read-only database in a read-only folder can be read, and refuses writes', () => {
  const work = new Lab(sqliteTarget, { 'group.yml': GROUP_YAML }).loaded()
  fs.chmodSync(work.path('first.db'), 0o444)
  fs.chmodSync(work.dir, 0o555)
  // Root may write anywhere, unless it gives up that power.
  const powerless = process.getuid!() === 0 ? 'setpriv --bounding-set=-dac_override ' : ''
  const run = (command: string) => work.shell(`${powerless}"$NODE" "$REFPKG" ${command}`)
  const results = ['tax subtree first.db 21', WRITERS[1], 'new_database first.db -z dump'].map(run)
  fs.chmodSync(work.dir, 0o755)
  expect(results[0]).toMatchObject({ status: 0, stdout: '21\n24\n' })
  for (const { stderr } of results.slice(1)) expect(stderr).toContain('first.db: permission denied')
})
