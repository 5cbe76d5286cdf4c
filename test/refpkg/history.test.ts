import fc from 'fast-check'
import { rmSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { memoryInput } from '../../src/io/input.js'
import { Refpkg } from '../../src/refpkg/refpkg.js'
import { Workspace } from '../support/workspace.js'
import { manifestIn, md5, snapshot, stored, TREE, wholeStates, withPackage } from './fixture.js'

const key = fc.constantFrom('a', 'b')
const value = fc.constantFrom('one', 'two', 'three')
const step = fc.oneof(
  fc.record({
    verb: fc.constant('file'),
    key,
    value,
    name: fc.constantFrom('f.txt', 'F.txt', 'CONTENTS.json'),
  }),
  fc.record({ verb: fc.constant('metadata'), key, value }),
  fc.record({ verb: fc.constantFrom('rollback', 'rollforward'), count: fc.nat(3) }),
  fc.record({ verb: fc.constant('strip') }),
)

describe('history', () => {
  it('follows a list of states with a cursor, whatever is done', async () => {
    const workspace = new Workspace()
    let serial = 0
    const property = fc.asyncProperty(fc.array(step, { maxLength: 25, size: 'max' }), async (steps) => {
      const name = `p${serial++}`
      const refpkg = await Refpkg.create(workspace.path(name), { locus: 'x' })
      const start = wholeStates(refpkg.path)
      let line = [{ state: start.current, log: start.log }]
      let at = 0
      let filesOnDisk = 0
      const advance = (entry: string, parts: object) => {
        line = [
          ...line.slice(0, at + 1),
          { ...line[at], state: { ...line[at].state, ...parts }, log: [entry, ...line[at].log] },
        ]
        at++
      }
      for (const { verb, key, value, name: fileName, count } of steps as Record<string, never>[]) {
        const { state, log } = line[at]
        if (verb === 'file') {
          await refpkg.updateFiles({ [key]: memoryInput(fileName, value) })
          advance(`Updates files: ${key}=${fileName}`, { sums: { ...state.sums, [key]: md5(value) } })
          filesOnDisk++
        } else if (verb === 'metadata') {
          await refpkg.updateMetadata({ [key]: value })
          advance(`Updated metadata: ${key}=${value}`, { metadata: { ...state.metadata, [key]: value } })
        } else if (verb === 'strip') {
          await refpkg.strip()
          const kept = Object.keys(state.sums).length
          line = [{ ...line[at], log: [`Stripped refpkg (removed ${filesOnDisk - kept} files)`, ...log] }]
          ;[at, filesOnDisk] = [0, kept]
        } else {
          const target = verb === 'rollback' ? at - count : at + count
          const rolling = verb === 'rollback' ? refpkg.rollback(count) : refpkg.rollforward(count)
          if (line[target]) at = await rolling.then(() => target)
          else await expect(rolling).rejects.toMatchObject({ code: 'no-history' })
        }
        const states = line.map(({ state }) => state)
        expect(wholeStates(refpkg.path)).toEqual({
          current: states[at],
          log: line[at].log,
          past: states.slice(0, at).reverse(),
          future: states.slice(at + 1),
        })
        expect(workspace.list(name)).toHaveLength(filesOnDisk + 1)
      }
    })
    await fc.assert(property, { numRuns: 30 })
  })

  it('gives a state that awaits rollforward its own log and no rollback, as taxit needs', () => {
    const workspace = withPackage()
    workspace.ok('update p --metadata n=1')
    workspace.ok('rollback p')
    const [entry, state] = manifestIn(workspace).rollforward
    expect(entry).toBe('Updated metadata: n=1')
    expect(state).toMatchObject({ log: [entry], rollforward: null })
    expect(state).not.toHaveProperty('rollback')
  })

  it('shows in log what can be undone and redone', () => {
    const workspace = withPackage({}, { log: ['Older\n::error::forged'] })
    for (const n of [1, 2, 3]) workspace.ok(`update p --metadata n=${n}`)
    workspace.ok('rollback -n 2 p')
    expect(workspace.ok('log p').split('\n')).toEqual([
      'redo 2    Updated metadata: n=3',
      'redo 1    Updated metadata: n=2',
      'undo 1    Updated metadata: n=1',
      '-         Older\\u000a::error::forged',
      '',
    ])
    expect(JSON.parse(workspace.ok('log p --json'))[2]).toEqual({
      entry: 'Updated metadata: n=1',
      rollback: 1,
    })
  })
})

describe('a transaction', () => {
  it('reads its own changes, and leaves no trace if it throws or changes nothing', async () => {
    const workspace = withPackage()
    const before = snapshot(workspace.path('p'))
    const refpkg = await Refpkg.open(workspace.path('p'))
    const failing = refpkg.transact('Doomed', async (draft) => {
      await draft.setFile('tree', memoryInput('new.nwk', '(a:1,b:1);'))
      throw new Error((await draft.tree()).labels.join(''))
    })
    await expect(failing).rejects.toThrow('ab')
    expect(await refpkg.transact('Idle', (draft) => draft.fileName('tree'))).toBe('tree')
    expect(snapshot(workspace.path('p'))).toEqual(before)
  })

  it('builds on what another writer did since the package was opened', async () => {
    const workspace = withPackage()
    const handles = await Promise.all([1, 2, 3].map(() => Refpkg.open(workspace.path('p'))))
    await Promise.all(handles.map((refpkg, at) => refpkg.updateMetadata({ [`k${at}`]: 'v' })))
    expect(manifestIn(workspace).metadata).toMatchObject({ k0: 'v', k1: 'v', k2: 'v' })
  })

  it('makes a reader start again, rather than see damage, when its files are stripped away', async () => {
    const workspace = withPackage()
    let tries = 0
    const path = await Refpkg.reading(workspace.path('p'), {}, (refpkg) => {
      if (tries++ === 0) workspace.shell('refpkg update p tree=tree.nwk; refpkg strip p')
      return refpkg.resolve('tree')
    })
    expect([tries, path]).toEqual([2, workspace.path('p/tree.nwk')])
  })
})

describe('a damaged package', () => {
  it('hands out only files that match their checksums, and blames the change before the syntax', () => {
    const workspace = withPackage()
    workspace.write('p/seq_info', 'nonsense')
    expect(workspace.refused('rp p seq_info')).toContain('[changed-file]')
    expect(workspace.refused('info p')).toContain('[changed-file]')
    expect(workspace.ok('rp p tree')).toBe(`${workspace.path('p/tree')}\n`)
  })

  it('is mended by update', () => {
    const workspace = withPackage()
    rmSync(workspace.path('p/tree'))
    workspace.write('p/aln_fasta', `${workspace.read('aln.fasta')}\n`)
    workspace.refused('check p')
    workspace.ok('update p tree=tree.nwk aln_fasta=p/aln_fasta')
    workspace.ok('check p')
    expect(stored(workspace, 'tree')).toBe(TREE)
    expect(workspace.run('rollback p').stderr).toContain('the file of tree is missing')
  })
})
