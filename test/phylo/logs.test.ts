import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { memoryInput } from '../../src/io/input.js'
import { formatPhyloModel, parsePhyloModel } from '../../src/phylo/models/phylo-model.js'
import { readModel, type ModelOptions } from '../../src/phylo/models/read-model.js'
import { mutationsOf, resultOrRefusal } from '../support/mutations.js'
import { recordingReporter } from '../support/reporter.js'
import { Workspace } from '../support/workspace.js'
import * as logs from './sample-logs.js'

const GTR = [0.5, 2.25, 1.5, 0.75, 3.5, 1]
const HKY = [1, 4.5, 1, 1, 4.5, 1]
const gamma = (alpha: number, categories = 4) => ({ kind: 'gamma', alpha, categories })

async function read(text: string | Buffer, options: ModelOptions = {}) {
  const reporter = recordingReporter()
  const model = await readModel(memoryInput('log', text), { ...options, reporter })
  return { ...model, warnings: reporter.warnings.join('\n') }
}

const warning = (pattern: RegExp) => ({ warnings: expect.stringMatching(pattern) })

describe('RAxML', () => {
  it('takes the search whose tree was kept, and is not misled by AA in a name', async () => {
    expect(await read(logs.RAXML_SEARCH)).toMatchObject({
      datatype: 'DNA',
      rates: GTR,
      siteRates: gamma(0.45),
      warnings: '',
    })
  })

  it('reads the table of -f e', async () => {
    expect(await read(logs.RAXML_EVALUATION)).toMatchObject({
      rates: GTR,
      frequencies: { kind: 'fitted', values: [0.3, 0.2, 0.2, 0.3] },
      invariant: 0.125,
      ...warning(/ignore \+I \(0.125\)/),
    })
  })

  it.each([
    ['Fixed Base Frequencies:', 'model'],
    ['Using empirical base frequencies', 'empirical'],
    ['Base frequencies: fixed', 'model'],
  ])('reads "%s"', async (line, kind) => {
    const model = await read(logs.RAXML_PROTEIN.replace('Fixed Base Frequencies:', line))
    expect(model).toMatchObject({
      matrix: 'WAG',
      frequencies: { kind },
      siteRates: gamma(1.25),
      warnings: '',
    })
  })

  it('takes the last choice of AUTO', async () => {
    const choice = (matrix: string) =>
      `\tPartition: 0 best-scoring AA model: ${matrix} likelihood -9.5 with empirical base frequencies\n`
    const log = logs.RAXML_PROTEIN.replace('Matrix: WAG', 'Matrix: AUTO').replace(
      'Inference',
      `${choice('VT')}${choice('LG')}$&`,
    )
    expect(await read(log)).toMatchObject({ matrix: 'LG', frequencies: { kind: 'empirical' } })
  })

  it('says that the alpha of a CAT run is no estimate', async () => {
    const log = logs.RAXML_SEARCH.replaceAll('GAMMA', 'CAT').replace('0.450000', '1.000000')
    expect(await read(log)).toMatchObject({ rates: GTR, ...warning(/not an estimate/) })
  })

  it('keeps the first partition, and names the others', async () => {
    const log = logs.RAXML_SEARCH.replace(
      'RAxML was',
      'Partition: 1\nDataType: AA\nSubstitution Matrix: LG\n\n$&',
    ).replace('3.500000 1.000000 ', '$&alpha[1]: 7.000000 ')
    expect(await read(log)).toMatchObject({
      rates: GTR,
      siteRates: gamma(0.45),
      ...warning(/partition 1 dropped/),
    })
  })

  it('does not pass off protein GTR as the nucleotide model', async () => {
    expect(await read(logs.RAXML_PROTEIN.replace('Matrix: WAG', 'Matrix: GTR'))).toMatchObject(
      warning(/no GTR-AA matrix/),
    )
  })
})

