import type { Frequencies, SiteRates, SubstitutionModel } from '../model.js'
import type { Log, LogContext, LogFormat } from './log.js'

const GAMMA_CATEGORIES = 4
const CLOSING = /^(Overall execution time|Final tree written to|Execution Log File written to)/i
const COUNTED_FREQUENCIES = /^Base frequencies: +(\d.*)/
const REFIT = 'Estimate the model on the tree with `raxmlHPC -f e -t TREE` and a GAMMA model.'

interface Estimates {
  alpha?: number
  invariant?: number
  rates?: number[]
  frequencies?: number[]
}

/** The RAxML_info file of RAxML 7 and 8. */
export const raxml: LogFormat = {
  signature: /^(This is|You are using) RAxML version /,

  read(whole: Log, context: LogContext): SubstitutionModel {
    // A file written by hand for SEPP has no command line, and no closing line either.
    const log = whole.has(/^RAxML was called as follows/) ? whole.finishedBy(CLOSING) : whole
    const partitions = log.sections(/^DataType:/)
    const partition = log.firstOf('partitions', [...partitions.keys()], (at) => `partition ${at}`)
    const header = partitions[partition]!
    const datatype = header.field(/^DataType: *(\S+)/) ?? log.lacks('data type')
    const chosen = log.fields(/Partition: 0 best-scoring AA model: (.*)/).at(-1)
    const stated = header.field(/^Substitution Matrix: *(\S+)/) ?? log.lacks('substitution matrix')
    const matrix = stated === 'AUTO' ? (chosen?.split(' ')[0] ?? log.lacks('choice for AUTO')) : stated

    const estimates = finalEstimates(log) ?? searchEstimates(log)
    if (log.has(/^Correcting likelihood for ascertainment bias/)) {
      log.warn('the correction for ascertainment bias is dropped, as pplacer has nothing like it')
    }
    const kind = frequencyKind(header, chosen) ?? (datatype === 'AA' ? context.frequencyType() : 'empirical')
    const counted = log.sections(COUNTED_FREQUENCIES)[0]?.numbers(COUNTED_FREQUENCIES)
    return {
      program: log.field(/(RAxML version \S+)/),
      datatype,
      matrix,
      rates: datatype === 'DNA' ? (estimates.rates ?? log.lacks('substitution rates', REFIT)) : undefined,
      frequencies: { kind, values: estimates.frequencies ?? (kind === 'empirical' ? counted : undefined) },
      siteRates: siteRates(log, estimates.alpha),
      invariant: estimates.invariant,
    }
  },
}

/** The table that `-f e` and `-f a` end with. */
function finalEstimates(log: Log): Estimates | undefined {
  const table = log
    .sections(/^Model Parameters of Partition /)
    .findLast((section) => section.has(/^Model Parameters of Partition 0\b/))
  return (
    table && {
      alpha: table.number(/^alpha: *(\S+)/),
      invariant: table.number(/^invar: *(\S+)/),
      rates: table.numbers(/^rate \S+ <-> \S+: *(\S+)/),
      frequencies: table.numbers(/^freq pi\(\S+\): *(\S+)/),
    }
  )
}

/** The line that each search ends with. Of several searches, that of the one whose tree was kept. */
function searchEstimates(log: Log): Estimates {
  const searches = log.sections(/^Inference\[\d+\]: /)
  const kept = log.field(/^Starting final .* on tree (\d+)/)
  const score = (search: Log): number => search.number(/likelihood:? (-[\d.]+)/) ?? -Infinity
  const best =
    searches.find((search) => search.text.startsWith(`Inference[${kept}]`)) ??
    searches.toSorted((a, b) => score(b) - score(a))[0] ??
    log.before(/^Bootstrap\[/)
  const line = best.sections(/alpha\[0\]:/)[0]?.before(/alpha\[1\]:|\n/)
  return {
    alpha: line?.number(/alpha\[0\]: *(\S+)/),
    invariant: line?.number(/invar\[0\]:? *(\S+)/),
    rates: line?.numbers(/rates\[0\] ac ag at cg ct gt:((?: +\S+){1,6})/),
    frequencies: line?.numbers(/freqs\[0\]:((?: +[\d.]+)+)/),
  }
}

function frequencyKind(header: Log, chosen = ''): Frequencies['kind'] | undefined {
  const said =
    /with (\w+) base frequencies/.exec(chosen)?.[1] ??
    header.field(/^Base frequencies: (empirical|fixed|ML estimate)/) ??
    header.field(/^(?:Using )?(empirical|fixed|ML estimate of) base frequencies/i)
  if (said === undefined) return undefined
  return /^empirical/i.test(said) ? 'empirical' : /^fixed/i.test(said) ? 'model' : 'fitted'
}

function siteRates(log: Log, alpha: number | undefined): SiteRates {
  const command = log.field(/^RAxML was called as follows:\s+(.*)/)?.split(/\s+/) ?? []
  if (command.includes('-V')) return { kind: 'uniform' }
  if (alpha === undefined) return log.lacks('gamma shape (alpha)', `If the run finished: ${REFIT}`)
  if (alpha === 1 && log.has(/per site rate categories|CAT-based/)) {
    log.warn(`the run used CAT, so alpha is RAxML's starting value of 1 and not an estimate. ${REFIT}`)
  }
  return {
    kind: 'gamma',
    alpha,
    categories: GAMMA_CATEGORIES,
    ...(command.includes('-u') && { median: true }),
  }
}
