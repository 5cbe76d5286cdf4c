import fc from 'fast-check'
import { statSync } from 'node:fs'
import { expect, test } from 'vitest'
import { fromNewickGraph, loadTaxonomy, taxonomyOf, toNewickGraph, type Taxonomy } from '../../src/index.js'
import { FORMAT_NAMES } from '../../src/taxonomy/format-options.js'
import { plainName } from '../../src/taxonomy/taxonomy.js'
import { atEveryStep } from '../support/faults.js'
import { recordingReporter } from '../support/reporter.js'
import { Workspace } from '../support/workspace.js'
import { byId, dumpFiles, ladder, read, TAXA, taxaOf } from './samples.js'

const leafPaths = (taxonomy: Taxonomy, describe) =>
  [...taxonomy]
    .filter(({ id }) => taxonomy.children(id).length === 0)
    .map(({ id }) => taxonomy.lineage(id).map(describe))

test.each(['table', 'json-tree', 'json-node-link', 'phyloxml'] as const)(
  '%s keeps everything, and is recognised',
  (format) =>
    fc.assert(
      fc.asyncProperty(taxaOf({ lengths: true }), async (taxa) => {
        const taxonomy = taxonomyOf(taxa)
        expect([...(await read(await taxonomy.format(format)))]).toEqual([...taxonomy])
      }),
    ),
)

test.each(['ncbi', 'ott'] as const)('%s keeps all but branch lengths', async (format) => {
  const path = new Workspace().path('out')
  await fc.assert(
    fc.asyncProperty(taxaOf(), async (taxa) => {
      await taxonomyOf(taxa).write(path, format)
      expect(byId(await loadTaxonomy(path))).toEqual(byId(taxa))
    }),
    { numRuns: 30 },
  )
})

test('a taxtable keeps ids, parents and names, and then its own bytes', () =>
  fc.assert(
    fc.asyncProperty(taxaOf(), async (taxa) => {
      const text = await taxonomyOf(taxa).format('taxtable')
      const again = await read(text)
      const unranked = (all) => byId([...all].map((taxon) => ({ ...taxon, rank: '' })))
      expect(unranked(again)).toEqual(unranked(taxa))
      expect(await again.format('taxtable')).toBe(text)
    }),
  ))

test('a taxtable finds a column below a rank that already has a stand-in name', async () => {
  const taxonomy = await read('id,parent,rank\n1,,\n2,1,species_\n3,2,\n4,1,species\n5,4,\n')
  expect((await read(await taxonomy.format('taxtable'))).lineage('5').map(({ id }) => id)).toEqual([
    '1',
    '4',
    '5',
  ])
})

test('Newick and its graphs keep the shape, the lengths, and either ids or names', () =>
  fc.assert(
    fc.asyncProperty(taxaOf({ lengths: true }), async (taxa) => {
      const taxonomy = taxonomyOf(taxa)
      const byIds = ({ id, length }) => [id, length]
      const byNames = ({ name, length }) => [name, length]
      const named = await read(await taxonomy.format('newick', { labels: 'name' }), { newickLabels: 'name' })
      expect(leafPaths(await read(await taxonomy.format('newick')), byIds)).toEqual(
        leafPaths(taxonomy, byIds),
      )
      expect(leafPaths(named, byNames)).toEqual(leafPaths(taxonomy, byNames))
      expect(leafPaths(fromNewickGraph(toNewickGraph(taxonomy)), byIds)).toEqual(leafPaths(taxonomy, byIds))
    }),
  ))

test('lineage strings keep the path of each leaf', () =>
  fc.assert(
    fc.asyncProperty(taxaOf(), async (taxa) => {
      const taxonomy = taxonomyOf(taxa)
      const again = await read(await taxonomy.format('lineages'))
      const step = ({ name, rank }) => [plainName(name), rank]
      const paths = [...again.data.assignments.values()].map((id) => again.lineage(id).map(step))
      expect(paths).toEqual(leafPaths(taxonomy, step))
    }),
  ))

test.each(FORMAT_NAMES.filter((format) => format !== 'taxtable'))(
  '%s holds a ladder 100,000 deep',
  async (format) => {
    const path = new Workspace().path('out')
    await ladder(100_000).write(path, format)
    expect((await loadTaxonomy(path)).topology.depths().at(-1)).toBe(99_999)
  },
)

test.each(['out', 'out.zip', 'out.tar.gz', 'out.tar'])(
  'a dump written as %s keeps names, old ids and date',
  async (name) => {
    const work = new Workspace(dumpFiles())
    work.shell('touch -t 202403150900 dump/*')
    await (await loadTaxonomy(work.path('dump'))).write(work.path(name), 'ncbi')
    const again = await loadTaxonomy(work.path(name))
    expect([...again]).toEqual(TAXA)
    expect(again.find('Bacterium coli')).toEqual([again.taxon('99')])
    expect(() => again.taxon('98')).toThrow('deleted as of the dump of 2024-03-15')
    expect(statSync(work.path(name)).isDirectory()).toBe(name === 'out')
  },
)

test('Open Tree keeps synonyms and forwards, and phyloXML synonyms', async () => {
  const work = new Workspace(dumpFiles())
  const dump = await loadTaxonomy(work.path('dump'))
  await dump.write(work.path('ott'), 'ott')
  const ott = await loadTaxonomy(work.path('ott/taxonomy.tsv'))
  expect([ott.taxon('99').id, ott.find('Bacterium coli')[0].id]).toEqual(['21', '21'])
  expect((await read(await dump.format('phyloxml'))).find('Bacterium coli')[0].id).toBe('21')
})

test('a dump replaces an earlier one, and no other folder or file', async () => {
  const work = new Workspace({ ...dumpFiles(), 'thesis/chapter.tex': 'mine', file: 'mine' })
  const small = taxonomyOf(TAXA.slice(0, 2))
  await small.write(work.path('dump'), 'ncbi')
  expect((await loadTaxonomy(work.path('dump'))).size).toBe(2)
  for (const name of ['thesis', 'file']) {
    await expect(small.write(work.path(name), 'ncbi')).rejects.toMatchObject({ code: 'output-exists' })
  }
  expect([work.list(), work.list('thesis'), work.read('file')]).toEqual([
    ['dump', 'file', 'thesis'],
    ['chapter.tex'],
    'mine',
  ])
})

test.each(['ncbi', 'ott', 'lineages', 'newick', 'phyloxml'] as const)(
  '%s owns up to text that it cannot hold',
  async (format) => {
    const [path, reporter] = [new Workspace().path('out'), recordingReporter()]
    await taxonomyOf(TAXA).rename('21', 'two\nlines').write(path, format, { reporter, labels: 'name' })
    expect(reporter.warnings).toEqual([expect.stringContaining('two\\nlines')])
    expect((await loadTaxonomy(path, { newickLabels: 'name' })).find('two lines')).toHaveLength(1)
  },
)

test('killed at any step, an export leaves the old dump or the new, and the next run tidies up', async () => {
  const work = new Workspace(dumpFiles())
  const small = taxonomyOf(TAXA.slice(0, 2))
  const steps = await atEveryStep(work, 'tax export dump --format ncbi -o out', 'SIGKILL', {
    reset: () => small.write(work.path('out'), 'ncbi'),
    async verify(_, step) {
      expect([[...small], TAXA], step).toContainEqual([...(await loadTaxonomy(work.path('out')))])
    },
  })
  expect([steps > 4, work.list()]).toEqual([true, ['dump', 'out']])
})