describe('RAxML-NG', () => {
  it('writes a model nested in GTR as GTR rates', async () => {
    const model = await read(logs.RAXML_NG)
    expect(model).toMatchObject({ matrix: 'HKY', rates: HKY, siteRates: gamma(0.45), invariant: 0.125 })
    expect(JSON.parse(formatPhyloModel(model))).toMatchObject({ subs_model: 'GTR', subs_rates: { ct: 4.5 } })
  })

  it('takes the model that selection chose, and not the one it started from', async () => {
    const log = logs.RAXML_NG.replace(
      'HKY+FO+I+G4m',
      'LG+G4m\nBest model(s):\nPartition #0: Q.pfam+I+G4m (LogLH = -9)',
    )
    const model = await read(log.replace(/\(ML\): 0.3.*/, `(model): ${'0.05 '.repeat(20)}`))
    expect(model).toMatchObject({ datatype: 'AA', rates: undefined, ...warning(/no Q.pfam matrix/) })
  })

  it('reads FreeRate, and no rate heterogeneity', async () => {
    const withRates = (line: string) => read(logs.RAXML_NG.replace(/GAMMA.*/, line))
    expect(
      await withRates('FREE (2 cats, mean),  weights&rates: (0.750000,0.500000) (0.250000,2.500000)'),
    ).toMatchObject({
      siteRates: { kind: 'free', weights: [0.75, 0.25], rates: [0.5, 2.5] },
      ...warning(/no FreeRate/),
    })
    expect(await withRates('NONE')).toMatchObject({
      siteRates: { kind: 'uniform' },
      ...warning(/one category/),
    })
  })

  it('finds the .bestModel beside a log that has no parameters', async () => {
    const space = new Workspace({
      'x.raxml.log': logs.RAXML_NG_PARTITIONED,
      'x.raxml.bestModel': logs.BEST_MODEL,
    })
    const reporter = recordingReporter()
    expect(await readModel(space.path('x.raxml.log'), { reporter })).toMatchObject({
      matrix: 'LG',
      siteRates: gamma(1.25),
    })
    expect(reporter.warnings).toEqual([
      expect.stringMatching(/head \(LG\) is kept, and tail \(WAG\) dropped/),
    ])
  })

  it('warns if there is none, and refuses that of another run', async () => {
    expect(await read(logs.RAXML_NG_PARTITIONED)).toMatchObject({
      siteRates: undefined,
      ...warning(/bestModel[^]*will refuse/),
    })
    const bestModel = memoryInput('best', 'JTT, all = 1-60\n')
    await expect(read(logs.RAXML_NG_PARTITIONED, { bestModel })).rejects.toThrow(
      /has JTT, but log has LG, WAG/,
    )
  })

  it.each([
    ['HKY{1/4.5}+FC', HKY],
    ['TPM2uf{2/3/1}', [2, 3, 2, 1, 3, 1]],
    ['TIM1{1/2/3/4}', [1, 2, 3, 3, 4, 1]],
    ['JC+ASC_LEWIS', [1, 1, 1, 1, 1, 1]],
  ])('expands the rates of %s', async (text, rates) => {
    expect(await read(`${text}, all = 1-9\n`)).toMatchObject({ rates })
  })
})

describe('FastTree', () => {
  const withModel = (name: string) =>
    logs.FASTTREE.replace('Generalized Time-Reversible', name).replace(/^GTR.*\n/gm, '')

  it('reads any number of categories', async () => {
    const siteRates = { kind: 'cat', rates: [0.25, 1, 2.5], siteCategories: [1, 2, 3, 1, 2, 2], alpha: 0.45 }
    expect(await read(logs.FASTTREE)).toMatchObject({ rates: GTR, siteRates, warnings: '' })
  })

  it.each([
    ['Jukes-Cantor', { datatype: 'DNA', rates: [1, 1, 1, 1, 1, 1], ...warning(/equal frequencies/) }],
    ['Jones-Taylor-Thorton', { datatype: 'AA', matrix: 'JTT' }],
    ['Whelan-And-Goldman', { matrix: 'WAG' }],
    ['Le-Gascuel 2008', { matrix: 'LG' }],
  ])('reads %s', async (name, expected) => expect(await read(withModel(name))).toMatchObject(expected))

  it('reads the rates that -gtrrates set', async () => {
    const log = logs.FASTTREE.replace('GTRRates', 'GTR rates(ac ag at cg ct gt)')
    expect(await read(log)).toMatchObject({ rates: GTR })
  })

  it.each([
    [logs.FASTTREE.replace(' 2 2\n', '\n'), /^log:10: lists 4 sites, where the log announces 6/],
    [logs.FASTTREE.replace(' 2 2\n', ' 2 4\n'), /site 6 has category 4/],
    [logs.FASTTREE.replace('2.2500', '2,2500'), /^log:7: "2,2500" is not a number/],
    [withModel('Generalized Time-Reversible'), /gives no GTR rates/],
    [withModel('Jukes-Cantor').replace(/^NJ.*\n/m, ''), /trees have been cut out/],
  ])('refuses a log that has been altered (%#)', (log, message) => expect(read(log)).rejects.toThrow(message))
})

