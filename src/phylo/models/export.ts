import { RefpkgError } from '../../io/errors.js'
import { silent, type Reporter, type Reporting } from '../../io/reporter.js'
import { nestedInGtr, RATE_NAMES, type SiteRates, type SubstitutionModel } from './model.js'
import { formatPhyloModel } from './phylo-model.js'
import { REFIT, warnOfPplacerLimits } from './pplacer.js'

export const MODEL_FORMATS = ['json', 'raxml-ng', 'raxml-info'] as const
export type ModelFormat = (typeof MODEL_FORMATS)[number]

export interface ExportOptions extends Reporting {
  /** Where the model came from, for messages. */
  file?: string
}

const RAXML_CATEGORIES = 4

/** A model as the text that pplacer (`json`), EPA-ng (`raxml-ng`) or SEPP (`raxml-info`) reads. */
export function exportModel(
  model: SubstitutionModel,
  format: ModelFormat,
  options: ExportOptions = {},
): string {
  const { reporter = silent, file = 'the model' } = options
  if (format === 'json') {
    warnOfPplacerLimits(model, file, reporter)
    return formatPhyloModel(model)
  }
  const refuse = (what: string): never => {
    throw new RefpkgError('unexportable-model', `${format} cannot express ${what}`, { file, hint: REFIT })
  }
  const { datatype, matrix, rates } = model
  if (datatype !== 'DNA' && datatype !== 'AA') refuse(`a ${datatype} model`)
  const needsRates = datatype === 'DNA' || /^(PROT)?GTR|^NONREV|^MIX\{/i.test(matrix)
  if (needsRates && !rates) refuse(nestedInGtr(matrix) ? `${matrix} without its rates` : matrix)
  const known = model.siteRates ?? refuse('a model whose rates across sites are unknown')
  const usable = { ...model, siteRates: known.kind === 'cat' ? gammaForCat(known, file, reporter) : known }
  return format === 'raxml-ng' ? modelString(usable) : raxmlInfo(usable, refuse, file, reporter)
}

/** Only pplacer's own model file can hold a rate for each site. */
function gammaForCat(cat: SiteRates & { kind: 'cat' }, file: string, reporter: Reporter): SiteRates {
  const gamma = (alpha: number): SiteRates => ({ kind: 'gamma', alpha, categories: RAXML_CATEGORIES })
  if (cat.alpha !== undefined) {
    reporter.note("Price-CAT is written as gamma, with the alpha that FastTree's -gamma fitted", { file })
    return gamma(cat.alpha)
  }
  if (new Set(cat.siteCategories).size < 2) return { kind: 'uniform' }
  const bySite = cat.siteCategories.map((category) => cat.rates[category - 1]!)
  const meanOf = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length
  const mean = meanOf(bySite)
  const alpha = Number((1 / meanOf(bySite.map((rate) => (rate / mean - 1) ** 2))).toPrecision(3))
  if (!Number.isFinite(alpha)) return { kind: 'uniform' }
  const advice = 'For a fitted alpha, run FastTree with -gamma or use `raxml-ng --evaluate`'
  reporter.warn(`Price-CAT is approximated by a gamma of the same variance, alpha ${alpha}. ${advice}`, {
    file,
  })
  return gamma(alpha)
}

/** Six decimals, as RAxML prints them, unless that would lose digits. */
function decimal(value: number): string {
  return Number(value.toFixed(6)) === value ? value.toFixed(6) : String(value)
}

function modelString({ matrix, rates, frequencies, invariant, siteRates }: SubstitutionModel): string {
  const braced = (values: number[]): string => `{${values.map(decimal).join('/')}}`
  const terms = [rates ? `GTR${braced(rates)}` : matrix]
  const { kind, values } = frequencies
  if (kind === 'equal') terms.push('FE')
  // RAxML-NG refuses a frequency of zero, which rounding in a log can produce.
  else if (kind !== 'model') terms.push(values?.every(Boolean) ? `FU${braced(values)}` : 'FC')
  if (invariant) terms.push(`IU${braced([invariant])}`)
  if (siteRates?.kind === 'gamma') {
    terms.push(`G${siteRates.categories}${siteRates.median ? 'a' : 'm'}${braced([siteRates.alpha])}`)
  } else if (siteRates?.kind === 'free') {
    terms.push(`R${siteRates.rates.length}${braced(siteRates.rates)}${braced(siteRates.weights)}`)
  }
  return `${terms.join('+')}\n`
}

/** The layout of a RAxML 7 search, which is the one that SEPP's own scripts convert to for pplacer. */
function raxmlInfo(
  model: SubstitutionModel,
  refuse: (what: string) => never,
  file: string,
  reporter: Reporter,
): string {
  const { datatype, matrix, rates, frequencies, siteRates } = model
  if (siteRates?.kind !== 'gamma')
    return refuse(siteRates?.kind === 'free' ? 'FreeRate' : 'a model without gamma')
  warnOfPplacerLimits(model, file, reporter)
  if (siteRates.categories !== RAXML_CATEGORIES) {
    reporter.warn(`a RAxML info file implies 4 gamma categories, not ${siteRates.categories}`, { file })
  }
  const isFixed = frequencies.kind === 'model'
  const numbers = (values: number[]): string => values.map((value) => `${decimal(value)} `).join('')
  const rateList = rates ? `rates[0] ${RATE_NAMES.join(' ')}: ${numbers(rates)}` : ''
  // QIIME 2 looks for the version, the base frequencies and the likelihood, but reads none of them.
  return `This is RAxML version 7.2.7 in layout only: refpkg wrote this file, and it records no search.

Partition: 0
DataType: ${datatype}
Substitution Matrix: ${rates ? 'GTR' : matrix.toUpperCase()}
${isFixed ? 'Fixed' : 'Empirical'} Base Frequencies:

Base frequencies: ${frequencies.values ? numbers(frequencies.values) : 'not recorded'}

Inference[0]: Time 0 GAMMA-based likelihood -0, best rearrangement setting 0
alpha[0]: ${numbers([siteRates.alpha])}${rateList}

Final GAMMA  likelihood: -0
`
}
