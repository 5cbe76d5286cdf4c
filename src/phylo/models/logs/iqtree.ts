import { nestedInGtr, type Frequencies, type SiteRates, type SubstitutionModel } from '../model.js'
import type { Log, LogFormat } from './log.js'
import { parseModelString } from './model-string.js'

const DATATYPES = new Map([
  ['nucleotide', 'DNA'],
  ['amino-acid', 'AA'],
])
const FREQUENCY_KINDS = new Map<string, Frequencies['kind']>([
  ['empirical', 'empirical'],
  ['model', 'model'],
  ['equal', 'equal'],
])
const NEXT_HEADING = /^(?!SUBSTITUTION)[A-Z].*\n-{4,}[ \t]*$/

/** The `.iqtree` report of IQ-TREE 1, 2 and 3. */
export const iqTree: LogFormat = {
  signature: /^IQ-TREE .*\d+\.\d+/,

  read(whole: Log): SubstitutionModel {
    const hint = 'Give the .iqtree report of a run that finished, and not its .log file.'
    const rest = whole.sections(/^SUBSTITUTION PROCESS/)[0] ?? whole.lacks('"SUBSTITUTION PROCESS"', hint)
    if (!rest.has(NEXT_HEADING)) whole.lacks('end to its "SUBSTITUTION PROCESS"', hint)
    const section = rest.before(NEXT_HEADING)
    const program = `IQ-TREE ${whole.field(/^IQ-TREE .*?(\d+\.\d\S*)/) ?? ''}`.trim()
    const text = section.field(/^(?:Mixture m|M)odel of substitution: *(\S+)/)
    if (text === undefined) return { program, ...firstPartition(section) }

    const named = parseModelString(text, section)
    const sites = whole.field(/^Input data: .* (\S+) sites/)
    const datatype = sites === undefined ? named.datatype : (DATATYPES.get(sites) ?? sites)
    const hasRates = datatype === 'DNA' && nestedInGtr(named.matrix) && !section.has(/^Mixture model/)
    return {
      program,
      datatype,
      matrix: named.matrix,
      rates: hasRates
        ? (section.numbers(/^ +[ACG]-[CGT]: *(\S+)/) ?? named.rates ?? section.lacks('substitution rates'))
        : undefined,
      frequencies: frequencies(section) ?? named.frequencies,
      siteRates: siteRates(section),
      invariant: section.number(/^Proportion of invariable sites: *(\S+)/),
    }
  },
}

/** A partitioned run has a table whose last column is each model with its parameters. */
function firstPartition(section: Log): SubstitutionModel {
  const table = section.sections(/^ *ID +Model .*Parameters/)[0] ?? section.lacks('model of substitution')
  const rows = table.sections(/^ *\d+ +\S+ +\S/)
  const row = table.firstOf('partitions', rows, (one) =>
    one.field(/^ *(\d+ +\S+)/)!.replace(/ +(.*)/, ' ($1)'),
  )
  return parseModelString(row.field(/(\S+) *$/)!, row)
}

function frequencies(section: Log): Frequencies | undefined {
  const said = section.field(/^State frequencies: *\((\w+)/)
  if (said === undefined) return undefined
  return { kind: FREQUENCY_KINDS.get(said) ?? 'fitted', values: section.numbers(/\bpi\(\w+\) = (\S+)/) }
}

function siteRates(section: Log): SiteRates | undefined {
  const said = section.field(/^Model of rate heterogeneity: *(.*)/) ?? section.lacks('rate heterogeneity')
  if (said === 'Uniform' || said === 'Invar') return { kind: 'uniform' }
  if (said.includes('FreeRate')) {
    return {
      kind: 'free',
      rates: section.numbers(/\([\d.e-]+,([\d.e+-]+)\)/) ?? section.lacks('FreeRate categories'),
      weights: section.numbers(/\(([\d.e-]+),[\d.e+-]+\)/)!,
    }
  }
  if (!said.includes('Gamma')) {
    section.warn(`its rate heterogeneity, "${said}", is dropped, as pplacer has nothing like it`)
    return undefined
  }
  return {
    kind: 'gamma',
    alpha: section.number(/^Gamma shape alpha: *(\S+)/) ?? section.lacks('gamma shape (alpha)'),
    categories: section.number(/Gamma with (\d+) categories/) ?? section.lacks('number of categories'),
    ...(section.has(/computed as MEDIAN/) && { median: true }),
  }
}
