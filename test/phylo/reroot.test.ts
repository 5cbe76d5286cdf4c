import { chmodSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { memoryInput } from '../../src/io/input.js'
import { rerootTree, type RerootOptions } from '../../src/phylo/reroot/reroot.js'
import { readTaxtable } from '../../src/taxonomy/formats/taxtable.js'
import { readSeqInfo } from '../../src/taxonomy/seq-info.js'
import { formatNewick, parseNewick } from '../../src/tree/newick.js'
import { recordingReporter } from '../support/reporter.js'
import { Workspace } from '../support/workspace.js'

const TAXTABLE = `tax_id,parent_id,rank,tax_name,root,phylum,genus
1,1,root,root,1,,
P,1,phylum,P,1,P,
Q,1,phylum,Q,1,Q,
a,P,genus,a,1,P,a
b,P,genus,b,1,P,b
x,Q,genus,x,1,Q,x
y,Q,genus,y,1,Q,y
`
const TREE = '(a1:1,a2:2,(a3:3,(a4:4,(x1:5,x2:6)70:7)80:8)90:9);\n'
const REROOTED = '(((a1:1,a2:2)90:9,a3:3)80:8,a4:4,(x1:5,x2:6)70:7);\n'

/** A leaf's taxon is the first letter of its name, and `_` is none. */
function seqInfoOf(newick: string) {
  const rows = newick.match(/[a-z_]\d+/g)!.map((name) => `${name},${name[0].replace('_', '')}\n`)
  return `seqname,tax_id\n${rows.join('')}`
}

async function reroot(
  newick: string,
  { seqInfo = seqInfoOf(newick), ...options }: RerootOptions & { seqInfo?: string } = {},
) {
  const reporter = recordingReporter()
  const taxonomy = await readTaxtable(memoryInput('taxtable', TAXTABLE))
  const table = await readSeqInfo(memoryInput('seq_info', seqInfo))
  const result = rerootTree(parseNewick(newick), taxonomy, table, { ...options, reporter })
  return { ...result, tree: formatNewick(result.tree), warnings: reporter.warnings.join('\n') }
}

describe('rerootTree', () => {
  it('moves the root to where the highest rank divides, with lengths and supports on their edges', async () => {
    expect(await reroot(TREE)).toEqual({
      tree: REROOTED,
      moved: true,
      rank: 'phylum',
      discordant: [],
      warnings: '',
    })
  })

  it('goes by a lower rank when the leaves share the higher', async () => {
    expect(await reroot(TREE.replaceAll('x', 'b'))).toMatchObject({
      tree: REROOTED.replaceAll('x', 'b'),
      rank: 'genus',
    })
  })

  it('gives no say to a mislabelled leaf', async () => {
    expect(await reroot('((a1,x9),a2,(a3,(a4,(x1,x2))));')).toMatchObject({
      tree: '((((a1,x9),a2),a3),a4,(x1,x2));\n',
      discordant: ['x9'],
    })
  })

  it('passes over unclassified and unnamed leaves', async () => {
    expect((await reroot('(_1,,(a1,(a2,(x1,x2))));')).tree).toBe('(((_1,),a1),a2,(x1,x2));\n')
  })

  it('handles a wide polytomy', async () => {
    expect(await reroot('(a1,b1,(a2,(x1,y1,x2,y2,x3,y3,x4,y4,x5),b2));')).toMatchObject({
      moved: true,
      discordant: [],
      warnings: '',
    })
  })

  it('walks down a ladder 100,000 deep', async () => {
    const rungs = Array.from({ length: 100_000 }, (_, at) => `(a${at},`)
    const { tree } = await reroot(`${rungs.join('')}(x1,x2)${')'.repeat(rungs.length)};`)
    expect(tree.slice(-30)).toMatch(/,a99998\),a99999,\(x1,x2\)\);\n$/)
  })

  it('keeps the tree, and says why, if no rank divides it', async () => {
    expect(await reroot('(a1,a2,(a3,_1));\n')).toMatchObject({
      moved: false,
      warnings: expect.stringMatching(/no rank has two taxa/),
    })
  })

  it('warns when the budget runs out before the answer is proved', async () => {
    const tangle = '(((a1,x1),(a2,x2)),((a3,x3),(a4,x4)),((a5,x5),(a6,x6)));'
    expect((await reroot(tangle, { budget: { deals: 0, visits: 0 } })).warnings).toMatch(
      /a heuristic chose the root.*at most \d+ more/,
    )
    expect((await reroot(tangle)).warnings).toBe('')
  })

  it('names leaves that have no row, and ids that have no taxon', async () => {
    await expect(reroot(TREE, { seqInfo: seqInfoOf('a1 a2 a3 x1') })).rejects.toThrow(
      /no row for 2 leaves of the tree: a4, x2/,
    )
    await expect(reroot('(a1,x1,z1);')).rejects.toThrow(/taxtable lacks: z \(line 4\)/)
  })
})

