import { quoted } from '../../../io/wording.js'
import { datatypeOf, nestedInGtr, type Frequencies, type SubstitutionModel } from '../model.js'
import type { Log } from './log.js'

const DEFAULT_CATEGORIES = 4
const FREQUENCY_KINDS = new Map<string, Frequencies['kind']>([
  ['F', 'empirical'],
  ['FC', 'empirical'],
  ['FE', 'equal'],
  ['FQ', 'equal'],
  ['FO', 'fitted'],
  ['FU', 'fitted'],
])

interface Term {
  name: string
  /** What each pair of braces holds. */
  groups: string[]
}

/**
 * Reads the notation that RAxML-NG and IQ-TREE share, such as `HKY{1/5.9}+FC+G4m{0.73}`.
 * A parameter that the string does not give is left absent.
 */
export function parseModelString(text: string, log: Log): SubstitutionModel {
  const [head, ...terms] = splitTerms(text)
  if (!head?.name) return log.fail(`${quoted(text)} is not a model`)
  const values = (group?: string): number[] | undefined =>
    group?.split(/[/,]/).map((word) => log.toNumber(word.trim()))

  const isMixture = /^MIX$/i.test(head.name)
  const matrix = isMixture ? `${head.name}{${head.groups.join()}}` : head.name
  const datatype = datatypeOf(isMixture ? (/[\w.]+/.exec(head.groups.join())?.[0] ?? '') : matrix)
  const nested = nestedInGtr(matrix)
  const model: SubstitutionModel = {
    datatype,
    matrix,
    rates: nested && expandRates(nested.ties, values(head.groups[0]), log),
    frequencies: { kind: nested?.equalFrequencies ? 'equal' : datatype === 'AA' ? 'model' : 'empirical' },
    siteRates: { kind: 'uniform' },
  }

  for (const { name, groups } of terms) {
    const kind = FREQUENCY_KINDS.get(name)
    const [, letter, count, average] = /^([GR])(\d*)([ma]?)$/.exec(name === 'GA' ? 'Ga' : name) ?? []
    if (kind) {
      model.frequencies = { kind, values: values(groups[0]) }
    } else if (/^I[OCU]?$/.test(name)) {
      model.invariant = values(groups[0])?.[0]
    } else if (letter === 'G') {
      const alpha = values(groups[0])?.[0]
      const shape = {
        categories: Number(count || DEFAULT_CATEGORIES),
        ...(average === 'a' && { median: true }),
      }
      model.siteRates = alpha === undefined ? undefined : { kind: 'gamma', alpha, ...shape }
    } else if (letter === 'R') {
      model.siteRates = freeRates(values(groups[0]), values(groups[1]))
    } else if (!/^BU?$/.test(name)) {
      // +B scales one partition's branches against the others', so one model has no use for it.
      log.warn(`+${name} is dropped from ${matrix}, as pplacer has nothing like it`)
    }
  }
  return model
}

function splitTerms(text: string): Term[] {
  const terms: Term[] = [{ name: '', groups: [] }]
  let depth = 0
  for (const character of text) {
    const term = terms.at(-1)!
    if (character === '}') depth--
    if (depth > 0) term.groups[term.groups.length - 1] += character
    else if (character === '{') term.groups.push('')
    else if (character === '+' || character === '*') terms.push({ name: '', groups: [] })
    else if (character !== '}') term.name += character
    if (character === '{') depth++
  }
  return depth === 0 ? terms : []
}

/** RAxML-NG lists every free rate. IQ-TREE leaves out the one that G-T takes, which is 1. */
function expandRates(ties: number[], given: number[] | undefined, log: Log): number[] | undefined {
  const count = Math.max(...ties) + 1
  if (!given) return count === 1 ? ties.map(() => 1) : undefined
  if (given.length === ties.length) return given
  const free = given.length === count - 1 ? given.toSpliced(ties.at(-1)!, 0, 1) : given
  if (free.length !== count) log.fail(`the model has ${count} free rates, but ${given.length} are given`)
  return ties.map((tie) => free[tie]!)
}

/** RAxML-NG writes `{rates}{weights}`, and IQ-TREE `{weight,rate,weight,rate}`. */
function freeRates(first?: number[], second?: number[]): SubstitutionModel['siteRates'] {
  if (!first) return undefined
  if (second) return { kind: 'free', rates: first, weights: second }
  const every = (parity: number): number[] => first.filter((_, at) => at % 2 === parity)
  return { kind: 'free', rates: every(1), weights: every(0) }
}
