import { describe, expect, it } from 'vitest'
import { memoryInput } from '../../src/io/input.js'
import { exportModel, type ModelFormat } from '../../src/phylo/models/export.js'
import { formatPhyloModel, parsePhyloModel } from '../../src/phylo/models/phylo-model.js'
import { phyloModelFaults } from '../../src/phylo/models/pplacer.js'
import { readModel } from '../../src/phylo/models/read-model.js'
import { recordingReporter } from '../support/reporter.js'
import { Workspace } from '../support/workspace.js'
import * as logs from './sample-logs.js'

const read = (text: string) => readModel(memoryInput('log', text))

async function exported(log: string, format: ModelFormat) {
  const reporter = recordingReporter()
  return { text: exportModel(await read(log), format, { reporter }), warnings: reporter.warnings.join('\n') }
}

describe('phylo_model', () => {
  it('spells whole numbers as pplacer needs them', async () => {
    const text = formatPhyloModel(await read('JC+G4m{2}, all = 1-9'))
    expect(text).toMatch(/"ac": 1\.0,[^]*"gt": 1\.0\n[^]*"alpha": 2\.0,\s+"n_cats": 4\n/)
    expect(phyloModelFaults(text, 'm')).toEqual([])
  })

  it.each(Object.entries(logs.ALL_LOGS))('holds the whole model of %s', async (_, log) => {
    const model = await read(log)
    expect(parsePhyloModel(formatPhyloModel(model), 'm')).toEqual({
      ...model,
      matrix: model.rates ? 'GTR' : model.matrix,
    })
  })

  const LG = '"subs_model": "LG", "empirical_frequencies": false'
  const GAMMA = '"ras_model": "gamma", "gamma": {"alpha": 5e-1, "n_cats": 4}'
  const CAT = '"ras_model": "Price-CAT", "Price-CAT": {"Rates": [1, 2], "SiteCategories": [1, 2, 2]}'
  it.each([
    [`${LG}, ${GAMMA}`, []],
    [`${LG}, ${CAT}`, []],
    [`${LG.replace('LG', 'lg')}, ${GAMMA}`, [/no lg matrix/]],
    [`"subs_model": "GTR"`, [/empirical_frequencies/, /subs_rates/, /ras_model/, /alignment is protein/]],
    [`${LG}, "subs_rates": null, ${GAMMA}`, [/subs_rates must be object/]],
    [`${LG}, "ras_model": "gamma"`, [/parameters of gamma/]],
    [
      `${LG}, ${GAMMA.replace('5e-1', '1').replace('4', '4.0')}`,
      [/"alpha": 1; it needs 1.0/, /"n_cats": 4.0; it needs 4/],
    ],
    [
      `${LG}, ${CAT.replace('1, 2, 2', '0, 2')}`,
      [/site 1 has category 0/, /2 sites, but the alignment has 3/],
    ],
  ])('lists what pplacer refuses in {%s}', (fields, expected) => {
    const faults = phyloModelFaults(`{${fields}}`, 'm', { width: 3, alphabet: 'protein' })
    expect(faults.map(({ message }) => message)).toEqual(
      expected.map((pattern) => expect.stringMatching(pattern)),
    )
  })
})

describe('exports', () => {
  it.each([
    'GTR{0.500000/2.250000/1.500000/0.750000/3.500000/1.000000}+FU{0.300000/0.200000/0.200000/0.300000}+IU{0.125000}+G4m{0.450000}',
    'GTR{1.000000/1.000000/1.000000/1.000000/1.000000/1.000000}+FE',
    'LG+FC+G8a{1.2345678}',
    'Q.pfam+R2{0.500000/2.500000}{0.750000/0.250000}',
  ])('gives back the model string %s', async (text) => {
    expect(await exported(`${text}, all = 1-9`, 'raxml-ng')).toEqual({ text: `${text}\n`, warnings: '' })
  })

  it.each([logs.RAXML_SEARCH, logs.RAXML_PROTEIN, logs.IQTREE])(
    'writes a RAxML info file that reads back (%#)',
    async (log) => {
      const { text } = await exported(log, 'raxml-info')
      const { rates, siteRates, frequencies } = await read(log)
      expect(await read(text)).toMatchObject({ rates, siteRates, frequencies })
      // pplacer takes a second such line for a second partition.
      expect(text.match(/^Partition/gm)).toHaveLength(1)
      expect(text).toMatch(/This is RAxML version[^]*Base frequencies[^]*Final GAMMA\W+likelihood/)
    },
  )

  it('says what a RAxML info file cannot hold', async () => {
    expect((await exported(logs.PHYML, 'raxml-info')).warnings).toMatch(/\+I[^]*4 gamma categories, not 6/)
    await expect(exported('LG+R2{1/1}{0.5/0.5}, all = 1-9', 'raxml-info')).rejects.toThrow(
      /cannot express FreeRate/,
    )
    await expect(exported('UNREST+G4{1}, all = 1-9', 'raxml-ng')).rejects.toThrow(/cannot express UNREST/)
  })

  it("turns Price-CAT into gamma, with FastTree's alpha or else an approximation", async () => {
    expect((await exported(logs.FASTTREE, 'raxml-ng')).text).toMatch(/\+G4m\{0.450000\}/)
    // The six rates have mean 1 and variance 0.5625.
    const { text, warnings } = await exported(logs.FASTTREE.replace(/^Gamma3.*\n/m, ''), 'raxml-ng')
    expect(text).toMatch(/\+G4m\{1.780000\}/)
    expect(warnings).toMatch(/approximated/)
  })
})

describe('refpkg model', () => {
  it('gives the same from a log, its package and its phylo_model', () => {
    const space = new Workspace({ 'run.iqtree': logs.IQTREE })
    space.ok('create -P p -l x -s run.iqtree')
    space.ok('model run.iqtree -o model.json')
    expect(space.read('model.json')).toBe(space.read('p/phylo_model.json'))
    const strings = ['run.iqtree', 'p', 'model.json'].map((source) =>
      space.ok(`model ${source} --format raxml-ng`),
    )
    expect(new Set(strings)).toEqual(new Set([expect.stringMatching(/^GTR\{1.5.*\+IU\{0.125000\}\+G4m/)]))
  })

  it('turns to the log when phylo_model is incomplete', () => {
    const space = new Workspace({ 'run.iqtree': logs.IQTREE, 'old.json': '{"subs_model": "GTR"}' })
    space.ok('create -P p -l x -s run.iqtree')
    space.ok('update p phylo_model=old.json')
    expect(space.run('model p --format raxml-ng')).toMatchObject({
      stdout: expect.stringContaining('G4m{0.450000}'),
      stderr: expect.stringContaining('tree_stats is read instead'),
    })
  })

  it('keeps a package whose model pplacer lacks, and says so', () => {
    const space = new Workspace({ log: 'Q.pfam+G4m{0.5}, all = 1-9\n' })
    expect(space.run('create -P p -l x -s log')).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/no Q.pfam matrix/),
    })
  })
})
