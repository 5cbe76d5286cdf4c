import * as fs from 'node:fs'
import { describe, expect, it } from 'vitest'
import { Workspace } from '../support/workspace.js'
import { CREATE, INPUTS, manifestIn, SEQ_INFO, snapshot, stored, TREE, withPackage } from './fixture.js'

const DATED = { env: { SOURCE_DATE_EPOCH: '1700000000' } }

describe('create', () => {
  it('makes a package that passes a strict check, rerooted as an operation of its own', () => {
    const workspace = new Workspace(INPUTS)
    workspace.ok(CREATE)
    expect(workspace.ok('check --strict p')).toBe('p: ok\n')
    expect(manifestIn(workspace).log[0]).toBe('Rerooted')
    expect(workspace.ok('diff p')).toContain('only the root changed')
    workspace.ok('rollback p')
    expect(stored(workspace, 'tree')).toBe(TREE)
  })

  it('warns and goes on if it cannot reroot', () => {
    const workspace = new Workspace({ ...INPUTS, 'tree.nwk': '((s1' })
    expect(workspace.run(CREATE)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('not rerooted'),
    })
    workspace.write('tree.nwk', TREE)
    expect(workspace.run(`${CREATE} -c --rppr ./absent`)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('not rerooted'),
    })
    expect(manifestIn(workspace).rollback).toBeNull()
  })

  it.each(['-t absent.nwk', '-s seq_info.csv', '-m .'])(
    'leaves nothing behind when it refuses %s',
    (flag) => {
      const workspace = new Workspace(INPUTS)
      workspace.refused(`${CREATE} ${flag}`)
      expect(workspace.list()).toEqual(Object.keys(INPUTS).sort())
    },
  )

  it('gives the same bytes for the same inputs, in any time zone and over any old package', () => {
    const workspace = new Workspace(INPUTS)
    workspace.ok(CREATE, { env: { ...DATED.env, TZ: 'Asia/Tokyo' } })
    const first = snapshot(workspace.path('p'))
    expect(manifestIn(workspace).metadata.create_date).toBe('2023-11-14 22:13:20')
    workspace.ok('update p tree=tree.nwk')
    workspace.ok(`${CREATE} --clobber`, DATED)
    expect(snapshot(workspace.path('p'))).toEqual(first)
    workspace.refused(`${CREATE} -c`, { env: { SOURCE_DATE_EPOCH: 'today' }, status: 2 })
  })

  it('names files from pipes after their keys, and never after its own', () => {
    const workspace = new Workspace({ 'CONTENTS.json': 'a', '.refpkg-lock': 'b' })
    const script = 'refpkg create -P p.gz -l x -t - -m <(echo 1) -R CONTENTS.json -p .refpkg-lock'
    expect(workspace.shell(script, { input: TREE }).stderr).toBe('')
    expect(manifestIn(workspace, 'p.gz').files).toEqual({
      tree: 'tree',
      mask: 'mask',
      readme: 'CONTENTS.2.json',
      profile: '_refpkg-lock',
    })
    expect(workspace.read('p.gz/tree')).toBe(TREE)
  })

  it('leaves out, with a warning, a file whose name is empty', () => {
    const workspace = new Workspace()
    expect(workspace.run(['create', '-P', 'p', '-l', 'x', '-m', '']).stderr).toContain('mask is empty')
    expect(manifestIn(workspace).files).toEqual({})
  })

  it('makes both tables from lineage strings, in their order', () => {
    const workspace = new Workspace({
      'l.tsv': 'z\td__Bacteria;p__Alpha\na\td__Bacteria;p__Beta\nm\td__Bacteria;p__Alpha\n',
    })
    workspace.ok('create -P p -l x --lineages l.tsv')
    expect(workspace.ok('info -n p')).toBe('z\na\nm\n')
    expect(workspace.ok('composition p -r phylum')).toMatch(/Alpha,[^,]+,2\r\nBeta,[^,]+,1\r\n$/)
    workspace.refused('create -P q -l x --lineages l.tsv -i l.tsv', { status: 2 })
  })

  it('makes the taxtable from a database, and brings merged ids up to date', () => {
    const workspace = new Workspace({ ...INPUTS, 'old.csv': SEQ_INFO.replace('s2,12', 's2,99') })
    workspace.ok('tax export taxtable.csv --format ncbi -o dump')
    workspace.write('dump/merged.dmp', '99\t|\t12\t|\n')
    workspace.ok('new_database t.db -z dump')
    const { stderr } = workspace.run(
      'create -P p -l x -t tree.nwk -f aln.fasta -s log.txt -i old.csv --taxonomy-db t.db',
    )
    expect(stderr).toContain('99 as 12')
    expect(manifestIn(workspace).files.seq_info).toBe('old.csv')
    expect(stored(workspace, 'seq_info')).toContain('s2,12')
    workspace.ok('check p')
    workspace.refused('create -P q -l x --taxonomy-db t.db', { status: 2 })
  })
})

