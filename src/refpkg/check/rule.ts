import type { Place } from '../../io/errors.js'
import type { Draft } from '../draft.js'
import type { Parsed } from './parse.js'

export type Severity = 'error' | 'warning'

/** One place where a rule is broken. */
export interface Breach extends Place {
  message: string
  /** How to mend it, with the command where there is one. */
  hint: string
  /** Present only if there is a single right answer. */
  fix?: Fix
}

export interface Fix {
  /** Of several fixes with one target, only the first is applied. */
  target: string
  apply(draft: Draft): void | Promise<void>
}

export interface Rule {
  /** Stable: users' CI names it. docs/check-codes.md lists them all. */
  code: string
  severity: Severity
  find(parsed: Parsed): Iterable<Breach>
}
