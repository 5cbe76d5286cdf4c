import { describe, expect, test } from 'vitest'
import { dumpFiles, TAXA } from './dump.js'
import { GROUP_YAML, Lab, type MakeTarget } from './lab.js'

export function writeSuite(makeTarget: MakeTarget) {
  const lab = (files = {}) => new Lab(makeTarget, { 'group.yml': GROUP_YAML, ...files }).loaded()
  const everything = (work: Lab, database = 'DB') => work.ok(`tax export ${database} --format table`)

  describe('building', () => {
    test('a failed build leaves the old database', () => {
      const work = lab(dumpFiles('bad', [...TAXA, ['7', '8', 'genus', 'Orbus']]))
      const before = everything(work)
      expect(work.refused('new_database DB -z bad')).toContain('7 (parent 8)')
      expect(everything(work)).toBe(before)
    })

    test('--no-load makes empty tables, and --no-clobber only adds', () => {
      const changed = TAXA.map((taxon) => (taxon[0] === '21' ? taxon.with(3, 'Renamed') : taxon))
      const work = new Lab(
        makeTarget,
        dumpFiles('next', [...changed, ['34', '30', 'new rank', 'Stagna nova']] as typeof TAXA),
      )
      expect(work.ok('new_database DB -n --out -')).toContain('CREATE TABLE nodes')
      expect(work.refused('taxtable DB -t 1')).toContain('holds no taxa')
      work.ok('new_database DB --no-clobber -z dump')
      work.ok('new_database DB --no-clobber -z next')
      expect(work.ok('tax lineage DB 21 34')).toMatch(/Lacuna alba\n.*Stagna;Stagna nova\n$/)
    })

    test("custom data is not replaced without a word, and a table of the user's stays", async () => {
      const work = lab()
      work.ok('add_nodes DB group.yml')
      await work.db.sql("CREATE TABLE samples AS SELECT 'pond' AS place")
      expect(work.refused('tax import dump DB')).toContain('holds 2 custom nodes, 3 custom names')
      expect(work.run('new_database DB -z dump').stderr).toContain('will not have the 2 custom nodes')
      expect(work.lineage('21')).toBe('2;5;10;20;21')
      expect(await work.db.sql('SELECT place FROM samples')).toEqual([['pond']])
    })

    test('--update keeps what is custom, and reports what no longer fits', () => {
      const gone = ['30', '31', '32', '33', '23']
      const next = [
        ...TAXA.filter(([id]) => !gone.includes(id)),
        ['500', '20', 'species', 'Lacuna nova'],
      ] as typeof TAXA
      const work = lab(dumpFiles('next', next, { merged: [['23', '21']], deleted: ['31'] }))
      work.ok('add_nodes DB group.yml')
      work.ok('tax edit DB add lab_2 30 species Mine add 500 40 species Ours rename 20 Lacunella')
      work.ok('tax attribute DB set size -', { input: '23\t4\n21\t1\n32\t9\n500\t2\n' })
      const report = JSON.parse(work.ok('tax import next DB --update --json'))
      expect(report.map(({ id, problem }) => `${id} ${problem}`)).toEqual([
        '500 id-taken',
        'lab_2 parent-gone',
        '31 name-dropped',
        '32 values-stranded',
      ])
      expect(
        work.ok('tax lineage DB 24 lab_2 500 500_custom').replaceAll('Bacteria;Pond group;Lacunaceae;', ''),
      ).toBe(
        `24\tLacunella;Alba'; DROP TABLE nodes; --;Lacuna alba;Lacuna alba "type", Müller\nlab_2\tMine\n500\tLacunella;Lacuna nova\n500_custom\tVacua;Ours\n`,
      )
      expect(work.ok('tax attribute DB sum size 21 40 500')).toBe('21\t5\n40\t2\n500\t0\n')
    })
  })

  describe('add_nodes', () => {
    test('what extract_nodes writes makes the same database', () => {
      const work = lab()
      work.ok('add_nodes DB group.yml')
      expect(work.lineage('24')).toBe('2;5;10;20;lab_1;21;24')
      work.ok('new_database OTHER -z dump')
      const extracted = work.ok('extract_nodes DB lab')
      work.ok('add_nodes OTHER -', { input: extracted })
      expect(everything(work, 'OTHER')).toBe(everything(work))
      expect(work.ok('extract_nodes OTHER lab')).toBe(extracted)
      expect(work.ok(['namelookup', 'OTHER', '-n', 'Stagna lenta,White \\ group'])).toMatch(
        /Stagna tarda,31[^]*lab_1/,
      )
    })

    test.each([
      [
        'a rank above its parent',
        'tax_id: x\nparent_id: 24\nrank: genus\nnames: [{tax_name: X}]',
        'the genus x cannot lie below the species 21',
      ],
      ['a rank below its children', 'tax_id: 2\nrank: genus', 'the family 10 cannot lie below the genus 2'],
      ['a cycle', 'tax_id: 5\nparent_id: 24', '5 cannot be moved below itself'],
      ['a parent that was deleted', 'tax_id: 21\nparent_id: 99', '(deleted as of'],
      [
        'the id of a merged taxon',
        'tax_id: 19\nparent_id: 20\nrank: clade\nnames: [{tax_name: X}]',
        'merged into 21',
      ],
      ['an unknown rank', 'tax_id: 21\nrank: speceis', 'Did you mean species?'],
    ])('%s undoes the whole file', (_, record, message) => {
      const work = lab({ 'bad.yml': `${GROUP_YAML}---\ntype: node\nsource_name: lab\n${record}\n` })
      const before = everything(work)
      const said = work.refused('add_nodes DB bad.yml')
      expect(said).toContain('bad.yml:16:')
      expect(said).toContain(message)
      expect(everything(work)).toBe(before)
    })

    test('parallel writers are all kept', async () => {
      const work = lab()
      const ids = ['a', 'b', 'c', 'd', 'e', 'f']
      const results = await Promise.all(
        ids.map((id) => work.start(`tax edit DB add ${id} 40 species ${id} --source-name ${id}`)),
      )
      expect(results.map(({ stderr }) => stderr).join('')).toBe('')
      expect(work.ok('tax subtree DB 40').trim().split('\n').sort()).toEqual(['40', ...ids])
    })
  })

  describe('tax edit', () => {
    test('applies its operations in order, as one transaction', () => {
      const work = lab({
        'edits.tsv': 'remove\t5\nremove-subtree\t22\nrerank\t40\tsubfamily\nmove\t30\t40\n',
        'branch.nwk': '(x1,x2)x;',
      })
      const before = everything(work)
      expect(work.refused('tax edit DB remove 5 remove 1')).toContain('1 is the root')
      expect(work.refused('tax edit DB remove 19')).toContain('19 was merged into 21')
      expect(work.refused('tax edit DB mvoe 1 2', { status: 2 })).toContain('Did you mean move?')
      expect(everything(work)).toBe(before)
      work.ok('tax edit DB -f edits.tsv')
      expect(work.lineage('33')).toBe('2;10;40;30;33')
      expect(work.ok('tax subtree DB 20')).toBe('20\n23\n21\n24\n')
    })

    test('grafts another taxonomy, with its new ranks', () => {
      const work = lab({
        'branch.tsv': 'id\tparent\trank\tname\nx\t\tspecies\tVacua x\ny\tx\tecotype\tShore form\n',
      })
      work.ok('tax edit DB graft branch.tsv 40')
      expect(work.ok('taxtable DB -t y')).toContain(
        '"y","x","ecotype","Shore form","1","2","5","10","40","x","y"',
      )
    })
  })

  describe('tax attribute', () => {
    test('sets, appends, rolls up and deletes typed values', () => {
      const work = lab({ 'sizes.csv': 'Tax ID,Size,note\n21,1.5,a\n19,2.5,b\n24,4,c\n31,,d\n32,10,e\n' })
      work.ok('tax attribute DB set size sizes.csv')
      work.ok('tax attribute DB append size -', { input: '32,2\n' })
      expect(JSON.parse(work.ok('tax attribute DB list --json'))).toEqual([
        { name: 'size', type: 'number', taxa: 3, values: 5 },
      ])
      expect(work.ok('tax attribute DB list size 32 31')).toBe('32\t10\n32\t2\n31\t\n')
      expect(work.ok('tax attribute DB mean size 30 40 777 -a warn')).toBe('30\t6\n40\t\n777\t\n')
      expect(work.ok('tax attribute DB sum size')).toBe('1\t20\n')
      expect(work.refused('tax attribute DB append size -', { input: '21\tbig\n' })).toContain(
        '<stdin>:1: "big" is not of type number',
      )
      work.ok('tax attribute DB set size -', { input: '21\t7\n' })
      work.ok('tax attribute DB delete size 24')
      expect(work.ok('tax attribute DB count size 20 10')).toBe('20\t1\n10\t3\n')
      work.ok('tax attribute DB delete size')
      expect(work.refused('tax attribute DB sum size')).toContain('has no attribute size')
    })
  })
}
