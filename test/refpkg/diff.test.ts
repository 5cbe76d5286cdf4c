import { describe, expect, it } from 'vitest'
import { compareTrees } from '../../src/refpkg/diff/trees.js'
import { parseNewick } from '../../src/tree/newick.js'
import { FASTA, MODEL, SEQ_INFO, TAXTABLE, withPackage, writePackage } from './fixture.js'

describe('comparing trees', () => {
  const tree = '((a:1,b:2):3,c:4,(d:5,e:6):7);'
  it.each([
    ['children in another order', '((e:6,d:5):7,(b:2,a:1)95:3,c:4.0);', 'same', false],
    ['another length', '((a:1,b:2):3.5,c:4,(d:5,e:6):7);', 'same', true],
    ['a further leaf', '((a:1,(b:1,x:9):1):3,c:4,(d:5,e:6):7);', 'same', false],
    ['a root at another node', '(a:1,b:2,(c:4,(d:5,e:6):7):3);', 'root', false],
    ['a root on an edge', '(((a:1,b:2):3,c:4):2,(d:5,e:6):5);', 'root', false],
    ['two leaves swapped', '((a:1,c:4):3,b:2,(d:5,e:6):7);', 'topology', false],
    ['a collapsed edge', '(a:1,b:2,c:4,(d:5,e:6):7);', 'topology', false],
  ])('knows %s', (_, other, shape, lengthsChanged) => {
    expect(compareTrees(parseNewick(tree), parseNewick(other))).toMatchObject({
      sharedLeaves: 5,
      shape,
      lengthsChanged,
    })
  })
})

describe('diff', () => {
  it('describes each kind of difference between two packages', () => {
    const workspace = withPackage()
    const changes = {
      aln_sto: undefined,
      aln_fasta: FASTA.replace('s6', 's7'),
      seq_info: SEQ_INFO.replace('s6', 's7').replace('s1,11', 's1,12'),
      taxonomy: TAXTABLE.replace('Beta sola', 'Beta nova'),
      phylo_model: MODEL.replace('0.7', '0.8'),
    }
    writePackage(workspace, 'q', changes, { metadata: { format_version: '1.1', author: 'us' } })
    expect(workspace.ok('diff p q')).toBe(`metadata
  + author: "us"
  - locus: "16S"
files
  ~ aln_fasta
  - aln_sto
  ~ phylo_model
  ~ seq_info
  ~ taxonomy
sequences in seq_info, aln_fasta
  + s7
  - s6
reassigned
  ~ s1: "11" -> "12"
taxa
  ~ 21: "Beta sola, species under 20" -> "Beta nova, species under 20"
model
  ~ gamma.alpha: "0.7" -> "0.8"
`)
    expect(workspace.run('diff p q --exit-code').status).toBe(1)
    expect(workspace.ok('diff p p --exit-code')).toBe('')
  })

  it('compares a package with its earlier states', () => {
    const workspace = withPackage()
    expect(workspace.refused('diff p')).toContain('[no-history]')
    for (const n of [1, 2]) workspace.ok(`update p --metadata n=${n}`)
    expect(JSON.parse(workspace.ok('diff p --json')).metadata).toEqual([
      { key: 'n', before: '1', after: '2' },
    ])
    expect(JSON.parse(workspace.ok('diff p -n 2 --json')).metadata).toEqual([
      { key: 'n', before: null, after: '2' },
    ])
  })

  it('goes on past a file that does not parse, but not past one that has changed', () => {
    const workspace = withPackage()
    writePackage(workspace, 'q', { tree: '((' })
    expect(workspace.run('diff p q')).toMatchObject({
      status: 0,
      stdout: 'files\n  ~ tree\n',
      stderr: expect.stringContaining('cannot look into tree'),
    })
    workspace.write('q/aln_sto', '')
    expect(workspace.refused('diff p q')).toContain('[changed-file]')
  })
})
