import { isMap, isScalar, LineCounter, parseAllDocuments, type Document } from 'yaml'
import { validate } from '../generated/validate-add-nodes.js'
import { messageOf, RefpkgError } from '../io/errors.js'
import { cleanId } from '../io/ids.js'
import { inputName, type Input } from '../io/input.js'
import { MIB } from '../io/limits.js'
import { silent, type Reporting } from '../io/reporter.js'
import { violations } from '../io/schema.js'
import { readText } from '../io/text.js'
import { didYouMean } from '../io/wording.js'

/** As in schemas/add-nodes.schema.json. */
export interface NameEntry {
  tax_name: string
  name_class?: string
  unique_name?: string
  is_primary?: boolean
  is_classified?: boolean
  source_name?: string
}

export interface NodeOrNameRecord {
  type: 'node' | 'name'
  tax_id: string
  parent_id?: string
  rank?: string
  is_valid?: boolean
  source_name?: string
  names?: NameEntry[]
  children?: string[]
}

const YAML_BYTES = 64 * MIB
const SWITCHES = ['is_valid', 'is_primary', 'is_classified']
// taxit's extract_nodes writes these three as well. They mean nothing in another database.
const IGNORED_KEYS = ['source_id', 'embl_code', 'division_id']
const KNOWN_KEYS = [
  ...['type', 'tax_id', 'parent_id', 'rank', 'source_name', 'names', 'children'],
  ...['tax_name', 'name_class', 'unique_name', ...SWITCHES, ...IGNORED_KEYS],
]

/** Reads and validates the YAML of `add_nodes`. Every value is read as text, so `1.10` and `0123` stay what they are. */
export async function readNodeRecords(
  input: Input,
  { reporter = silent }: Reporting = {},
): Promise<{ record: NodeOrNameRecord; line: number }[]> {
  const file = inputName(input)
  const lineCounter = new LineCounter()
  const text = await readText(input, { reporter, limit: YAML_BYTES })
  const records = []
  for (const document of parseAllDocuments(text, {
    schema: 'failsafe',
    merge: true,
    prettyErrors: false,
    logLevel: 'error',
    lineCounter,
  })) {
    const lineOf = (path: string[] = []): number => lineCounter.linePos(offsetOf(document, path)).line
    const [fault] = document.errors
    if (fault) {
      const { line, col: column } = lineCounter.linePos(fault.pos[0])
      throw new RefpkgError('bad-yaml', `not valid YAML: ${fault.message}`, { file, line, column })
    }
    if (document.contents === null || (isScalar(document.contents) && !document.contents.value)) continue
    const line = lineOf()
    const record = tidied(contentOf(document, file, line), (key) => {
      reporter.warn(`the key ${key} is unknown, and ignored. ${didYouMean(key, KNOWN_KEYS) ?? ''}`.trim(), {
        file,
        line,
      })
    })
    const [violation] = violations(validate, record, 'the record')
    if (violation) {
      const hint = '`refpkg add_nodes --help` shows the form of a record.'
      throw new RefpkgError('bad-record', violation.message, { file, line: lineOf(violation.path), hint })
    }
    records.push({ record: withCleanIds(record as NodeOrNameRecord, file, line), line })
  }
  return records
}

function contentOf(document: Document, file: string, line: number): unknown {
  try {
    return document.toJS({ maxAliasCount: 100 })
  } catch (error) {
    throw new RefpkgError('bad-yaml', `its aliases cannot be expanded: ${messageOf(error)}`, { file, line })
  }
}

/** Drops nulls and unknown keys, and reads YAML 1.1's spellings of true and false, as taxit's parser does. */
function tidied(value: unknown, onUnknownKey: (key: string) => void, isRecord = true): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value
  const entries = Object.entries(value as Record<string, unknown>).flatMap(
    ([key, given]): [string, unknown][] => {
      if (!KNOWN_KEYS.includes(key)) {
        onUnknownKey(key)
        return []
      }
      if (key === 'names' && isRecord && Array.isArray(given))
        return [[key, given.map((name) => tidied(name, onUnknownKey, false))]]
      if (typeof given !== 'string') return given === null ? [] : [[key, given]]
      if (/^(~|null|Null|NULL|)$/.test(given)) return []
      const isSwitch = SWITCHES.includes(key) && /^(true|yes|on|1|false|no|off|0)$/i.test(given)
      return [[key, isSwitch ? /^(true|yes|on|1)$/i.test(given) : given.trim()]]
    },
  )
  return Object.fromEntries(entries)
}

function withCleanIds(record: NodeOrNameRecord, file: string, line: number): NodeOrNameRecord {
  const clean = (id: string): string => cleanId(id.trim(), file, line)
  return {
    ...record,
    tax_id: clean(record.tax_id),
    parent_id: record.parent_id && clean(record.parent_id),
    children: record.children?.map(clean),
  }
}

function offsetOf(document: Document.Parsed, path: string[]): number {
  const node = isMap(document.contents) && path.length > 0 ? document.getIn(path, true) : undefined
  return (
    (node as { range?: number[] } | undefined)?.range?.[0] ?? document.contents?.range[0] ?? document.range[0]
  )
}
