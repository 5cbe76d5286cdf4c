import { describe, expect, it } from 'vitest'
import { SEQ_INFO, TAXTABLE, withPackage } from './fixture.js'

const csv = (...rows: string[]) => rows.map((row) => `${row}\r\n`).join('')

describe('info', () => {
  it('prints counts, names, tallies and lengths', () => {
    const workspace = withPackage({ tree_stats: undefined, aln_sto: undefined, phylo_model: undefined })
    expect(workspace.ok('info p')).toBe(
      'number of sequences: 6\npackage components\n aln_fasta\nseq_info\ntaxonomy\ntree\n',
    )
    expect(workspace.ok('info -t p')).toBe(
      csv('"Alpha dua","12",1', '"Alpha una","11",3', '"Beta sola","21",2'),
    )
    expect(workspace.ok('info -l p')).toContain(csv('seqname,length', 's1,6'))
    expect(JSON.parse(workspace.ok('info -l --json p'))[0]).toEqual({
      name: 's1',
      length: 6,
      ungappedLength: 5,
    })
  })

  it('goes by the tree when there is no seq_info', () => {
    expect(withPackage({ seq_info: undefined }).ok('info -n p')).toBe('s1\ns3\ns2\ns4\ns5\ns6\n')
  })
})

describe('composition', () => {
  it('counts at a rank, with the unclassified apart', () => {
    const workspace = withPackage({ seq_info: `${SEQ_INFO}s7,\ns8,1\n` })
    expect(workspace.ok('composition p -r genus')).toBe(
      csv('tax_name,tax_id,count', '<unclassified at this rank>,,2', 'Alpha,10,4', 'Beta,20,2'),
    )
  })

  it('names the ids that the taxtable lacks, and their lines', () => {
    const workspace = withPackage({ seq_info: `${SEQ_INFO}s7,77\ns8,Alpha una\n` })
    expect(workspace.refused('composition p')).toMatch(
      /77 \(line 8\), Alpha una \(line 9\)[^]*is a name, and its id is 11/,
    )
  })

  it('takes domain and superkingdom for each other, and any rank at all', () => {
    const workspace = withPackage({
      taxonomy: TAXTABLE.replaceAll('genus', 'superkingdom').replaceAll('species', 'ecotype'),
    })
    expect(workspace.ok('composition p -r domain')).toContain('Alpha,10,4')
    expect(workspace.ok('composition p -r ecotype')).toContain('Alpha una,11,3')
  })

  it('warns of a formula, and with --excel writes it as text', () => {
    const workspace = withPackage({ taxonomy: TAXTABLE.replace('Beta sola', '=1+1') })
    expect(workspace.run('composition p')).toMatchObject({
      stdout: expect.stringContaining('\n=1+1,'),
      stderr: expect.stringContaining('formula'),
    })
    expect(workspace.ok('composition p --excel')).toContain("\n'=1+1,")
  })
})

describe('lonelynodes and refpkg_intersection', () => {
  it('finds only children in a package or a taxtable', () => {
    const workspace = withPackage()
    expect(workspace.ok('lonelynodes p')).toBe(csv('tax_name,tax_id,rank', 'Beta sola,21,species'))
    expect(workspace.ok('lonelynodes - -r genus', { input: TAXTABLE })).toBe(csv('tax_name,tax_id,rank'))
  })

  it('gives the lowest rank, or every rank, at which a lineage meets the package', () => {
    const workspace = withPackage({ taxonomy: TAXTABLE.replace(/^(12|20|21),.*\n/gm, '') })
    const command = 'refpkg_intersection taxtable.csv -c p -r species,genus'
    expect(workspace.ok(command)).toBe(
      csv('tax_id,intersection_rank', '1,', '10,genus', '11,species', '12,genus', '20,', '21,'),
    )
    expect(workspace.ok(`${command} --all-ranks`)).toContain(csv('11,species', '11,genus', '12,genus'))
  })

  it.each(['composition p', 'lonelynodes p', 'refpkg_intersection taxtable.csv -c p'])(
    '%s warns of a rank that the taxonomy lacks',
    (command) => {
      expect(withPackage().run(`${command} -r tribe`)).toMatchObject({
        status: 0,
        stderr: expect.stringContaining('no taxon has the rank tribe'),
      })
    },
  )
})
