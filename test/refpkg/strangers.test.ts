import { lstatSync, mkdirSync, renameSync, rmSync, symlinkSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import type { Workspace } from '../support/workspace.js'
import { editManifest, entriesOf, md5, TREE, withPackage, zipOf } from './fixture.js'

const pointTree = (workspace: Workspace, name: string) =>
  editManifest(workspace, ({ files }) => (files.tree = name))
const link = (workspace: Workspace, target: string, name: string) => {
  rmSync(workspace.path(name), { force: true })
  symlinkSync(target, workspace.path(name))
}

describe('a package that leads outside itself', () => {
  it.each<[string, (workspace: Workspace) => unknown]>([
    ['..', (workspace) => pointTree(workspace, '../tree.nwk')],
    ['..\\', (workspace) => pointTree(workspace, '..\\tree.nwk')],
    ['an absolute path', (workspace) => pointTree(workspace, workspace.path('tree.nwk'))],
    ['a zero byte', (workspace) => pointTree(workspace, 'tree\0')],
    ['a link', (workspace) => link(workspace, '../tree.nwk', 'p/tree')],
    [
      'a link to a folder',
      (workspace) => [link(workspace, '..', 'p/up'), pointTree(workspace, 'up/tree.nwk')],
    ],
    ['a FIFO', (workspace) => workspace.shell('rm p/tree; mkfifo p/tree')],
  ])('by %s is refused until update mends it', (_, spoil) => {
    const workspace = withPackage()
    spoil(workspace)
    for (const command of ['rp p tree', 'strip p', 'pack p', 'update p --metadata a=b']) {
      expect(workspace.refused(command)).toContain('[unsafe-path]')
    }
    workspace.ok('update p tree=tree.nwk')
    expect(workspace.refused('rollback p')).toContain('[unsafe-path]')
    workspace.ok('strip p')
    expect(workspace.read('tree.nwk')).toBe(TREE)
  })

  it('by its manifest or its lock being a link is refused', () => {
    const workspace = withPackage()
    link(workspace, '../tree.nwk', 'p/.refpkg-lock')
    workspace.refused('update p --metadata a=b')
    expect(workspace.read('tree.nwk')).toBe(TREE)
    renameSync(workspace.path('p/CONTENTS.json'), workspace.path('outside.json'))
    link(workspace, '../outside.json', 'p/CONTENTS.json')
    expect(workspace.refused('info p')).toContain('[unsafe-path]')
  })

  it('by its history or a planted journal deletes and overwrites nothing outside', () => {
    const workspace = withPackage(
      {},
      { rollback: { files: { tree: '../tree.nwk' }, md5: { tree: md5(TREE) } } },
    )
    const { size, mtimeNs } = lstatSync(workspace.path('tree.nwk'), { bigint: true })
    workspace.write(
      'p/.refpkg-pending-journal',
      JSON.stringify({ removed: [['../tree.nwk', `${size} ${mtimeNs}`]] }),
    )
    for (const name of ['stray', '.refpkg-pending-0']) link(workspace, '../tree.nwk', `p/${name}`)
    link(workspace, '..', 'p/up')
    workspace.ok('update p mask=log.txt')
    workspace.ok('strip p')
    expect(workspace.read('tree.nwk')).toBe(TREE)
    expect(workspace.list('p').filter((name) => /^(\.|stray|up)/.test(name))).toEqual([])
  })
})

describe('strip', () => {
  it('keeps whatever a listed name reaches through links within the package', () => {
    const workspace = withPackage()
    mkdirSync(workspace.path('p/data'))
    renameSync(workspace.path('p/tree'), workspace.path('p/real'))
    link(workspace, 'real', 'p/middle')
    link(workspace, '../middle', 'p/data/tree')
    link(workspace, 'data', 'p/alias')
    pointTree(workspace, './alias/tree')
    workspace.ok('strip p')
    workspace.ok('check --strict p')
  })
})

describe('a hostile zip', () => {
  const renamed = (zip: Buffer, from: string, to: string) =>
    Buffer.from(zip.toString('latin1').replaceAll(from, to), 'latin1')

  it.each<[string, (entries: [string, string][]) => Promise<Buffer>]>([
    [
      'an entry with ..',
      async (entries) => renamed(await zipOf([...entries, ['p/xx/xx/evil', '']]), 'xx', '..'),
    ],
    [
      'an absolute entry',
      async (entries) => renamed(await zipOf([...entries, ['xevil', '']]), 'xevil', '/evil'),
    ],
    ['a link', (entries) => zipOf([...entries, ['p/link', '../tree.nwk', 0o120777]])],
    ['one name twice', (entries) => zipOf([...entries, ['p/tree', '(a,b);']])],
  ])('with %s is refused', async (_, make) => {
    const workspace = withPackage()
    workspace.write('p.zip', await make(entriesOf(workspace)))
    expect(workspace.refused('info p.zip')).toContain('[unsafe-path]')
  })

  it('with two packages is refused', async () => {
    const workspace = withPackage()
    workspace.write('p.zip', await zipOf([...entriesOf(workspace), ...entriesOf(workspace, 'q/')]))
    expect(workspace.refused('info p.zip')).toContain('more than one CONTENTS.json')
  })
})
