import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { recordingReporter } from '../support/reporter.js'
import { read } from './samples.js'

const edges = async (...given: Parameters<typeof read>) =>
  [...(await read(...given))].map(({ id, parent }) => (parent ? `${parent}>${id}` : id)).join(' ')
const names = async (...given: Parameters<typeof read>) =>
  [...(await read(...given))]
    .slice(1)
    .map(({ rank, name }) => `${rank}:${name}`)
    .join(' ')

describe('table', () => {
  test.each([
    ['rows in any order', 'id\tparent\n3\t2\n1\t\n2\t1\n'],
    ['no header, and comments', '# made by hand\n1\t1\n2\t1\n3\t2\n'],
    ['a root whose parent is 0', '1,0\n2,1\n3,2\n'],
    ['Darwin Core', 'taxonID,scientificName,parentNameUsageID\n1,a,\n2,b,1\n3,c,2\n'],
    [
      'a taxtable header with notes in place of ranks',
      'tax_id,parent_id,rank,tax_name,note\n1,1,,a,x\n2,1,,b,y\n3,2,,c,z\n',
    ],
  ])('reads %s', async (_, text) => expect(await edges(text)).toBe('1 1>2 2>3'))

  test('takes columns by name or number, and any separator', async () => {
    expect(await edges('up:self\n:1\n1:2\n', { separator: ':', idColumn: 'Self', parentColumn: 'up' })).toBe(
      '1 1>2',
    )
    expect(await edges('x 1 1\ny 1 2\n', { separator: ' ', idColumn: '3', parentColumn: '2' })).toBe('1 1>2')
  })

  test('tells ranks from names where there is no header', async () => {
    expect(await names('1\t\troot\tno rank\n2\t1\tBacillus\tgenus\n')).toBe('genus:Bacillus')
    expect(await names('1\t\tno rank\troot\n2\t1\tgenus\tBacillus\n')).toBe('genus:Bacillus')
  })

  test.each([
    ['duplicate-id', '1,\n2,1\n2,1\n', /in:4: .*: 2$/],
    ['orphan', '1,\n2,7\n', /in:3: .*2 \(parent 7\)/],
    ['cycle', '1,\n2,3\n3,2\n', /in:3: .*2, 3/],
    ['several-roots', '1,\n2,\n', /1, 2/],
  ])('refuses a %s, by id', (code, rows, message) =>
    expect(read(`id,parent\n${rows}`)).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    }),
  )
})

describe('lineages', () => {
  test.each([
    ['GTDB', 'a\td__Bacteria;p__Bacillota'],
    ['empty ranks', 'a\td__Bacteria; p__Bacillota; c__; o__; __'],
    [
      'QIIME 2',
      'Feature ID\tTaxon\tConfidence\n#q2:types\tcategorical\tnumeric\na\td__Bacteria; p__Bacillota\t0.9',
    ],
    ['SILVA for QIIME 1', 'a\tD_0__Bacteria;D_1__Bacillota'],
    ['mothur', 'a\tBacteria(100);Bacillota(97);'],
    ['MetaPhlAn', 'a\td__Bacteria|p__Bacillota'],
    ['a written root', 'a\tRoot; d__Bacteria; p__Bacillota'],
    ['a space for the tab', 'a d__Bacteria; p__Bacillota'],
    ['the name last', 'd__Bacteria;p__Bacillota\ta'],
    ['GTDB metadata', 'accession\tncbi_taxonomy\tgtdb_taxonomy\na\td__X;p__Y\td__Bacteria;p__Bacillota'],
    ['a column for each rank', '"","Domain","Phylum","Class"\n"a","Bacteria","Bacillota",NA'],
    ['a column for each prefix', 'a,d__Bacteria,p__Bacillota,NA'],
    ['an unknown header', 'genome\twho\na\td__Bacteria;p__Bacillota'],
  ])('reads %s', async (_, text) => {
    const taxonomy = await read(text)
    expect(await names(text)).toBe('domain:Bacteria phylum:Bacillota')
    expect([...taxonomy.data.assignments]).toEqual([['a', taxonomy.find('Bacillota')[0].id]])
  })

  test('lets a sequence stand for its taxon', async () => {
    expect((await read('a\tk__A;p__B\nb\tk__A;p__C\n')).lca('a', 'b').name).toBe('A')
  })

  test('reads the headers of a SILVA FASTA file, by the hundred thousand', async () => {
    const text = Array.from({ length: 200_000 }, (_, at) => `A${at}.1.90 Bacteria;Bacillota\n`).join('')
    const { size, data } = await read(text)
    expect([size, data.assignments.size]).toEqual([3, 200_000])
  })

  test('keeps sequences in order, unclassified ones too', async () => {
    const taxonomy = await read('z\tUnassigned\ny\tk__B; p__\nx\t\nw\tk__A\n')
    const assigned = [...taxonomy.data.assignments].map(([name, id]) => [name, id && taxonomy.taxon(id).name])
    expect(assigned).toEqual([
      ['z', ''],
      ['y', 'B'],
      ['x', ''],
      ['w', 'A'],
    ])
  })

  test("takes ids and ranks from SILVA's rank table, and names from its accession map", async () => {
    const table = 'Archaea;Altia;\t24\tphylum\t\t132\nArchaea;\t2\tdomain\t\t\n'
    expect([await edges(table), await names(table)]).toEqual([
      'root root>2 2>24',
      'domain:Archaea phylum:Altia',
    ])
    const map =
      'primaryAccession\tstart\tstop\tpath\torganism_name\ttaxid\nA1\t1\t90\tEukaryota;SAR;\tRice\t7\n'
    expect([...(await read(map)).data.assignments.keys()]).toEqual(['A1.1.90'])
    expect(await names(map)).toBe('no_rank:Eukaryota no_rank:SAR')
    expect(await names(map, { lineageRanks: ['domain', 'Major Clade'] })).toBe(
      'domain:Eukaryota major_clade:SAR',
    )
  })

  test('refuses a sequence with two lineages, and a row that lost its tab', async () => {
    await expect(read('a\tk__A\nb\tk__A\na\tk__B\n')).rejects.toMatchObject({
      code: 'conflicting-lineage',
      line: 3,
    })
    await expect(read('a\tk__A;p__B\nc\tk__A\nd\tk__A\nb k__A;p__C\n')).rejects.toMatchObject({
      code: 'bad-lineage',
      line: 4,
    })
  })
})

