import type { Interfaces } from '@oclif/core'
import { RefpkgError } from '../io/errors.js'
import { didYouMean } from '../io/wording.js'

export type FlagTable = Record<string, Interfaces.OptionFlag<unknown> | Interfaces.BooleanFlag<unknown>>

export interface Words {
  /** By the flag's full name. A switch has no values. */
  flags: Map<string, string[]>
  positionals: string[]
}

/** A flag that taxit lacks must not make ambiguous an abbreviation that worked there. */
const NEWER_THAN_TAXIT = new Set([
  'excel',
  'json',
  'lineage-ranks',
  'lineages',
  'quiet',
  'taxonomy-db',
  'verbose',
])

export function usageError(reason: string, hint?: string): RefpkgError {
  return new RefpkgError('usage', reason, { hint })
}

/**
 * Sorts a command line as Python's argparse would, since users' scripts were written for it:
 * a long flag may be abbreviated, and a repeated flag's last value wins.
 */
export function sortWords(argv: readonly string[], table: FlagTable): Words {
  const words: Words = { flags: new Map(), positionals: [] }
  const pending = argv.toReversed()
  for (let word = pending.pop(); word !== undefined; word = pending.pop()) {
    if (word === '--') {
      words.positionals = words.positionals.concat(pending.splice(0).reverse())
    } else if (!looksLikeFlag(word)) {
      words.positionals.push(word)
    } else {
      const written = /^(--[^=]*|-.)/s.exec(word)![0]
      const attached = word === written ? undefined : word.slice(written.length).replace(/^=/, '')
      const name = flagNamed(written, table)
      const flag = table[name]!
      if (flag.type === 'boolean') {
        if (attached !== undefined && written.startsWith('--')) throw usageError(`${written} takes no value`)
        if (attached) pending.push(`-${attached}`)
        words.flags.set(name, [])
        continue
      }
      const values = attached === undefined ? [] : [attached]
      const takesMany = flag.multiple && !flag.multipleNonGreedy && attached === undefined
      while ((takesMany || values.length === 0) && pending.length > 0 && !looksLikeFlag(pending.at(-1)!)) {
        values.push(pending.pop()!)
      }
      if (values.length === 0) throw usageError(`${written} needs a value`)
      words.flags.set(name, flag.multiple ? (words.flags.get(name) ?? []).concat(values) : values)
    }
  }
  return words
}

function looksLikeFlag(word: string): boolean {
  return /^-[^\d.]/.test(word) && (!word.includes(' ') || /^--[\w-]+=/.test(word))
}

function flagNamed(written: string, table: FlagTable): string {
  const spellings = Object.entries(table).flatMap(([name, { char, aliases = [], charAliases = [] }]) => [
    ...[name, ...aliases].map((long) => ({ name, spelling: `--${long}` })),
    ...[...(char ? [char] : []), ...charAliases].map((short) => ({ name, spelling: `-${short}` })),
  ])
  // taxit itself mixes the two, as in --seq_info and --seq-info.
  const typed = written.replaceAll('_', '-')
  const exact = spellings.find(({ spelling }) => spelling === typed)
  if (exact) return exact.name
  const begun = spellings.filter(({ spelling }) => typed.length > 2 && spelling.startsWith(typed))
  const preferred = begun.filter(({ name }) => !NEWER_THAN_TAXIT.has(name))
  const names = [...new Set((preferred.length > 0 ? preferred : begun).map(({ name }) => name))]
  if (names.length === 1) return names[0]!
  if (names.length > 1)
    throw usageError(`${written} could be ${names.map((name) => `--${name}`).join(' or ')}`)
  const longs = spellings.map(({ spelling }) => spelling).filter((spelling) => spelling.startsWith('--'))
  throw usageError(`no flag ${written}`, written.startsWith('--') ? didYouMean(written, longs) : undefined)
}
