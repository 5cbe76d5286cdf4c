import { gzipSync } from 'node:zlib'
import { describe, expect, it } from 'vitest'
import { MIB } from '../../src/io/limits.js'
import { Refpkg } from '../../src/refpkg/refpkg.js'
import { updateMetadata } from '../../src/refpkg/update.js'
import { entriesOf, manifestIn, withPackage, zipOf } from '../refpkg/fixture.js'
import type { Workspace } from '../support/workspace.js'

describe('a history of 1,000 operations', () => {
  it('works from end to end, and warns that strip will shrink it', async () => {
    const workspace = withPackage()
    const refpkg = await Refpkg.open(workspace.path('p'))
    await refpkg.change(async (draft) => {
      for (let n = 1; n < 1000; n++) await updateMetadata(draft, { n: String(n) })
    })
    expect(workspace.run('update p --metadata n=1000').stderr).toMatch(
      /1000 operations.*`refpkg strip p` will shrink it/,
    )
    workspace.ok('rollback -n 1000 p')
    expect(manifestIn(workspace).metadata).not.toHaveProperty('n')
    workspace.ok('rollforward -n 1000 p')
    expect(workspace.ok('log p').split('\n')[0]).toBe('undo 1    Updated metadata: n=1000')
    expect(workspace.ok('check p')).toContain('[long-history]')
    workspace.ok('strip p')
    expect(manifestIn(workspace)).toMatchObject({ rollback: null, metadata: { n: '1000' } })
    workspace.ok('check --strict p')
  })
})

describe('past a limit', () => {
  const manifest = (text: string | Buffer) => (workspace: Workspace) =>
    workspace.write('p/CONTENTS.json', text)
  const bomb = (line: string) => Buffer.concat(Array(2048).fill(gzipSync(Buffer.alloc(MIB, line))))
  const zipped = (extra: () => [string, Buffer?][]) => async (workspace: Workspace) =>
    workspace.write('p.zip', await zipOf([...entriesOf(workspace), ...extra()]))

  it.each<[string, (workspace: Workspace) => unknown, string]>([
    ['a manifest that nests without end', (workspace) => manifest('['.repeat(30 * MIB))(workspace), 'info p'],
    [
      'a manifest of countless objects',
      (workspace) => manifest(`[${'{},'.repeat(15 * MIB)}0]`)(workspace),
      'info p',
    ],
    [
      'a manifest of countless values',
      (workspace) => manifest(`[${'null,'.repeat(10 * MIB)}0]`)(workspace),
      'info p',
    ],
    [
      'a manifest that is too large',
      (workspace) => manifest(Buffer.alloc(70 * MIB, ' \n'))(workspace),
      'info p',
    ],
    [
      'a tree that inflates to 2 GiB',
      (workspace) => workspace.write('bomb', bomb('(\n')),
      'update p tree=bomb',
    ],
    [
      'an alignment that inflates to 2 GiB',
      (workspace) => workspace.write('bomb', bomb('A')),
      'update p aln_fasta=bomb',
    ],
    [
      'a zip that inflates a thousandfold',
      zipped(() => [['p/zeros', Buffer.alloc(200 * MIB)]]),
      'info p.zip',
    ],
  ])('%s is refused within a memory cap', async (_, prepare, command) => {
    const workspace = withPackage()
    await prepare(workspace)
    // The data limit counts buffers too, which V8's own limit does not.
    const { status, stderr } = workspace.shell(`ulimit -d ${512 * 1024}; refpkg ${command}`, {
      env: { NODE_OPTIONS: '--max-old-space-size=200' },
    })
    expect([status, stderr]).toEqual([1, expect.stringContaining('[limit-exceeded]')])
  })
})