describe('newick', () => {
  test('reads numbered inner nodes as ids, and support values as none', async () => {
    const reporter = recordingReporter()
    expect(await edges('((562,590)54,7)1;')).toBe('1 1>54 54>562 54>590 1>7')
    expect(await edges('((a,b)100,(c,d)100);', { reporter })).toMatch(
      /^root root>(t\w+) \1>a \1>b root>(?!\1)/,
    )
    expect(reporter.notes).toEqual([expect.stringContaining('support values')])
    expect(await edges('((a,b)9,c)r;', { newickLabels: 'id' })).toBe('r r>9 9>a 9>b r>c')
  })

  test('reads GTDB decorations as the taxa of the same lineage strings', async () => {
    const tree = await read(`(((A:1,B:2)95:4,C:1)'100:p__P; c__Q':8,D:1)d__Archaea;`)
    const strings = await read('A\td__Archaea;p__P;c__Q\n')
    expect(tree.lca('A', 'C')).toMatchObject({ name: 'Q', id: strings.data.assignments.get('A') })
    expect(tree.distance('A', 'D')).toBe(14)
  })
})

describe('JSON', () => {
  const graph = (nodes, links, key = 'links') =>
    JSON.stringify({ nodes, [key]: links.map(([source, target]) => ({ source, target })) })
  const nodes = [{ id: 'a' }, { id: 'b' }, { id: 'c' }]

  test('reads links by place or by id, pointing up or down', async () => {
    expect(
      await edges(
        graph(nodes, [
          [1, 0],
          [2, 0],
        ]),
      ),
    ).toBe('a a>b a>c')
    expect(
      await edges(
        graph(
          nodes,
          [
            ['a', 'b'],
            ['a', 'c'],
          ],
          'edges',
        ),
      ),
    ).toBe('a a>b a>c')
    expect(
      await edges(
        graph(
          [{ id: 2 }, { id: 1 }, { id: 5 }],
          [
            [2, 1],
            [5, 1],
          ],
        ),
      ),
    ).toBe('1 1>2 1>5')
    expect(
      await edges(
        graph(
          [
            { id: 'g', rank: 'genus' },
            { id: 's', rank: 'species' },
          ],
          [['g', 's']],
        ),
      ),
    ).toBe('g g>s')
  })

  test.each([
    [
      'several-parents',
      graph(nodes, [
        [2, 0],
        [2, 1],
        [1, 0],
      ]),
    ],
    [
      'orphan',
      graph(nodes, [
        ['b', 'a'],
        ['c', 'x'],
      ]),
    ],
    ['duplicate-id', '{"id":1,"children":[{"id":1}]}'],
    ['bad-json-taxonomy', '{"id":12345678901234567890}'],
    ['bad-json-taxonomy', '{"files":{}}'],
  ])('refuses with %s', (code, text) => expect(read(text)).rejects.toMatchObject({ code }))

  test('takes __proto__ as an id like any other', async () => {
    expect(await edges('{"id":"__proto__","children":[{"id":"constructor"}]}')).toBe(
      '__proto__ __proto__>constructor',
    )
  })
})

describe('phyloXML', () => {
  const phylogeny = (name) =>
    `<phylogeny><name>title</name><clade><name>${name}</name><clade branch_length="2"><name>leaf</name>
      <sequence><name>gene</name></sequence></clade></clade></phylogeny>`

  test('warns that it reads one phylogeny of several, and can pick another', async () => {
    const [text, reporter] = [`<phyloxml>${phylogeny('A')}${phylogeny('B')}</phyloxml>`, recordingReporter()]
    expect([await edges(text, { reporter }), await edges(text, { phylogeny: 2 })]).toEqual([
      'A A>leaf',
      'B B>leaf',
    ])
    expect(reporter.warnings).toEqual([expect.stringContaining('2 phylogenies')])
  })

  test.each(['"aaaa"', 'SYSTEM "secret.txt"'])('expands no entity that is declared as %s', (definition) =>
    expect(
      read(`<!DOCTYPE x [<!ENTITY e ${definition}>]>\n<phyloxml>${phylogeny('&e;')}</phyloxml>`),
    ).rejects.toMatchObject({ code: 'bad-phyloxml', line: 2 }),
  )
})

test('finds the format through compression and UTF-16, and says when it finds none', async () => {
  expect(await edges(gzipSync(Buffer.from('\ufeff(b)a;', 'utf16le')))).toBe('a a>b')
  await expect(read('>seq\nACGT\n')).rejects.toMatchObject({
    code: 'unknown-format',
    hint: expect.stringContaining('--from'),
  })
  await expect(read('')).rejects.toMatchObject({ code: 'empty-taxonomy' })
})
