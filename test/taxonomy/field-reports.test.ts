// What has gone wrong for users of other tools.
import { describe, expect, test } from 'vitest'
import { Workspace } from '../support/workspace.js'
import { dmp, dumpFiles, read, TAXA } from './samples.js'

describe('a closed list of ranks', () => {
  const ranked = (ranks) => TAXA.map((taxon) => ({ ...taxon, rank: ranks[taxon.id] ?? taxon.rank }))

  test('a rank that nobody has seen loads, and gets its column where it occurs', () => {
    const work = new Workspace(dumpFiles('dump', ranked({ 10: 'hyper realm' })))
    expect(work.ok('tax export dump --format taxtable')).toContain('"domain","hyper_realm","phylum"')
    expect(work.ok(['tax', 'lineage', 'dump', '13', '-r', 'Hyper Realm'])).toBe('13\tTerrabacteria\n')
  })

  test('domain and superkingdom answer for each other', () => {
    const work = new Workspace({
      ...dumpFiles(),
      ...dumpFiles('old', ranked({ 2: 'superkingdom', 3: 'superkingdom' })),
    })
    expect(work.run('tax lineage old 13 -r domain')).toMatchObject({ stdout: '13\tBacteria\n', stderr: '' })
    expect(work.run('tax subtree dump 1 -r superkingdom')).toMatchObject({ stdout: '2\n3\n', stderr: '' })
  })

  test('asking for a rank that is absent warns', () => {
    expect(new Workspace(dumpFiles()).run('tax lineage dump 13 -r genu')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('no taxon has the rank genu'),
    })
  })
})

describe('dirty dumps', () => {
  const { 'dump/nodes.dmp': nodes, 'dump/names.dmp': names } = dumpFiles()

  test.each([
    ['1 repeated row', { 'dump/names.dmp': names + names.split('\n')[1] }],
    ['no merged.dmp', {}],
    [
      '2 merged ids with a successor that is not',
      {
        'dump/merged.dmp': dmp([
          ['97', '404'],
          ['96', '405'],
        ]),
      },
    ],
  ])('load with three columns of nodes, and report %s', (note, files) => {
    const work = new Workspace({ 'dump/nodes.dmp': nodes, 'dump/names.dmp': names, ...files })
    expect(work.run('tax lca dump 13 21')).toMatchObject({
      status: 0,
      stdout: '2\n',
      stderr: expect.stringContaining(note),
    })
  })

  test.each([
    [/nodes.dmp:12: .*77 \(parent 404\).*\[orphan\]/, [['77', '404', 'genus']]],
    [
      /nodes.dmp:12: .*77, 78 \[cycle\]/,
      [
        ['77', '78', 'genus'],
        ['78', '77', 'genus'],
      ],
    ],
  ])('are refused with %s', (message, rows) => {
    expect(
      new Workspace({ ...dumpFiles(), 'dump/nodes.dmp': nodes + dmp(rows) }).refused('tax lca dump 1'),
    ).toMatch(message)
  })

  test('merged ids that loop or lead nowhere are named, and do not hang', () => {
    const work = new Workspace({
      ...dumpFiles(),
      'dump/merged.dmp': dmp([
        ['95', '96'],
        ['96', '95'],
        ['97', '98'],
      ]),
    })
    expect(work.refused('tax lineage dump 95 97')).toMatch(
      /95.*, 97 \(merged into 98, which is deleted as of/,
    )
  })
})

describe('names as identity', () => {
  test('a name that repeats at adjacent ranks, or under two genera, is two taxa', async () => {
    const taxonomy = await read('a\tf__UBA1;g__UBA1;s__alba\nb\tf__UBA1;g__Other;s__alba\n')
    expect(
      taxonomy
        .find('UBA1')
        .map(({ rank }) => rank)
        .sort(),
    ).toEqual(['family', 'genus'])
    expect(taxonomy.find('alba')).toHaveLength(2)
  })

  test('generated ids depend on the path alone, and are never numbers', async () => {
    const one = await read('a\td__Bacteria;p__Bacillota\n')
    const other = await read('x,d__Archaea\ny,d__Bacteria; p__Bacillota; c__\n')
    expect([one.data.assignments.get('a'), other.data.assignments.get('y')]).toEqual([
      'tcc3ce8cd3b7afdc1',
      'tcc3ce8cd3b7afdc1',
    ])
  })

  test('a homonym is refused with its candidates, and a prefix picks a rank', () => {
    const work = new Workspace({ ...dumpFiles(), t: 'a\tf__UBA1;g__UBA1\n' })
    expect(work.refused('tax subtree dump -n Bacillus')).toContain(
      '12 (genus in Bacillota), 30 (genus in Eukaryota)',
    )
    expect(work.ok('tax subtree t -n UBA1 -c rank')).toMatch(/^\w+\tfamily\n\w+\tgenus\n$/)
    expect(work.ok('tax subtree t -n g__UBA1 -c rank')).toMatch(/^\w+\tgenus\n$/)
  })
})