describe('refpkg reroot', () => {
  function packaged(tree = TREE) {
    const space = new Workspace({
      'tree.nwk': tree,
      'taxtable.csv': TAXTABLE,
      'seq_info.csv': seqInfoOf(tree),
    })
    space.ok('create -P p -l x -t tree.nwk -T taxtable.csv -i seq_info.csv --no-reroot')
    const manifest = () => JSON.parse(space.read('p/CONTENTS.json'))
    return { space, manifest, storedTree: () => space.read(`p/${manifest().files.tree}`) }
  }

  /** A stand-in for rppr, whose arguments are `reroot -c PACKAGE -o FILE`. */
  function installRppr(space: Workspace, script: string) {
    chmodSync(
      space.write('rppr', `#!/bin/sh\ntest -f "$3/CONTENTS.json" -a "$LC_ALL" = C || exit 9\n${script}\n`),
      0o755,
    )
  }

  it('is one operation, which rollback undoes', () => {
    const { space, manifest, storedTree } = packaged()
    space.ok('reroot p', { env: { LC_ALL: 'de_DE.UTF-8' } })
    expect([storedTree(), manifest().log[0]]).toEqual([REROOTED, 'Rerooting refpkg'])
    space.ok('rollback p')
    expect(storedTree()).toBe(TREE)
  })

  it('is an operation even when the root stays, but stores no second tree', () => {
    const { space, manifest } = packaged(REROOTED)
    expect(space.run('reroot p').stderr).toMatch(/the root stayed/)
    expect(manifest()).toMatchObject({
      files: { tree: 'tree.nwk' },
      rollback: { files: { tree: 'tree.nwk' } },
    })
  })

  it('changes nothing under --pretend', () => {
    const { space, manifest } = packaged()
    const before = [manifest(), space.list('p')]
    expect(space.run('reroot -p p').stderr).toMatch(/the root would move, going by phylum/)
    expect([manifest(), space.list('p')]).toEqual(before)
  })

  it('names the part that a package lacks', () => {
    const space = new Workspace({ 'tree.nwk': TREE })
    space.ok('create -P p -l x -t tree.nwk')
    expect(space.refused('reroot p')).toMatch(/has no taxonomy[^]*refpkg update p taxonomy=FILE/)
  })

  it.each([
    [REROOTED, /^refpkg: p: the root moved\n$/],
    ['(((a1:1,a2:2)80:8,a3:3)90:9,a4:4,(x1:5,x2:6)70:7);\n', /changed the distances/],
  ])('stores what --rppr writes, and warns if distances changed (%#)', (tree, said) => {
    const { space, storedTree } = packaged()
    installRppr(space, `printf '${tree}' > "$5"`)
    expect(space.run('reroot --rppr ./rppr p')).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(said),
    })
    expect(storedTree()).toBe(tree)
  })

  it.each([
    ['echo Stack_overflow >&2; exit 2', /status 2: Stack_overflow/],
    ['echo bad taxtable', /wrote no tree: bad taxtable/],
    ['echo "(a1," > "$5"', /wrote no usable tree/],
    ['echo "(a1,a2,x1);" > "$5"', /other leaves/],
    [undefined, /could not be run \(ENOENT\)/],
  ])('leaves the package alone when rppr fails (%#)', (script, message) => {
    const { space, manifest } = packaged()
    const before = manifest()
    if (script) installRppr(space, script)
    expect(space.refused('reroot --rppr ./rppr p')).toMatch(message)
    expect(manifest()).toEqual(before)
  })
})
