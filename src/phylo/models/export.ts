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
  const siteRates = withoutCat(model.siteRates ?? refuse('a model whose rates across sites are unknown'))
  if (siteRates?.kind === 'gamma' && model.siteRates?.kind === 'cat') {
    reporter.note(`${format} has no Price-CAT, so the alpha of FastTree's -gamma is used`, { file })
  }
  const usable = {
    ...model,
    siteRates: siteRates ?? refuse('Price-CAT, and FastTree was run without -gamma'),
  }
  return format === 'raxml-ng' ? modelString(usable) : raxmlInfo(usable, refuse, file, reporter)
}

function withoutCat(siteRates: SiteRates): SiteRates | undefined {
  if (siteRates.kind !== 'cat') return siteRates
  const { rates, alpha } = siteRates
  if (rates.length === 1) return { kind: 'uniform' }
  return alpha === undefined ? undefined : { kind: 'gamma', alpha, categories: RAXML_CATEGORIES }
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
  if (siteRates?.kind !== 'gamma') return refuse(`${siteRates?.kind} rates across sites`)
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