describe('PhyML', () => {
  it.each(['classes', 'categories'])('counts gamma %s', async (word) => {
    expect(await read(logs.PHYML.replace('classes', word))).toMatchObject({
      rates: HKY,
      siteRates: gamma(0.45, 6),
      invariant: 0.125,
    })
  })

  it('gives purines and pyrimidines their own rates under TN93 and F84', async () => {
    const ratios = 'ratio for purines: 2.5\n. Transition/transversion ratio for pyrimidines: 6.5'
    expect((await read(logs.PHYML.replace('HKY85', 'TN93').replace(/ratio:.*/, ratios))).rates).toEqual([
      1, 2.5, 1, 1, 6.5, 1,
    ])
    const { rates } = await read(logs.PHYML.replace('HKY85', 'F84'))
    expect(rates).toEqual([1, 3.8, 1, 1, 5.2, 1].map((rate) => expect.closeTo(rate)))
  })

  it('needs to be told the frequencies of a protein model, and only of that', async () => {
    const protein = logs.PHYML.replace(/nucleotides substitution.*/, 'amino acids substitution: LG')
    await expect(read(protein)).rejects.toMatchObject({ code: 'frequency-type-needed' })
    expect(await read(protein, { frequencyType: 'model' })).toMatchObject({ frequencies: { kind: 'model' } })
    expect(await read(logs.RAXML_PROTEIN, { frequencyType: 'empirical' })).toMatchObject(
      warning(/is ignored/),
    )
  })
})

describe('IQ-TREE', () => {
  it('keeps gamma beside +I', async () => {
    expect(await read(logs.IQTREE)).toMatchObject({
      rates: [1.5, 2.25, 1.5, 1, 3.5, 1],
      siteRates: gamma(0.45),
      ...warning(/\+I/),
    })
  })

  it('reads the first row of a partitioned run', async () => {
    const rates = [0.5, 2.25, 1.5, 0.75, 2.25, 1]
    expect(await read(logs.IQTREE_PARTITIONED)).toMatchObject({
      rates,
      siteRates: gamma(0.45),
      ...warning(/2 \(K2P\+R2\) dropped/),
    })
    const second = await read(logs.IQTREE_PARTITIONED.replace(/ +1 +TVM.*/, ''))
    expect(second).toMatchObject({ rates: HKY, siteRates: { weights: [0.75, 0.25], rates: [0.5, 2.5] } })
  })

  it.each([
    ['Mixture model of substitution: LG+C20+G4', 'amino-acid', /\+C20 is dropped/],
    ['Mixture model of substitution: MIX{JC,HKY+F}+G4', 'nucleotide', /no MIX\{JC,HKY\+F\} matrix/],
    ['Model of substitution: UNREST+FO+G4', 'nucleotide', /no UNREST matrix/],
    ['Model of substitution: GY+G4', 'codon', /no GY matrix/],
  ])('says what pplacer lacks of "%s"', async (line, sites, message) => {
    const process = `${line}\nModel of rate heterogeneity: Gamma with 4 categories\nGamma shape alpha: 0.45`
    expect(await read(logs.iqTreeReport(process, sites))).toMatchObject({
      siteRates: gamma(0.45),
      ...warning(message),
    })
  })

  it('asks for the report when given the screen log', () =>
    expect(read('IQ-TREE multicore version 2.2.0 for Linux\n')).rejects.toMatchObject({
      hint: expect.stringMatching(/\.iqtree/),
    }))
})

it('refuses what is no log, or not the log that it was said to be', async () => {
  await expect(read('')).rejects.toThrow(/is empty/)
  await expect(read('seqname,tax_id\n')).rejects.toMatchObject({ code: 'unknown-log' })
  await expect(read(logs.IQTREE, { statsType: 'PhyML' })).rejects.toThrow(/is a log of IQTREE, not of PhyML/)
  expect(await read(logs.RAXML_NG, { statsType: 'RAxML' })).toMatchObject({ rates: HKY })
})

describe.each(Object.entries(logs.ALL_LOGS))('%s', (_, log) => {
  it('reads the same as UTF-16 with CRLF', async () => {
    expect(await read(Buffer.from(`\ufeff${log.replaceAll('\n', '\r\n')}`, 'utf16le'))).toEqual(
      await read(log),
    )
  })

  it('cut at any byte is refused, or warned of, or gives the whole model', async () => {
    const { warnings: usual, ...whole } = await read(log)
    for (let length = 0; length < log.length; length++) {
      const { warnings, ...model } = (await resultOrRefusal(() => read(log.slice(0, length)))) ?? {
        warnings: usual,
        ...whole,
      }
      if (!/ends before the run did/.test(warnings)) expect(model, `cut at ${length}`).toEqual(whole)
    }
  })

  it('damaged gives a model that can be stored, or our own error', async () => {
    await fc.assert(
      fc.asyncProperty(mutationsOf(log, [...'{}+-,/0:', '1e999', 'nan']), async (text) => {
        const model = await resultOrRefusal(() => read(text))
        if (model) expect(parsePhyloModel(formatPhyloModel(model), 'json').datatype).toBeTruthy()
      }),
      { numRuns: 400 },
    )
  })
})
