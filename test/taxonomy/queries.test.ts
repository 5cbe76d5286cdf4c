import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { taxonomyOf } from '../../src/index.js'
import { Sink } from '../../src/io/sink.js'
import { writeLineageRows } from '../../src/taxonomy/queries/lineage.js'
import { memorySource } from '../../src/taxonomy/source.js'
import { Workspace } from '../support/workspace.js'
import { dumpFiles, ladder } from './samples.js'

const COLI = 'Bacteria;Escherichia;Escherichia coli'
const STRANGE = 'id\tparent\tname\n1\t\troot\n2\t1\t"a\tb\n""<i>&\\\x1b[2J"\n'

describe('tax lineage', () => {
  test('prints names without suffixes, for current and merged ids', () => {
    expect(new Workspace(dumpFiles()).ok('tax lineage dump 21,99 30 1')).toBe(
      `21\t${COLI}\n99\t${COLI}\n30\tEukaryota;Bacillus\n1\troot\n`,
    )
  })

  test('picks ranks, and prints ids or JSON', () => {
    const work = new Workspace(dumpFiles())
    expect(work.ok('tax lineage dump 21 13 --ranks domain,phylum,genus --ids')).toBe(
      '21\t2;;20\n13\t2;11;12\n',
    )
    expect(JSON.parse(work.ok('tax lineage dump 3 404 --json -a warn'))).toEqual([
      { id: '3', lineage: [{ id: '3', name: 'Eukaryota', rank: 'domain' }] },
      { id: '404', lineage: null },
    ])
  })

  test('names an unknown id, and under warn keeps its row', () => {
    const work = new Workspace({ ...dumpFiles(), out: 'old' })
    const input = '21\n404\nEscherichia\n3\n'
    expect(work.refused('tax lineage dump -o out', { input })).toMatch(/404 \(line 2\)[^]*its id is 20/)
    expect(work.read('out')).toBe('old')
    expect(work.ok('tax lineage dump -a warn', { input })).toBe(
      `21\t${COLI}\n404\t\nEscherichia\t\n3\tEukaryota\n`,
    )
  })

  test('reads a source from a pipe, but not its ids as well', () => {
    const work = new Workspace(dumpFiles())
    expect(work.shell('tar czf - dump | refpkg tax lineage - 99').stdout).toBe(`99\t${COLI}\n`)
    expect(
      work.shell('refpkg tax lineage <(refpkg tax export dump --format json-tree | gzip) 21').stdout,
    ).toBe(`21\t${COLI}\n`)
    expect(work.refused('tax lineage -', { input: '(b)a;', status: 2 })).toContain('no ids')
  })

  test('keeps a strange name within its cell', () => {
    expect(new Workspace({ t: STRANGE }).ok('tax lineage t 2')).toBe('2\ta\\tb\\n"<i>&\\\\x1b[2J\n')
  })

  test('writes a lineage that is longer than any buffer', async () => {
    const deep = ladder(50_000)
    const work = new Workspace({ deep: await deep.format('table') })
    const row = `n49999\t${[...deep]
      .slice(1)
      .map(({ name }) => name)
      .join(';')}\n`
    expect(work.ok('tax lineage deep n49999 n1 n49999')).toBe(`${row}n1\tN1\n${row}`)
  })

  test('gives the same from kept text as a plain walk does', () =>
    fc.assert(
      fc.asyncProperty(fc.array(fc.nat(12), { minLength: 300, maxLength: 400 }), async (steps) => {
        const taxa = steps.map((back, at) => ({
          id: `${at}`,
          name: `é${at}`,
          parent: at ? `${Math.max(0, at - 1 - back)}` : '',
        }))
        const [taxonomy, items] = [taxonomyOf(taxa), taxa.slice(1).map(({ id }) => id)]
        let text = ''
        const sink = new Sink((block) => (text += block.toString()))
        await writeLineageRows(memorySource(taxonomy), [{ items }, { items }, { items }], sink)
        sink.flush()
        const row = (id) =>
          `${id}\t${taxonomy
            .lineage(id)
            .slice(1)
            .map(({ name }) => name)
            .join(';')}\n`
        expect(text).toBe(items.map(row).join('').repeat(3))
      }),
      { numRuns: 5 },
    ))
})

test('tax lca gives one id for the arguments or for each line, and none where an id is unknown', () => {
  const work = new Workspace(dumpFiles())
  expect(work.ok('tax lca dump 13 14 99')).toBe('2\n')
  expect(work.ok('tax lca dump -a warn', { input: '13 14\n13,404,14\n21\n13\t30\n' })).toBe('12\n\n21\n1\n')
  expect(JSON.parse(work.ok('tax lca dump 13 14 --json'))).toEqual([
    { ids: ['13', '14'], lca: { id: '12', name: 'Bacillus', rank: 'genus' } },
  ])
})

