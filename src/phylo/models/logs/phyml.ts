import { nestedInGtr, type SiteRates, type SubstitutionModel } from '../model.js'
import type { Log, LogContext, LogFormat } from './log.js'

/** The `_phyml_stats.txt` file. */
export const phyml: LogFormat = {
  signature: /^[ \t]*(--- +PhyML |\. Model of (nucleotides|amino acids) substitution)/i,

  read(whole: Log, context: LogContext): SubstitutionModel {
    const runs = whole.finishedBy(/^\. Time used/).sections(/^\. Model of .* substitution/)
    const log = whole.firstOf('data sets', runs, (run) => `#${runs.indexOf(run) + 1}`)
    const matrix = log.field(/^\. Model of .* substitution *:[ \t]*(\S+)/) ?? log.lacks('substitution model')
    // The fields that a model may lack come last, so their absence means nothing in a cut file.
    if (!log.has(/^\. (Time used|Run ID)/)) log.lacks('end to its list of parameters')
    const common = {
      program: ['PhyML', whole.field(/--- +PhyML +(\S+)/i)].join(' ').trim(),
      matrix,
      siteRates: siteRates(log),
      invariant: log.number(/^\. Proportion of invariant *:\s*(\S+)/),
    }
    if (log.has(/^\. Model of amino acid/)) {
      return { ...common, datatype: 'AA', frequencies: { kind: context.frequencyType() } }
    }
    const values = log.numbers(/^ *- f\([ACGT]\) *= *(\S+)/)
    const kind = nestedInGtr(matrix)?.equalFrequencies ? 'equal' : 'empirical'
    return { ...common, datatype: 'DNA', rates: rates(log, matrix, values), frequencies: { kind, values } }
  },
}

function rates(log: Log, matrix: string, frequencies?: number[]): number[] {
  const transitions = (purine: number, pyrimidine = purine): number[] => [1, purine, 1, 1, pyrimidine, 1]
  const ratio = (suffix = ''): number =>
    log.number(new RegExp(`^\\. Transition/transversion ratio${suffix} *:\\s*(\\S+)`)) ??
    log.lacks('transition/transversion ratio')
  switch (matrix) {
    case 'JC69':
    case 'F81':
      return transitions(1)
    case 'K2P':
    case 'K80':
    case 'HKY':
    case 'HKY85':
      return transitions(ratio())
    case 'TN93':
      return transitions(ratio(' for purines'), ratio(' for pyrimidines'))
    case 'F84': {
      // The ratio is the mean of 1 + K/purines and 1 + K/pyrimidines.
      const [a = 0, c = 0, g = 0, t = 0] = frequencies ?? log.lacks('nucleotide frequencies')
      const excess = 2 * (ratio() - 1)
      return transitions(1 + excess * (c + t), 1 + excess * (a + g))
    }
    default:
      return log.numbers(/^ *[ACG] <-> [CGT] +(\S+)/) ?? log.lacks('substitution rates')
  }
}

function siteRates(log: Log): SiteRates {
  if (log.has(/^\. FreeRate \w+ *:\s*Yes/)) {
    return {
      kind: 'free',
      rates: log.numbers(/Relative rate in class \d+ *:\s*(\S+)/) ?? log.lacks('FreeRate classes'),
      weights: log.numbers(/\[(?:freq|prop)= *([^\]\s]+)\]/) ?? log.lacks('FreeRate weights'),
    }
  }
  if (!log.has(/^\. Discrete gamma model *:\s*Yes/)) {
    if (log.has(/Gamma shape parameter/)) log.lacks('"Discrete gamma model" line')
    return { kind: 'uniform' }
  }
  return {
    kind: 'gamma',
    alpha: log.number(/Gamma shape parameter *:\s*(\S+)/) ?? log.lacks('gamma shape (alpha)'),
    categories:
      log.number(/Number of (?:categories|classes) *:\s*(\S+)/) ?? log.lacks('number of categories'),
  }
}
