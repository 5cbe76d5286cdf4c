import { mkdirSync, readFileSync, renameSync, utimesSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { openZip } from '../../src/io/zip.js'
import { isPackage } from '../../src/refpkg/refpkg.js'
import { editManifest, entriesOf, PARTS, TREE, withPackage, zipOf } from './fixture.js'

async function namesIn(path: string) {
  const zip = await openZip(path)
  zip.close()
  return zip.entries.map(({ path }) => path)
}

describe('a zipped package', () => {
  it('is read like a folder, and cannot be changed', async () => {
    const workspace = withPackage()
    workspace.write('p.zip', await zipOf([['p/'], ...entriesOf(workspace)]))
    expect(workspace.ok('info p.zip')).toBe(workspace.ok('info p'))
    const [first, second] = [1, 2].map(() =>
      workspace.ok('rp p.zip tree', { env: { TMPDIR: workspace.dir } }),
    )
    expect([second, readFileSync(first.trim(), 'utf8')]).toEqual([first, TREE])
    expect(workspace.refused('update p.zip --metadata a=b')).toContain('[read-only-package]')
  })

  it('is told from other things by isPackage', async () => {
    const workspace = withPackage()
    workspace.write('flat', await zipOf(entriesOf(workspace, '')))
    workspace.write('other.zip', await zipOf([['nodes.dmp', '']]))
    const names = ['p', 'flat', 'other.zip', 'tree.nwk', '.', 'absent']
    expect(await Promise.all(names.map((name) => isPackage(workspace.path(name))))).toEqual([
      true,
      true,
      false,
      false,
      false,
      false,
    ])
  })
})

describe('pack', () => {
  it('writes one folder entry with the listed files and the history, and nothing else', async () => {
    const workspace = withPackage()
    workspace.ok('update p tree=tree.nwk')
    workspace.write('p/stray', '')
    workspace.ok('pack p/')
    const files = [...Object.keys(PARTS), 'tree.nwk'].sort()
    expect(await namesIn(workspace.path('p.zip'))).toEqual(
      ['', 'CONTENTS.json', ...files].map((name) => `p/${name}`),
    )
    workspace.ok('check --strict p.zip')
    expect(workspace.ok('diff p.zip')).toBe('')
  })

  it('gives the same bytes whatever the clock, the zone and the dates of the files', () => {
    const workspace = withPackage()
    workspace.ok('pack p -o a.zip', { env: { TZ: 'Pacific/Auckland' } })
    utimesSync(workspace.path('p/tree'), 5, 5)
    expect(workspace.shell('refpkg pack p -o - | cmp - a.zip', { env: { TZ: 'America/Lima' } }).status).toBe(
      0,
    )
  })

  it('brings up a file that lies in a folder of its own', async () => {
    const workspace = withPackage()
    mkdirSync(workspace.path('p/sub'))
    renameSync(workspace.path('p/tree'), workspace.path('p/sub/aln_sto'))
    editManifest(workspace, ({ files }) => (files.tree = 'sub/aln_sto'))
    workspace.ok('pack p')
    expect(await namesIn(workspace.path('p.zip'))).toContain('p/aln_sto.2')
    workspace.ok('check --strict p.zip')
  })

  it('does not write over a file of the package', () => {
    const workspace = withPackage()
    expect(workspace.refused('pack p -o p/./CONTENTS.json')).toContain('[output-exists]')
    workspace.ok('check p')
  })

  it('refuses a damaged package, and keeps the zip that was there', () => {
    const workspace = withPackage()
    workspace.write('p/tree', '')
    workspace.write('p.zip', 'old')
    expect(workspace.refused('pack p')).toContain('[changed-file]')
    expect(workspace.read('p.zip')).toBe('old')
  })
})
