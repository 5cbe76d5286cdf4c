import { describe, expect, test } from 'vitest'
import { dumpFiles, TAXA } from './dump.js'
import { crlf, Lab, type MakeTarget } from './lab.js'

export function querySuite(makeTarget: MakeTarget) {
  const lab = (files = {}) => new Lab(makeTarget, files).loaded()

  describe('queries', () => {
    test('the tables hold what taxit would put there', async () => {
      const { db } = lab()
      expect(await db.sql("SELECT parent_id, rank FROM nodes WHERE tax_id = '1'")).toEqual([[null, 'root']])
      expect((await db.sql('SELECT tax_id FROM nodes WHERE NOT is_valid ORDER BY 1')).flat()).toEqual([
        '22',
        '25',
      ])
      expect((await db.sql('SELECT tax_id FROM names WHERE is_classified ORDER BY 1')).flat()).toEqual([
        '21',
        '23',
        '31',
        '32',
        '33',
      ])
      expect(await db.sql("SELECT tax_name, unique_name FROM names WHERE tax_id = '2'")).toEqual([
        ['Bacteria <bacteria>', 'Bacteria <bacteria>'],
      ])
      expect(await db.sql('SELECT id, name FROM source')).toEqual([[1, 'ncbi']])
    })

    test('taxtable names columns after unordered ranks, and follows a chain of merges', () => {
      expect(lab().ok('taxtable DB -t 24,18 90')).toBe(
        crlf(
          '"tax_id","parent_id","rank","tax_name","root","superkingdom","superkingdom_","family","genus","species","species_"',
          '"1","1","root","root","1","","","","","",""',
          '"2","1","superkingdom","Bacteria <bacteria>","1","2","","","","",""',
          '"5","2","superkingdom_","Pond group","1","2","5","","","",""',
          '"10","5","family","Lacunaceae","1","2","5","10","","",""',
          '"20","10","genus","Lacuna","1","2","5","10","20","",""',
          '"21","20","species","Lacuna alba","1","2","5","10","20","21",""',
          '"24","21","species_","Lacuna alba ""type"", Müller","1","2","5","10","20","21","24"',
          '"3","1","superkingdom","Eukaryota","1","3","","","","",""',
          '"90","3","genus","Stagna <fishes>","1","3","","","90","",""',
        ),
      )
    })

    test('missing ids are named with their lines and their fates', () => {
      const work = lab({ 'ids.txt': '21\n99\n17\nLacuna\n', 'out.csv': 'earlier' })
      const message = work.refused('taxtable DB -f ids.txt -o out.csv')
      expect(message).toMatch(/99 \(line 2, deleted as of the dump of \d{4}-\d\d-\d\d\)/)
      expect(message).toContain('17 (line 3, merged into 404, which is absent)')
      expect(message).toContain('Lacuna is a name, and its id is 20')
      expect(work.read('out.csv')).toBe('earlier')
      expect(work.ok('taxtable DB -f ids.txt -a warn')).toBe(work.ok('taxtable DB -t 21'))
    })

    test('append answers for domain with superkingdom, and warns of a rank that is absent', () => {
      const work = lab({ 'in.csv': 'Seq Name;Tax ID\na;19.0\nb;\nc;777\n' })
      const { stdout, stderr } = work.run('append in.csv DB -c domain,species_name,tribe')
      expect(stdout).toBe(
        crlf('seqname,tax_id,domain,species_name,tribe', 'a,19,2,Lacuna alba,', 'b,,,,', 'c,777,,,'),
      )
      expect(stderr).toMatch(/no taxon has the rank tribe[^]*777 \(line 4\)/)
    })

    test('update_taxids replaces, drops, keeps and lists', () => {
      const work = lab({ 'in.csv': 'seqname,tax_id\na,18\nb,99\nc,\n', 'bare.txt': '19\n23\n' })
      expect(work.refused('update_taxids in.csv DB --unknowns u.csv -o out.csv')).toContain(
        '99 (line 3, deleted',
      )
      expect(work.read('u.csv')).toBe(crlf('seqname,tax_id', 'b,99'))
      expect(work.list()).not.toContain('out.csv')
      expect(work.ok('update_taxids in.csv DB -a drop')).toBe(crlf('seqname,tax_id', 'a,21', 'c,'))
      expect(work.ok('update_taxids bare.txt DB')).toBe(crlf('21', '23'))
      expect(work.refused('update_taxids in.csv DB --taxid-column taxon')).toContain(
        'in.csv:1: has no column taxon',
      )
      work.ok('update_taxids in.csv DB -a ignore -o in.csv')
      expect(work.read('in.csv')).toBe(crlf('seqname,tax_id', 'a,21', 'b,99', 'c,'))
    })

    test('a homonym gives one row, and a warning with the candidates', () => {
      const { stdout, stderr } = lab().run([
        'namelookup',
        'DB',
        '-n',
        'Stagna,Rubrella lacustris,Nemo',
        '--include-unmatched',
      ])
      expect(stdout).toBe(
        crlf(
          'input,tax_name,tax_id,rank',
          'Stagna,Stagna <bacteria>,30,genus',
          'Rubrella lacustris,Lacuna rubra,23,species',
          'Nemo,,,',
        ),
      )
      expect(stderr).toContain('90 (the genus Stagna <fishes> in Eukaryota)')
    })

    test('findcompany goes in dump order, passes over an empty genus, and reads lonelynodes', () => {
      const work = lab()
      expect(work.ok('findcompany DB 20 21')).toBe('33\n31\n23\n')
      expect(work.ok('findcompany DB --cut 10 20')).toBe('\n33\n')
      const lonely = work.ok('lonelynodes - -r genus', { input: work.ok('taxtable DB -t 21') })
      expect(work.ok('findcompany DB -i -', { input: lonely })).toBe('33\n31\n')
    })

    test('named, taxids, get_lineage and get_descendants', () => {
      const work = lab()
      expect(work.ok('named DB -t 25 24 22 21')).toBe('24\n21\n')
      expect(work.ok('named DB --ranked -i -', { input: 'seqname,tax_id\na,24\nb,21\n' })).toBe(
        crlf('seqname,tax_id', 'b,21'),
      )
      expect(work.ok('taxids DB -n Lacuna')).toBe('21 # Lacuna alba\n23 # Lacuna rubra\n')
      expect(work.ok('get_lineage DB 90')).toBe(
        crlf('90,1,,root,root', '90,3,1,superkingdom,Eukaryota', '90,90,3,genus,Stagna <fishes>'),
      )
      expect(work.ok('get_descendants DB 21,20,90')).toBe('20\n23\n21\n24\n22\n25\n90\n')
    })

    test('a long list gives the same as a short one', () => {
      const work = lab({ 'many.txt': '24\n18\n90\n99\n'.repeat(2000) })
      expect(work.ok('taxtable DB -f many.txt -a warn')).toBe(work.ok('taxtable DB -t 24 21 90'))
    })

    test('a rank that no one has seen loads, and gets its column', () => {
      const work = lab(
        dumpFiles('dump', [...TAXA, ['6', '2', 'hyper family', 'Nova'], ['11', '6', 'family', 'Novaceae']]),
      )
      expect(work.ok('taxtable DB -t 11').split('\r')[0]).toMatch(/"superkingdom","hyper_family","family"$/)
    })

    test('an export reads back as the same database', () => {
      const work = lab()
      work.ok('tax export DB --format ncbi -o again')
      work.ok('tax import again OTHER')
      for (const command of ['tax export % --format table', 'taxtable % -t 18 90', 'extract_nodes % ncbi']) {
        expect(work.ok(command.replace('%', 'OTHER'))).toBe(work.ok(command.replace('%', 'DB')))
      }
    })

    test('a missing database is named, and not made', () => {
      const work = new Lab(makeTarget)
      expect(work.refused('taxtable DB -t 1')).toContain('no such database')
      expect(work.refused('tax edit DB remove 2')).toContain('no such database')
      expect(work.list()).toEqual(['dump'])
    })
  })
}