describe('create --clobber', () => {
  it('is needed to replace anything', () => {
    expect(withPackage().refused(CREATE)).toContain('[package-exists]')
  })

  it('may take its inputs from the package that it replaces', () => {
    const workspace = withPackage()
    workspace.ok('create -c -P p -l fresh -t p/tree')
    expect(workspace.list('p')).toEqual(['CONTENTS.json', 'tree'])
    expect(workspace.read('p/tree')).toBe(TREE)
  })

  it('keeps the old package if the new one fails', () => {
    const workspace = withPackage()
    const before = snapshot(workspace.path('p'))
    workspace.refused(`${CREATE} -c -S absent.sto`)
    expect(snapshot(workspace.path('p'))).toEqual(before)
  })

  it.each([
    ['a folder of other things', { 'p/notes.txt': 'months of work' }],
    [
      'a folder with some other CONTENTS.json',
      { 'p/notes.txt': 'months of work', 'p/CONTENTS.json': '{"chapters": []}' },
    ],
  ])('spares %s', (_, files) => {
    const workspace = new Workspace(files)
    const before = snapshot(workspace.path('p'))
    expect(workspace.refused('create -c -P p -l x')).toContain('[not-a-package]')
    expect(snapshot(workspace.path('p'))).toEqual(before)
  })

  it('spares a file, and the folders within a package', () => {
    const workspace = withPackage()
    workspace.refused('create -c -P tree.nwk -l x')
    workspace.write('p/results/run1', 'kept')
    workspace.ok('create -c -P p -l x')
    expect([workspace.read('tree.nwk'), workspace.read('p/results/run1')]).toEqual([TREE, 'kept'])
  })

  it('replaces an empty folder, and a package whose manifest was cut short', () => {
    const workspace = withPackage()
    workspace.write('p/CONTENTS.json', workspace.read('p/CONTENTS.json').slice(0, 30))
    fs.mkdirSync(workspace.path('q'))
    for (const name of ['p', 'q']) {
      workspace.ok(`create -c -P ${name} -l x`)
      expect(workspace.list(name)).toEqual(['CONTENTS.json'])
    }
  })
})

describe('update', () => {
  it('derives the model from a new log, unless one is given with it', () => {
    const workspace = withPackage()
    workspace.ok('update p tree_stats=log.txt phylo_model=p/phylo_model')
    expect(stored(workspace, 'phylo_model')).toContain('"alpha": 0.7')
    workspace.ok('update p tree_stats=log.txt')
    expect(stored(workspace, 'phylo_model')).toMatch(/"gt": 1\.0[^]*"alpha": 0\.5/)
  })

  it('applies all of its changes or none', () => {
    const workspace = withPackage()
    const before = snapshot(workspace.path('p'))
    workspace.refused('update p tree=tree.nwk mask=absent')
    workspace.refused('update p tree=tree.nwk mask', { status: 2 })
    expect(snapshot(workspace.path('p'))).toEqual(before)
  })
})
