import { RefpkgError } from '../../io/errors.js'
import { inputName, type Input } from '../../io/input.js'
import { parseJson } from '../../io/json.js'
import type { Reporting } from '../../io/reporter.js'
import { readText } from '../../io/text.js'
import type { TaxonRecord } from '../builder.js'
import { parseLength } from './nested.js'
import { checkBrackets } from './nesting-limits.js'
import { normalRank } from '../ranks.js'
import type { Taxonomy } from '../taxonomy.js'

export type JsonObject = Record<string, unknown>

const CODE = 'bad-json-taxonomy'

export async function readJson(input: Input, { reporter }: Reporting): Promise<unknown> {
  const [text, file] = [await readText(input, { reporter }), inputName(input)]
  checkBrackets(text, '{', file)
  return parseJson(text, file, CODE)
}

/** Checks the parts of a JSON document. `where` is called only to word an error. */
export class JsonShape {
  constructor(readonly file: string) {}

  object(value: unknown, where: () => string): JsonObject {
    if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as JsonObject
    return this.refuse(`${where()} is not an object`)
  }

  array(value: unknown, where: () => string): unknown[] {
    return Array.isArray(value) ? value : this.refuse(`${where()} is not an array`)
  }

  /** Text, or a number that lost no digits. Blank if it is absent. */
  text(value: unknown, where: () => string): string {
    if (value === undefined || value === null) return ''
    if (typeof value === 'string') return value
    if (typeof value === 'number' && Math.abs(value) <= Number.MAX_SAFE_INTEGER) return String(value)
    return this.refuse(`${where()} must be text`)
  }

  taxon(node: JsonObject, where: () => string): TaxonRecord {
    const field = (key: string, value: unknown): string => this.text(value, () => `the ${key} of ${where()}`)
    const rank = field('rank', node.rank)
    return {
      id: field('id', node.id ?? node.tax_id ?? node.taxid),
      name: field('name', node.name ?? node.tax_name),
      rank: rank === '' ? undefined : normalRank(rank),
      length: parseLength(
        field('length', node.length ?? node.branch_length ?? node.parent_distance),
        this.file,
      ),
    }
  }

  refuse(reason: string): never {
    const hint = 'A taxonomy in JSON is nested objects with id, name, rank and children, or nodes and links.'
    throw new RefpkgError(CODE, reason, { file: this.file, hint })
  }
}

/** The members of a node's object, without the braces. */
export function jsonMembers(taxonomy: Taxonomy, node: number): string {
  const [id, name, rank] = [taxonomy.idOf(node), taxonomy.nameOf(node), taxonomy.rankOf(node)]
  return JSON.stringify({ id, name, rank, length: taxonomy.lengthOf(node) }).slice(1, -1)
}
