import { parseJson } from '../../io/json.js'
import type { Reporter } from '../../io/reporter.js'
import type { Alphabet } from '../alignments/alignment.js'
import { RATE_NAMES, type SubstitutionModel } from './model.js'
import { DERIVE_AGAIN, formatPhyloModel, schemaViolations, type PhyloModel } from './phylo-model.js'

/** A reason why pplacer would refuse a phylo_model. */
export interface ModelFault {
  /** `malformed` and `number-spelling` are faults of the file; `unsupported` is one of the model. */
  kind: 'malformed' | 'number-spelling' | 'unsupported' | 'alignment-mismatch'
  message: string
  hint: string
}

/** What is known of the alignment that the model goes with. */
export interface AlignmentShape {
  width?: number
  alphabet?: Alphabet
}

const ALPHABETS = new Map<string, Alphabet>([
  ['GTR', 'nucleotide'],
  ['LG', 'protein'],
  ['WAG', 'protein'],
  ['JTT', 'protein'],
])
export const REFIT =
  'Estimate a model that pplacer has on the same tree, as with `raxml-ng --evaluate --model GTR+G` (or LG+G), then `refpkg update PKG tree_stats=LOG`.'
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|(-?\d[\d.eE+-]*)/g

/** Exactly what pplacer cannot use in the text of a phylo_model. Throws `bad-model` if it is not JSON. */
export function phyloModelFaults(text: string, file: string, alignment: AlignmentShape = {}): ModelFault[] {
  const parsed = parseJson(text, file, 'bad-model')
  const faults = (kind: ModelFault['kind'], hint: string, messages: Iterable<string>): ModelFault[] =>
    Array.from(messages, (message) => ({ kind, message, hint }))
  const violations = schemaViolations(parsed)
  if (violations.length > 0) return faults('malformed', DERIVE_AGAIN, violations)
  const model = parsed as PhyloModel
  return [
    ...faults('unsupported', REFIT, unsupportedParts(model)),
    ...faults('malformed', DERIVE_AGAIN, missingParts(model)),
    ...faults('number-spelling', DERIVE_AGAIN, misspelledNumbers(model, text)),
    ...faults('alignment-mismatch', 'Give the log of a run on this alignment.', mismatches(model, alignment)),
  ]
}

/** Says what pplacer would refuse in a model, and what it would take otherwise than it was estimated. */
export function warnOfPplacerLimits(model: SubstitutionModel, file: string, reporter: Reporter): void {
  const { datatype, matrix, frequencies, siteRates, invariant } = model
  const warn = (message: string): void => reporter.warn(message, { file })
  const faults = phyloModelFaults(formatPhyloModel(model), file)
  for (const { message } of faults) warn(message)
  if (invariant) warn(`pplacer has no invariant sites, so it will ignore +I (${invariant})`)
  if (faults.length > 0) return warn(`pplacer will refuse this model. ${REFIT}`)

  if (siteRates?.kind === 'uniform') {
    warn('has no rate heterogeneity, which pplacer needs, so it is written as gamma with one category')
  } else if (siteRates?.kind === 'gamma' && siteRates.median) {
    warn("its gamma categories take their medians, which pplacer's model file cannot say")
  }
  if (datatype === 'DNA' && matrix !== 'GTR') reporter.note(`${matrix} is written as GTR rates`, { file })
  const counted = 'pplacer will count them in the alignment'
  if (frequencies.kind === 'equal') warn(`the model has equal frequencies, but ${counted}`)
  if (frequencies.kind === 'fitted') reporter.note(`the frequencies were fitted; ${counted}`, { file })
}

function* unsupportedParts({ subs_model, ras_model }: PhyloModel): Generator<string> {
  if (!ALPHABETS.has(subs_model)) yield `pplacer has no ${subs_model} matrix, only GTR, LG, WAG and JTT`
  if (ras_model !== undefined && ras_model !== 'gamma' && ras_model !== 'Price-CAT') {
    yield `pplacer has no ${ras_model} rate heterogeneity, only gamma and Price-CAT`
  }
}

function* missingParts(model: PhyloModel): Generator<string> {
  const { ras_model, 'Price-CAT': cat } = model
  const needs = (what: string): string => `pplacer needs ${what}, and the model has none`
  if (model.empirical_frequencies === undefined) yield needs('empirical_frequencies')
  if (model.subs_model === 'GTR' && !model.subs_rates) yield needs('subs_rates for GTR')
  if (ras_model === undefined) yield needs('a ras_model (gamma or Price-CAT)')
  if ((ras_model === 'gamma' || ras_model === 'Price-CAT') && !model[ras_model]) {
    yield needs(`the parameters of ${ras_model}`)
  }
  if (ras_model !== 'Price-CAT' || !cat) return
  const site = cat.SiteCategories.findIndex((category) => category < 1 || category > cat.Rates.length)
  if (site < 0) return
  yield `site ${site + 1} has category ${cat.SiteCategories[site]}, but they run from 1 to ${cat.Rates.length}`
}

function* misspelledNumbers({ ras_model }: PhyloModel, text: string): Generator<string> {
  if (ras_model !== 'gamma') return
  const withNumbersAsText = text.replace(STRING_OR_NUMBER, (token, number) => (number ? `"${token}"` : token))
  const { gamma, subs_rates } = JSON.parse(withNumbersAsText) as Record<string, Record<string, string>>
  const reals = [['alpha', gamma?.alpha], ...RATE_NAMES.map((name) => [name, subs_rates?.[name]])]
  for (const [name, written = ''] of reals) {
    if (/^-?\d+$/.test(written)) yield `pplacer refuses "${name}": ${written}; it needs ${written}.0`
  }
  if (gamma && !/^\d+$/.test(gamma.n_cats!)) {
    yield `pplacer refuses "n_cats": ${gamma.n_cats}; it needs ${Number(gamma.n_cats)}`
  }
}

function* mismatches(model: PhyloModel, { width, alphabet }: AlignmentShape): Generator<string> {
  const expected = ALPHABETS.get(model.subs_model)
  if (alphabet && expected && alphabet !== expected) {
    yield `${model.subs_model} is a ${expected} model, but the alignment is ${alphabet}`
  }
  const sites = model.ras_model === 'Price-CAT' ? model['Price-CAT']?.SiteCategories.length : undefined
  if (width !== undefined && sites !== undefined && sites !== width) {
    yield `Price-CAT has categories for ${sites} sites, but the alignment has ${width} columns`
  }
}
