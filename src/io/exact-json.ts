// JSON that other programs wrote and will read again: it is written back with nothing altered,
// however deep it is.
import { RefpkgError } from './errors.js'
import { parseJson } from './json.js'
import { LIMITS, overLimit } from './limits.js'
import { positionIn } from './text.js'
import { quoted } from './wording.js'

const TOKEN = /("[^"\\]*(?:\\.[^"\\]*)*"?)(\s*:)?|-?\d[\d.eE+-]*|[[\]{}]|null|true|false/gs
/** The only key of an object that stands for a number, such as `1.0`, that a double would respell. */
const SPELLING = '\0number'
/** Indenting all the way down would make a long history grow as its square. */
const DEEPEST_INDENT = 12

/** Refuses a repeated key, since one of its values would be lost. */
export function parseExactJson(text: string, file: string, code: string): unknown {
  refuseCrowded(text, file)
  const value = parseJson(text, file, code)
  const open: (Set<string> | undefined)[] = []
  let respelled = false
  const marked = text.replace(TOKEN, (token, string?: string, colon?: string, offset = 0) => {
    if (colon) {
      const key = JSON.parse(string!) as string
      const keys = (open[open.length - 1] ??= new Set())
      if (keys.has(key)) {
        const place = { file, ...positionIn(text, offset as number) }
        throw new RefpkgError(code, `the key ${quoted(key)} is repeated`, { ...place, hint: 'Keep one.' })
      }
      keys.add(key)
    } else if (token === '{' || token === '[') open.push(undefined)
    else if (token === '}' || token === ']') open.pop()
    else if (/^[-\d]/.test(token) && String(Number(token)) !== token) {
      respelled = true
      return JSON.stringify({ [SPELLING]: token })
    }
    return token
  })
  return respelled ? JSON.parse(marked) : value
}

/** Parsed, a few bytes of JSON can take thirty times their size. */
export function refuseCrowded(text: string, file: string): void {
  if (text.length <= LIMITS.manifestContainers) return
  let [containers, tokens] = [0, 0]
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === '{' || token === '[') containers++
    if (containers > LIMITS.manifestContainers || ++tokens > LIMITS.manifestValues) {
      throw overLimit('holds too many values, or nests them too deeply', { file })
    }
  }
}

/** As Python's `json.dump(value, indent=4)`, in ASCII. A `Map` is written as an object. */
export function formatExactJson(value: unknown, { indent = true } = {}): string {
  const parts: string[] = []
  const newLine = (depth: number): string => `\n${'    '.repeat(depth)}`
  const pending: (string | { value: unknown; depth: number })[] = [{ value, depth: 0 }]
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === 'string') {
      parts.push(next)
      continue
    }
    const { value, depth } = next
    if (typeof value !== 'object' || value === null) {
      parts.push(JSON.stringify(value))
      continue
    }
    const spelling = spellingOf(value)
    const indented = indent && depth < DEEPEST_INDENT
    if (spelling !== undefined || (!indented && isListOfStrings(value))) {
      parts.push(spelling ?? JSON.stringify(value))
      continue
    }
    const isList = Array.isArray(value)
    const members = value instanceof Map ? [...(value as Map<string, unknown>)] : Object.entries(value)
    parts.push(isList ? '[' : '{')
    pending.push((indented && members.length > 0 ? newLine(depth) : '') + (isList ? ']' : '}'))
    for (let at = members.length - 1; at >= 0; at--) {
      const [key, member] = members[at] as [string, unknown]
      const lead = (at > 0 ? ',' : '') + (indented ? newLine(depth + 1) : '')
      pending.push({ value: member, depth: depth + 1 }, isList ? lead : `${lead}${JSON.stringify(key)}: `)
    }
  }
  return parts.join('').replace(/[\x7f-\uffff]/g, escaped)
}

function spellingOf(value: object): string | undefined {
  const spelling = (value as Record<string, unknown>)[SPELLING]
  const isNumber = typeof spelling === 'string' && /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i.test(spelling)
  return isNumber ? spelling : undefined
}

function isListOfStrings(value: object): boolean {
  return Array.isArray(value) && value.every((item) => typeof item === 'string')
}

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
}
