import { RefpkgError } from '../../io/errors.js'
import type { LineageOptions } from '../formats/lineages.js'
import type { Taxonomy } from '../taxonomy.js'
import { EVERY_TAXONOMY, faultOfString, hasSevenRanks, SEVEN_RANK_TAXONOMIES } from './rules.js'

export interface TaxonomyFinding {
  severity: 'error' | 'warning'
  code: string
  /** A finding is about a taxon, or about a line of the file. */
  id?: string
  line?: number
  message: string
}

export interface ValidateOptions {
  /** Applies the rules of seven-rank taxonomies to one that does not look like such. */
  gtdb?: boolean
}

/** What a reader refuses a tree for. */
const STRUCTURE =
  /^(duplicate-id|missing-id|orphan|cycle|several-\w+|inconsistent-taxtable|conflicting-lineage)$/

export const VALIDATION_CODES = [
  'bad-prefix',
  ...Object.keys({ ...EVERY_TAXONOMY, ...SEVEN_RANK_TAXONOMIES }),
]

/** Every finding about what `load` reads. It is given a listener for lineage strings as they are written. */
export async function validateSource(
  load: (listener: Pick<LineageOptions, 'onLineage'>) => Promise<Taxonomy>,
  options: ValidateOptions = {},
): Promise<TaxonomyFinding[]> {
  const written: TaxonomyFinding[] = []
  let prefixed: boolean | undefined
  try {
    const taxonomy = await load({
      onLineage(steps, { line }) {
        prefixed ||= steps.some(({ rank }) => rank !== undefined)
        const fault = faultOfString(steps)
        if (fault) written.push({ severity: 'error', line, ...fault })
      },
    })
    const gtdb = options.gtdb || (prefixed ?? hasSevenRanks(taxonomy))
    return [...(gtdb ? written : []), ...validateTaxonomy(taxonomy, { gtdb })]
  } catch (error) {
    if (!(error instanceof RefpkgError && STRUCTURE.test(error.code))) throw error
    return [{ severity: 'error', code: error.code, line: error.line, message: error.reason }]
  }
}

export function validateTaxonomy(taxonomy: Taxonomy, options: ValidateOptions = {}): TaxonomyFinding[] {
  const { gtdb = hasSevenRanks(taxonomy) } = options
  const rules = Object.entries({ ...EVERY_TAXONOMY, ...(gtdb && SEVEN_RANK_TAXONOMIES) })
  return rules.flatMap(([code, [severity, rule]]) =>
    Array.from(rule(taxonomy), ([node, message]) => ({ severity, code, id: taxonomy.idOf(node), message })),
  )
}
