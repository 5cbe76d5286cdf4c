/** The exchange rates of a reversible nucleotide model, in the order that every program lists them. */
export const RATE_NAMES = ['ac', 'ag', 'at', 'cg', 'ct', 'gt'] as const

export const FREQUENCY_TYPES = ['empirical', 'model'] as const
export type FrequencyType = (typeof FREQUENCY_TYPES)[number]

export interface Frequencies {
  /** Counted in the alignment, part of the matrix, all the same, or fitted or set to `values`. */
  kind: FrequencyType | 'equal' | 'fitted'
  /** In the order ACGT, or ARNDCQEGHILKMFPSTWYV. */
  values?: number[]
}

export type SiteRates =
  | { kind: 'uniform' }
  | { kind: 'gamma'; alpha: number; categories: number; median?: boolean }
  /** FastTree's approximation: each site has a category, counted from 1. Its `-gamma` adds an `alpha`. */
  | { kind: 'cat'; rates: number[]; siteCategories: number[]; alpha?: number }
  | { kind: 'free'; rates: number[]; weights: number[] }

/** One substitution model, whichever program estimated it. */
export interface SubstitutionModel {
  program?: string
  /** `DNA`, `AA`, or another kind that pplacer lacks, such as `codon`. */
  datatype: string
  /** As the program names it: `GTR`, `HKY`, `LG`, `Q.yeast`. */
  matrix: string
  /** By `RATE_NAMES`, for GTR and every model nested in it. */
  rates?: number[]
  frequencies: Frequencies
  /** Absent where the source does not give the parameters. */
  siteRates?: SiteRates
  /** The proportion of invariant sites. */
  invariant?: number
}

/** Digits that are alike mark rates that are tied. The names after `|` have equal frequencies. */
const NESTED_IN_GTR = {
  '000000': 'F81 | JC JC69',
  '010010': 'HKY HKY85 | K80 K2P',
  '010020': 'TN TN93 TRN F84 | TNE TNEF TN93EF TRNEF',
  '012210': 'K81U K81UF K3PU TPM1U TPM1UF | K81 K3P TPM1',
  '010212': 'TPM2U TPM2UF | TPM2',
  '012012': 'TPM3U TPM3UF | TPM3',
  '012230': 'TIM TIM1UF | TIME TIMEF TIM1 TIM1EF',
  '010232': 'TIM2 TIM2UF | TIM2E TIM2EF',
  '012032': 'TIM3 TIM3UF | TIM3E TIM3EF',
  '012314': 'TVM | TVME TVMEF',
  '012345': 'GTR | SYM',
}

export interface NestedModel {
  /** For each of the six rates, which free parameter it takes. */
  ties: number[]
  equalFrequencies: boolean
}

/** How a nucleotide model sits within GTR. Undefined for any other matrix. */
export function nestedInGtr(matrix: string): NestedModel | undefined {
  const describe = (code: string, equalFrequencies: boolean): NestedModel => {
    const classes = [...new Set(code)]
    return { ties: [...code].map((digit) => classes.indexOf(digit)), equalFrequencies }
  }
  const spelledOut = /^(?:DNA)?(\d{6})$/.exec(matrix)
  if (spelledOut) return describe(spelledOut[1]!, false)
  for (const [code, names] of Object.entries(NESTED_IN_GTR)) {
    const words = names.split(' ')
    const at = matrix === '|' ? -1 : words.indexOf(matrix.toUpperCase())
    if (at >= 0) return describe(code, at > words.indexOf('|'))
  }
  return undefined
}

/** For a source that gives only the matrix's name. */
export function datatypeOf(matrix: string): string {
  if (nestedInGtr(matrix) || /^(UNREST|STRSYM|(RY|WS|MK)?\d+\.\d+[a-z]?)$/i.test(matrix)) return 'DNA'
  if (/^(BIN|JC2|GTR2)$/i.test(matrix)) return 'binary'
  if (/^(MULTI|MK$|ORDERED|GT\d|GTGTR|GTJC|GTHKY)/i.test(matrix)) return 'multistate'
  return /^(GY|MG|ECM|KOSI|SCHN)/i.test(matrix) ? 'codon' : 'AA'
}

/** The first parameter that no model can have, in words. */
export function impossibleParameter(model: SubstitutionModel): string | undefined {
  const { rates, frequencies, siteRates, invariant = 0 } = model
  const areRates = (values: number[]): boolean =>
    values.every((value) => value >= 0 && value < Infinity) && values.some((value) => value > 0)
  const areShares = (values: number[]): boolean =>
    areRates(values) && Math.abs(values.reduce((sum, value) => sum + value) - 1) < 0.02
  const states = { DNA: 4, AA: 20 }[model.datatype]

  if (rates && !(rates.length === 6 && areRates(rates)))
    return `the substitution rates are ${rates.join(' ')}`
  const { values } = frequencies
  if (values && !(areShares(values) && values.length === (states ?? values.length))) {
    return `the frequencies are ${values.join(' ')}`
  }
  if (!(invariant >= 0 && invariant < 1)) return `the proportion of invariant sites is ${invariant}`
  if (siteRates?.kind === 'gamma') {
    const { alpha, categories } = siteRates
    if (!areRates([alpha])) return `alpha is ${alpha}`
    if (!Number.isSafeInteger(categories) || categories < 1) return `gamma has ${categories} categories`
  } else if (siteRates && siteRates.kind !== 'uniform') {
    const count = siteRates.rates.length
    if (!areRates(siteRates.rates)) return `the rates of the categories are ${siteRates.rates.join(' ')}`
    if (siteRates.kind === 'free') {
      const { weights } = siteRates
      return weights.length === count && areRates(weights)
        ? undefined
        : `the weights are ${weights.join(' ')}`
    }
    if (!areRates([siteRates.alpha ?? 1])) return `alpha is ${siteRates.alpha}`
    const site = siteRates.siteCategories.findIndex((at) => !Number.isInteger(at) || at < 1 || at > count)
    if (site >= 0) return `site ${site + 1} has category ${siteRates.siteCategories[site]}, of ${count}`
  }
  return undefined
}
