import * as fs from 'node:fs'
import { describe, expect, it } from 'vitest'
import { Refpkg } from '../../src/refpkg/refpkg.js'
import { CREATE, INPUTS, snapshot, TREE, wholeStates, writePackage } from '../refpkg/fixture.js'
import { atEveryStep, runWithFault } from '../support/faults.js'
import { Workspace } from '../support/workspace.js'

const env = { SOURCE_DATE_EPOCH: '1700000000' }
const running =
  (...commands: string[]) =>
  (workspace: Workspace) =>
    commands.forEach((command) => workspace.ok(command, { env }))
const KEPT_ROOT = `${CREATE} --no-reroot`

const COMMANDS: [name: string, command: string, prepare: (workspace: Workspace) => void][] = [
  ['create', CREATE, () => {}],
  ['create --clobber', 'create -c -P p -l new -t other/tree.nwk -f p/aln.fasta', running(CREATE)],
  ['update', 'update p tree=other/tree.nwk tree_stats=log.txt', running(KEPT_ROOT)],
  ['reroot', 'reroot p', running(KEPT_ROOT)],
  ['rollback', 'rollback p', running(CREATE)],
  ['rollforward', 'rollforward p', running(CREATE, 'rollback p')],
  ['strip', 'strip p', running(CREATE, 'update p aln_sto=aln.sto')],
  [
    'check --fix',
    'check --fix p',
    (workspace) => writePackage(workspace, 'p', { aln_fasta: undefined, tree: `\ufeff${TREE}` }),
  ],
]

/** A workspace in which `p` can be put back as it was before the command, and what it is before and after. */
function rehearse(command: string, prepare: (workspace: Workspace) => void) {
  const workspace = new Workspace({
    ...INPUTS,
    'other/tree.nwk': TREE.replace('0.4', '0.5').replace('\n', '\r\n'),
  })
  const [path, saved] = [workspace.path('p'), workspace.path('other/saved')]
  prepare(workspace)
  const existed = fs.existsSync(path)
  if (existed) fs.cpSync(path, saved, { recursive: true })
  const reset = () => {
    fs.rmSync(path, { recursive: true, force: true })
    if (existed) fs.cpSync(saved, path, { recursive: true })
  }
  const state = () => (fs.existsSync(path) ? wholeStates(path) : 'absent')
  const before = { state: state(), files: existed && snapshot(path) }
  workspace.ok(command, { env })
  const after = { state: state(), beside: workspace.list() }
  expect(after.state).not.toEqual(before.state)
  return { workspace, path, reset, state, before, after }
}

function unlistedFiles(folder: string) {
  const manifest = fs.readFileSync(`${folder}/CONTENTS.json`, 'utf8')
  return fs.readdirSync(folder).filter((name) => name !== 'CONTENTS.json' && !manifest.includes(`"${name}"`))
}

describe.each(COMMANDS)('%s', (name, command, prepare) => {
  it('leaves the old state or the new when killed at any step, and the next command clears up', async ({
    annotate,
  }) => {
    const { workspace, path, reset, state, before, after } = rehearse(command, prepare)
    const outcomes = new Set<string>()
    const steps = await atEveryStep(workspace, command, 'SIGKILL', {
      env,
      reset,
      async verify({ signal }, step) {
        expect(signal, step).toBe('SIGKILL')
        const left = state()
        expect([before.state, after.state], step).toContainEqual(left)
        outcomes.add(JSON.stringify(left))
        if (left === 'absent') workspace.ok(command, { env })
        const refpkg = await Refpkg.open(path)
        expect([unlistedFiles(path), workspace.list()], step).toEqual([[], after.beside])
        await refpkg.updateMetadata({ next: 'command' })
        expect(wholeStates(path).past[0], step).toEqual((left === 'absent' ? after.state : left).current)
      },
    })
    expect(outcomes.size).toBe(2)
    await annotate(`${name}: ${steps} steps`)
  })

  it.each(['ENOSPC', 'EACCES'] as const)(
    'either succeeds or changes nothing when any step meets %s',
    async (fault) => {
      const { workspace, path, reset, state, before, after } = rehearse(command, prepare)
      let failures = 0
      await atEveryStep(workspace, command, fault, {
        env,
        reset,
        verify({ status, stdout, stderr }, step) {
          if (status === 0) return expect(state(), step).toEqual(after.state)
          failures++
          expect(stdout + stderr, step).toMatch(/\[(disk-full|permission-denied|not-fixed)\]/)
          expect(stdout + stderr, step).not.toContain('.refpkg-')
          expect(fs.existsSync(path) && snapshot(path), step).toEqual(before.files)
          expect(
            workspace.list().filter((name) => name.startsWith('.')),
            step,
          ).toEqual([])
        },
      })
      expect(failures).toBeGreaterThan(2)
    },
  )
})

describe('what a killed writer left', () => {
  /** Kills an update at the last step before it would commit. */
  function interrupted() {
    const workspace = new Workspace(INPUTS)
    writePackage(workspace, 'p')
    const before = snapshot(workspace.path('p'))
    for (let nth = 1; !fs.existsSync(workspace.path('p/tree.nwk')); nth++) {
      fs.rmSync(workspace.path('p'), { recursive: true })
      writePackage(workspace, 'p')
      runWithFault(workspace, 'update p tree=tree.nwk', 'SIGKILL', nth)
    }
    return { workspace, before }
  }

  it.each(['info p', 'rollback -n 0 p'])('is cleared by %s', (command) => {
    const { workspace, before } = interrupted()
    workspace.ok(command)
    expect(snapshot(workspace.path('p'))).toEqual(before)
  })

  it('is not confused with a file that someone has since put in its place', () => {
    const { workspace } = interrupted()
    workspace.write('p/tree.nwk', 'mine')
    workspace.ok('update p --metadata a=b')
    expect(workspace.read('p/tree.nwk')).toBe('mine')
  })
})

describe('a disk that is really full', () => {
  it('leaves the package and an existing output as they were', () => {
    const workspace = new Workspace({ big: Buffer.alloc(1 << 16), 'p.zip': 'old' })
    writePackage(workspace, 'p')
    const before = snapshot(workspace.path('p'))
    for (const command of ['update p mask=big', 'create -c -P p -l x -m big', 'pack p']) {
      expect(workspace.shell(`ulimit -f 1; refpkg ${command}`)).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('[disk-full]'),
      })
    }
    expect([snapshot(workspace.path('p')), workspace.read('p.zip')]).toEqual([before, 'old'])
  })
})