test('a database answers as its dump does, for few ids and for many batches', () => {
  const many = '13 14\n21 99\n404 3\n'.repeat(20_000)
  const work = new Workspace({ ...dumpFiles(), many })
  work.ok('tax export dump --format ncbi -o dump.zip')
  work.ok('new_database t.db -z dump.zip')
  for (const query of [
    'lineage # 99 13',
    'lineage # -f many -a warn',
    'lca # -f many -a warn',
    'subtree # -n Bacteria -c name',
    'show #',
    'export # --format phyloxml',
  ]) {
    expect(work.ok(`tax ${query.replace('#', 't.db')}`), query).toBe(
      work.ok(`tax ${query.replace('#', 'dump')}`),
    )
  }
})

describe('tax subtree', () => {
  test.each([
    ['2', '2 10 11 12 13 14 20 21'],
    ['2 --depth 1', '2 10 20'],
    ['2 --leaves', '13 14 21'],
    ['1 --rank genus,phylum', '11 12 20 30'],
    ['--name Escherichia', '20 21'],
    ['30 99', '30 21'],
  ])('lists %s', (words, ids) => {
    expect(new Workspace(dumpFiles()).ok(`tax subtree dump ${words}`)).toBe(`${ids.replaceAll(' ', '\n')}\n`)
  })

  test("adds a database's attributes", () => {
    const work = new Workspace({ ...dumpFiles(), sizes: '13\t4\n13\t5\n14\t6\n' })
    work.ok('tax import dump t.db')
    work.ok('tax attribute t.db set size sizes')
    expect(work.ok('tax subtree t.db 12 -c size')).toBe('12\t\n13\t4,5\n14\t6\n')
    expect(JSON.parse(work.ok('tax subtree t.db 13 -c size --json'))).toEqual([{ id: '13', size: [4, 5] }])
  })

  test('adds columns, and refuses one that it lacks', () => {
    const work = new Workspace(dumpFiles())
    expect(work.ok('tax subtree dump 3 -c name,rank,parent,depth --header')).toBe(
      'id\tname\trank\tparent\tdepth\n3\tEukaryota\tdomain\t1\t0\n30\tBacillus\tgenus\t3\t1\n',
    )
    expect(JSON.parse(work.ok('tax subtree dump 30 -c rank --json'))).toEqual([{ id: '30', rank: 'genus' }])
    expect(work.refused('tax subtree dump 3 -c size')).toContain('[unknown-attribute]')
  })
})

describe('tax show', () => {
  test('draws a text tree to a depth, with the counts of a seq_info', () => {
    const work = new Workspace({ ...dumpFiles(), 'i.csv': 'seqname,tax_id\na,13\nb,99\nc,21\nd,30\ne,\n' })
    expect(work.ok('tax show dump -i i.csv --depth 2').split('\n')).toEqual([
      'root (1, 4 sequences)',
      '├── Bacteria (domain, 2, 3 sequences)',
      '│   ├── Terrabacteria (clade, 10, 1 sequence, 3 taxa not shown)',
      '│   └── Escherichia (genus, 20, 2 sequences, 1 taxon not shown)',
      '└── Eukaryota (domain, 3, 1 sequence)',
      '    └── Bacillus (genus, 30, 1 sequence)',
      '',
    ])
    expect(work.ok('tax show dump 20')).toBe('Escherichia (genus, 20)\n└── Escherichia coli (species, 21)\n')
  })

  test('keeps names as text in DOT and Mermaid', () => {
    const work = new Workspace({ t: STRANGE })
    expect(work.ok('tax show t --format dot')).toContain(
      String.raw`n1 [label="a\\tb\\n\"<i>&amp;\\\\x1b[2J\n2"]`,
    )
    expect(work.ok('tax show t --format mermaid')).toContain(
      'n0 --> n1["a#92;tb#92;n#34;#60;i#62;#38;#92;#92;x1b#91;2J<br>2"]',
    )
  })
})

describe('tax export', () => {
  test.each([
    ['--keep 13 99', '(((((13)12)11)10,(21)20)2)1;'],
    ['--keep 13 99 11 --collapse', '(((13)11,21)2)1;'],
    ['--remove 10,3', '(((21)20)2)1;'],
    ['--subtree 12 --labels name', `('Bacillus subtilis','Bacillus cereus')'Bacillus <firmicutes>';`],
  ])('prunes by %s', (words, tree) => {
    expect(new Workspace(dumpFiles()).ok(`tax export dump --format newick ${words}`)).toBe(`${tree}\n`)
  })

  test('writes the chosen ranks or columns', () => {
    const work = new Workspace(dumpFiles())
    expect(work.ok('tax export dump --keep 21 --format lineages -r domain,phylum,genus')).toBe(
      '21\td__Bacteria;p__;g__Escherichia\n',
    )
    work.ok('tax export dump --keep 3 --format table -c name,id -o t.csv')
    expect(work.read('t.csv')).toBe('name,id\nroot,1\nEukaryota,3\n')
  })

  test.each(['--format ncbi', '--format table --labels name', '--format table -c colour'])(
    'refuses %s',
    (words) => {
      expect(new Workspace(dumpFiles()).refused(`tax export dump ${words}`, { status: 2 })).toContain(
        '[usage]',
      )
    },
  )
})
