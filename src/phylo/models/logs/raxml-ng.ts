import { nestedInGtr, type Frequencies, type SiteRates, type SubstitutionModel } from '../model.js'
import type { Log, LogContext, LogFormat } from './log.js'
import { parseModelString } from './model-string.js'

const FREQUENCY_KINDS = new Map<string | undefined, Frequencies['kind']>([
  ['empirical', 'empirical'],
  ['model', 'model'],
  ['equal', 'equal'],
])

/** The `.raxml.log` file. */
export const raxmlNg: LogFormat = {
  signature: /^RAxML-NG (v\. |was called)/,

  async read(whole: Log, context: LogContext): Promise<SubstitutionModel> {
    // A run that resumes from a checkpoint appends to the log.
    const log = (whole.sections(/^RAxML-NG v\. /).at(-1) ?? whole).finishedBy(
      /^(Elapsed time|Final LogLikelihood):/,
    )
    const program = ['RAxML-NG', log.field(/^RAxML-NG v\. (\S+)/)].join(' ').trim()
    const parameters = log.sections(/^Optimized model parameters:/).at(-1)
    if (parameters?.has(/^ +Rate heterogeneity:/)) return { program, ...fromParameters(log, parameters) }

    const best = await context.bestModel()
    if (best) return { program, ...fromBestModel(best, log) }
    const hint = 'Keep the .raxml.bestModel file of the run beside the log, or give it in place of the log.'
    if (!log.has(/^Final LogLikelihood:/)) log.lacks('optimized model parameters', hint)
    log.warn(`gives no model parameters. ${hint}`)
    return { program, ...parseModelString(firstModelString(log), log) }
  },
}

/** The `.raxml.bestModel` file: a line such as `LG+G4m{1.7}, name = 1-113` for each partition. */
export const bestModel: LogFormat = {
  signature: /^[\w.-]+(\{[^\s{}]*\})?(\+[^\s,]+)?, *[^\s=]+ *= *\d[\d\s,\\/-]*$/,
  read: (log) => ({ program: 'RAxML-NG', ...fromBestModel(log) }),
}

/** The `Model:` line is only where automatic selection started from, so its choice comes first. */
function modelStrings(log: Log): string[] {
  const chosen = log.sections(/^Best model\(s\):/).at(-1)
  return chosen?.fields(/^Partition #\d+: (\S+)/) ?? log.fields(/^Model: (\S+)/)
}

function firstModelString(log: Log): string {
  const names = log.fields(/^Partition \d+: (.*)/)
  const strings = modelStrings(log)
  return strings[
    log.firstOf('partitions', [...strings.keys()], (at) => `${names[at] ?? at} (${strings[at]})`)
  ]!
}

function fromParameters(log: Log, parameters: Log): SubstitutionModel {
  const named = parseModelString(firstModelString(log).replace(/\{.*?\}/g, ''), log)
  const part = parameters.sections(/^ +Partition \d+:/)[0] ?? parameters
  // A mixture such as LG4X has a set for each of its matrices, on lines of their own.
  const values = part.numbers(/^ +Base frequencies \(.*?\): *(\d.*)/)
  const kind = FREQUENCY_KINDS.get(part.field(/^ +Base frequencies \((.*?)\)/)) ?? 'fitted'
  const isNested = nestedInGtr(named.matrix) !== undefined
  if (!part.has(/^ +Substitution rates/)) log.lacks('substitution rates')
  return {
    ...named,
    rates: isNested ? part.numbers(/^ +Substitution rates \(.*?\):(.*)/) : undefined,
    frequencies: isNested && kind === 'model' ? named.frequencies : { kind, values },
    siteRates: siteRates(part),
    invariant: part.number(/^ +P-inv \(.*?\): *(\S+)/),
  }
}

function siteRates(part: Log): SiteRates {
  const kind = part.field(/^ +Rate heterogeneity: *(\w+)/)
  if (kind === 'NONE') return { kind: 'uniform' }
  if (kind === 'FREE') {
    const [weights = [], rates = []] = [/\(([\d.]+),[\d.]+\)/, /\([\d.]+,([\d.]+)\)/].map((pair) =>
      part.before(/^ +Base frequencies/).numbers(pair),
    )
    return { kind: 'free', rates, weights }
  }
  return {
    kind: 'gamma',
    alpha: part.number(/ alpha: *(\S+)/) ?? part.lacks('gamma shape (alpha)'),
    categories: part.number(/GAMMA \((\d+) cats/) ?? part.lacks('number of gamma categories'),
    ...(part.has(/cats, median/) && { median: true }),
  }
}

function fromBestModel(best: Log, log?: Log): SubstitutionModel {
  const partitions = best.sections(/^\S/).map((line) => ({
    line,
    text: line.field(/^([^\s,]+), *[^\s=]+ *= *\d/) ?? line.fail('is not "MODEL, name = sites"'),
    name: line.field(/, *([^\s=]+)/)!,
  }))
  const matrixOf = (text: string): string => text.replace(/[{+].*/, '').toUpperCase()
  const matrices = partitions.map(({ text }) => matrixOf(text)).join(', ')
  const logged = log ? modelStrings(log).map(matrixOf).join(', ') : matrices
  if (logged !== matrices) {
    best.fail(`has ${matrices}, but ${log!.file} has ${logged || 'no model'}`, 'Give the files of one run.')
  }
  const { line, text } = best.firstOf('partitions', partitions, (p) => `${p.name} (${matrixOf(p.text)})`)
  return parseModelString(text, line)
}
