import { validate } from '../../generated/validate-phylo-model.js'
import { RefpkgError } from '../../io/errors.js'
import { parseJson } from '../../io/json.js'
import { violations } from '../../io/schema.js'
import {
  datatypeOf,
  impossibleParameter,
  nestedInGtr,
  RATE_NAMES,
  type Frequencies,
  type FrequencyType,
  type SiteRates,
  type SubstitutionModel,
} from './model.js'

/** A package's phylo_model file: see schemas/phylo-model.schema.json. */
export interface PhyloModel {
  program?: string
  datatype?: string
  subs_model: string
  subs_rates?: Record<(typeof RATE_NAMES)[number], number>
  empirical_frequencies?: boolean
  ras_model?: string
  gamma?: { alpha: number; n_cats: number; median?: boolean }
  'Price-CAT'?: { n_cats?: number; Rates: number[]; SiteCategories: number[] }
  // pplacer ignores the rest, which lets an export give the whole model.
  FreeRate?: { rates: number[]; weights: number[] }
  frequencies?: Frequencies
  invariant_sites?: number
  fitted_alpha?: number
}

export const DERIVE_AGAIN = 'Derive it from the log: `refpkg update PKG tree_stats=LOG`.'

const WHOLE_NUMBER_NEEDING_A_POINT = new RegExp(`^( +"(?:alpha|${RATE_NAMES.join('|')})": \\d+)(,?)$`, 'gm')

/** The text of a phylo_model file. pplacer refuses `"gt": 1`, so such a number is written `1.0`. */
export function formatPhyloModel(model: SubstitutionModel): string {
  const { datatype, matrix, rates, frequencies } = model
  const isGtr = datatype === 'DNA' && (rates !== undefined || nestedInGtr(matrix) !== undefined)
  const document: PhyloModel = {
    program: model.program,
    datatype,
    // pplacer would take RAxML's 190-rate protein GTR for the nucleotide model.
    subs_model: isGtr ? 'GTR' : matrix.replace(/^GTR$/, `GTR-${datatype}`).replace(/^(lg|wag|jtt)$/i, upper),
    subs_rates: rates && (Object.fromEntries(RATE_NAMES.map((name, at) => [name, rates[at]])) as never),
    empirical_frequencies: datatype === 'DNA' || frequencies.kind !== 'model',
    frequencies,
    invariant_sites: model.invariant,
    ...siteRateFields(model.siteRates),
  }
  return `${JSON.stringify(document, null, 4).replace(WHOLE_NUMBER_NEEDING_A_POINT, '$1.0$2')}\n`
}

function upper(text: string): string {
  return text.toUpperCase()
}

function siteRateFields(siteRates?: SiteRates): Partial<PhyloModel> {
  switch (siteRates?.kind) {
    case undefined:
      return {}
    case 'uniform':
      // With one category every site has the mean rate, whatever alpha is.
      return { ras_model: 'gamma', gamma: { alpha: 1, n_cats: 1 } }
    case 'gamma': {
      const { alpha, categories, median } = siteRates
      return { ras_model: 'gamma', gamma: { alpha, n_cats: categories, median } }
    }
    case 'cat': {
      const { rates, siteCategories, alpha } = siteRates
      const fields = { n_cats: rates.length, Rates: rates, SiteCategories: siteCategories }
      return { ras_model: 'Price-CAT', fitted_alpha: alpha, 'Price-CAT': fields }
    }
    case 'free':
      return { ras_model: 'FreeRate', FreeRate: { rates: siteRates.rates, weights: siteRates.weights } }
  }
}

/** How a parsed phylo_model departs from its schema. */
export function schemaViolations(document: unknown): string[] {
  return violations(validate, document, 'the model').map(({ message }) => message)
}

/** The model in a phylo_model file, ours or taxit's. `frequencyType` serves a file too old to say. */
export function parsePhyloModel(
  text: string,
  file: string,
  frequencyType?: FrequencyType,
): SubstitutionModel {
  const refuse = (reason: string): never => {
    throw new RefpkgError('bad-model', reason, { file, hint: DERIVE_AGAIN })
  }
  const parsed = parseJson(text, file, 'bad-model')
  const [violation] = schemaViolations(parsed)
  if (violation) refuse(violation)
  const document = parsed as PhyloModel
  const { subs_model: matrix, subs_rates: rates, empirical_frequencies: isEmpirical } = document
  // taxit calls RAxML-NG's data RNA, even when it is protein.
  const datatype = [undefined, 'RNA'].includes(document.datatype) ? datatypeOf(matrix) : document.datatype!
  const kind =
    datatype === 'DNA' || isEmpirical ? 'empirical' : isEmpirical === false ? 'model' : frequencyType
  const agreesWithFlag = datatype === 'DNA' || (document.frequencies?.kind === 'model') === (kind === 'model')
  const model: SubstitutionModel = {
    program: document.program,
    datatype,
    matrix,
    rates: rates && datatype === 'DNA' ? RATE_NAMES.map((name) => rates[name]) : undefined,
    frequencies: (agreesWithFlag ? document.frequencies : undefined) ?? {
      kind: kind ?? refuse('does not say whether its frequencies are empirical'),
    },
    siteRates: siteRatesOf(document),
    invariant: document.invariant_sites,
  }
  const impossible = impossibleParameter(model)
  return impossible ? refuse(`is an impossible model: ${impossible}`) : model
}

function siteRatesOf(document: PhyloModel): SiteRates | undefined {
  const { ras_model, gamma, 'Price-CAT': cat, FreeRate } = document
  if (ras_model === 'gamma' && gamma) {
    const { alpha, n_cats: categories, median } = gamma
    return categories === 1 ? { kind: 'uniform' } : { kind: 'gamma', alpha, categories, median }
  }
  if (ras_model === 'Price-CAT' && cat) {
    return { kind: 'cat', rates: cat.Rates, siteCategories: cat.SiteCategories, alpha: document.fitted_alpha }
  }
  return ras_model === 'FreeRate' && FreeRate ? { ...FreeRate, kind: 'free' } : undefined
}
