import { describe, expect, test } from 'vitest'
import { diffTaxonomies, taxonomyOf } from '../../src/index.js'
import { Workspace } from '../support/workspace.js'
import { dmp, dumpFiles, read, TAXA } from './samples.js'

const GOOD = 'a\td__B;p__P;c__C;o__O;f__F;g__Gus;s__Gus alba\n'

describe('tax validate', () => {
  test.each([
    ['bad-prefix', 1, 'd__B;P2;c__;o__;f__;g__;s__'],
    ['missing-rank', 1, 'd__B;p__P'],
    ['missing-rank', 1, 'd__B;p__P;c__;o__O2;f__;g__;s__'],
    ['several-parents', 1, 'd__B;p__P;c__C;o__O2;f__F;g__Gus;s__Gus alba'],
    ['bad-binomial', 1, 'd__B;p__P;c__C;o__O;f__F;g__Gus;s__nigra'],
    ['bad-binomial', 1, 'd__B;p__P;c__C;o__O;f__F;g__Gus;s__Other nigra'],
    ['duplicate-name', 0, 'd__B;p__P;c__P;o__;f__;g__;s__'],
    ['capitals', 0, 'd__B;p__small;c__;o__;f__;g__;s__'],
    ['capitals', 0, 'd__B;p__P;c__C;o__O;f__F;g__Gus;s__Gus Nigra'],
  ])('finds %s, and exits %i', (code, exit, lineage) => {
    const { status, stdout } = new Workspace({ t: `${GOOD}b\t${lineage}\n` }).run('tax validate t --json')
    expect([status, JSON.parse(stdout).map((finding) => finding.code)]).toEqual([exit, [code]])
  })

  test('passes sound taxonomies in silence, and holds NCBI to no rules of GTDB', () => {
    const work = new Workspace({ ...dumpFiles(), t: GOOD })
    expect([work.ok('tax validate t --strict'), work.ok('tax validate dump --strict')]).toEqual(['', ''])
    expect(work.run('tax validate dump --gtdb').stdout).toContain('several-parents')
  })

  test('reports structure and rank order, by id', () => {
    const work = new Workspace({
      loop: 'id,parent\n1,\n2,3\n3,2\n',
      ranks: 'id,parent,rank\n1,,genus\n2,1,clade\n3,2,family\n',
    })
    expect(work.run('tax validate loop')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/cycle.*2, 3/),
    })
    expect(work.run('tax validate ranks').stdout).toContain(
      'error\trank-order\t3\t\tthe family 3 is within the genus 1',
    )
    expect(work.ok('tax validate ranks --ignore rank-order')).toBe('')
  })
})

describe('tax diff', () => {
  const later = taxonomyOf(TAXA)
    .add([
      { id: '15', parent: '11', rank: 'family', name: 'Bacillaceae' },
      { id: '31', parent: '3', name: 'Unrelated' },
    ])
    .move('12', '15')
    .rename('11', 'Firmicutes')
    .map(({ id }) => (id === '10' ? { rank: 'kingdom' } : undefined))
    .prune({ remove: ['14', '30'] })
  const files = {
    ...dumpFiles(),
    ...dumpFiles('new', [...later]),
    'new/merged.dmp': dmp([['14', '13']]),
    'new/delnodes.dmp': dmp([['30']]),
  }

  test('names each kind of change', () => {
    expect(new Workspace(files).ok('tax diff dump new').split('\n')).toEqual([
      'change\tid\tname\told\tnew\tsequences\tnote',
      're-ranked\t10\tTerrabacteria\tclade\tkingdom\t\t',
      'renamed\t11\tBacillota\tBacillota\tFirmicutes\t\t',
      'moved\t12\tBacillus\t11\t15\t\t',
      'merged\t14\tBacillus cereus\t14\t13\t\t',
      expect.stringMatching(/^removed\t30\tBacillus\t3\t\t\tdeleted/),
      'added\t15\tBacillaceae\t\t11\t\t',
      'added\t31\tUnrelated\t\t3\t\t',
      '',
    ])
  })

  test('tells a package only what touches it, and how many sequences', () => {
    const work = new Workspace({ ...files, 'i.csv': 'seqname,tax_id\na,14\nb,14\nc,21\n' })
    work.ok('tax export dump --format taxtable --keep 14 21 -o t.csv')
    work.ok('create -P p -l x -T t.csv -i i.csv')
    expect(JSON.parse(work.ok('tax diff p dump --json'))).toEqual([])
    const changes = JSON.parse(work.ok('tax diff p new --json')).map(
      ({ change, id, sequences }) => `${change} ${id} ${sequences}`,
    )
    expect(changes).toEqual([
      're-ranked 10 2',
      'renamed 11 2',
      'moved 12 2',
      'merged 14 2',
      'added 15 undefined',
      'added 13 undefined',
    ])
    expect(work.ok('tax show p --depth 0')).toBe('root (1, 3 sequences, 7 taxa not shown)\n')
  })

  test('sees no change from superkingdom to domain', async () => {
    const [old, fresh] = await Promise.all(
      ['superkingdom', 'domain'].map((rank) => read(`id,parent,rank\n1,,\n2,1,${rank}\n`)),
    )
    expect([...diffTaxonomies(old, fresh)]).toEqual([])
  })
})
