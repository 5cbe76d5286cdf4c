import { RATE_NAMES, type SiteRates, type SubstitutionModel } from '../model.js'
import type { Log, LogFormat } from './log.js'

const MATRICES = new Map([
  ['Generalized Time-Reversible', 'GTR'],
  ['Jukes-Cantor', 'JC'],
  // FastTree's own spelling of Thornton.
  ['Jones-Taylor-Thorton', 'JTT'],
  ['Jones-Taylor-Thornton', 'JTT'],
  ['Whelan-And-Goldman', 'WAG'],
  ['Le-Gascuel 2008', 'LG'],
])

const USE_LOG = 'Give the file that `FastTree -log FILE` writes, from a run that finished.'

/** The file of `FastTree -log`, or of VeryFastTree's. */
export const fastTree: LogFormat = {
  signature: /^(Very)?FastTree Version /,

  read(whole: Log): SubstitutionModel {
    const log = whole.finishedBy(/^(TreeCompleted|Total time:)/)
    const stated =
      log.field(/^ML Model: *([^,\n]+)/) ?? log.lacks('likelihood model', 'Run FastTree without -noml.')
    const matrix = MATRICES.get(stated) ?? stated
    const runs = log.sections(/^Read \d+ sequences/)
    const run = runs.length > 1 ? log.firstOf('data sets', runs, (one) => `#${runs.indexOf(one) + 1}`) : log
    const common = {
      program: log.field(/^(\w*FastTree Version \S+)/),
      matrix,
      siteRates: siteRates(log, run),
    }
    if (matrix === 'JC') {
      // taxit refuses every log without GTR rates. We supply them, but not to a log that lines were cut from.
      if (!log.has(/^(NJ|M[EL]_\w+)\s+\(/)) log.lacks('GTR rates, and its trees have been cut out', USE_LOG)
      return { ...common, datatype: 'DNA', rates: RATE_NAMES.map(() => 1), frequencies: { kind: 'equal' } }
    }
    if (matrix !== 'GTR') return { ...common, datatype: 'AA', frequencies: { kind: 'model' } }
    // What -gtrrates and -gtrfreq set is in the header, and what was estimated comes later.
    const setRates = log.numbers(/^GTR rates\(ac ag at cg ct gt\)(.*)/)
    const setFrequencies = log.numbers(/^GTR frequencies\(A C G T\)(.*)/)
    return {
      ...common,
      datatype: 'DNA',
      rates: lastNumbers(run, /^GTRRates\s(.*)/) ?? setRates ?? log.lacks('GTR rates', USE_LOG),
      frequencies: setFrequencies
        ? { kind: 'fitted', values: setFrequencies }
        : { kind: 'empirical', values: lastNumbers(run, /^GTRFreq\s(.*)/) },
    }
  },
}

function lastNumbers(log: Log, pattern: RegExp): number[] | undefined {
  return log.sections(pattern).at(-1)?.numbers(pattern)
}

function siteRates(log: Log, run: Log): SiteRates {
  const rates = lastNumbers(run, /^Rates (.*)/)
  const siteCategories = lastNumbers(run, /^SiteCategories (.*)/)
  if (!rates || !siteCategories) {
    return log.has(/No rate variation across sites/) ? { kind: 'uniform' } : log.lacks('site rates', USE_LOG)
  }
  const expectCount = (field: RegExp, found: number, stated: number | undefined, what: string): void => {
    if (stated === undefined || found === stated) return
    run.sections(field).at(-1)!.fail(`lists ${found} ${what}, where the log announces ${stated}`, USE_LOG)
  }
  expectCount(/^Rates /, rates.length, lastNumbers(run, /^NCategories\s*(\d+)/)?.[0], 'rates')
  expectCount(/^SiteCategories /, siteCategories.length, run.number(/^Read .* (\d+) positions/), 'sites')
  return { kind: 'cat', rates, siteCategories, alpha: run.number(/^Gamma\d+LogLk\s.*\sAlpha\s+(\S+)/) }
}
