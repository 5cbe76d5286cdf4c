import type { RefpkgError } from '../../../io/errors.js'
import { MANIFEST } from '../../manifest.js'
import { suggest } from '../../suggest.js'
import type { Parsed } from '../parse.js'
import type { Breach, Rule } from '../rule.js'

export function manifestFile({ contents }: Parsed): string {
  return contents.storage.nameOf(MANIFEST)
}

/** The command that stores another file under a key. */
export function updating({ contents }: Parsed, key: string, placeholder = 'FILE'): string {
  return suggest('update', contents.path, `${key}=${placeholder}`)
}

export function breachOf({ reason, file, line, column }: RefpkgError, hint: string): Breach {
  return { message: reason, file, line, column, hint }
}

/** The rule that the files of these keys parse. */
export function mustParse(code: string, ...keys: string[]): Rule {
  return {
    code,
    severity: 'error',
    *find(parsed) {
      for (const key of keys) {
        const { fault, damage, file } = parsed.reports.get(key) ?? {}
        if (!fault || (damage && damage.code !== 'changed-file')) continue
        const hint = [fault.hint, `Store a sound one with ${updating(parsed, key)}.`]
          .filter(Boolean)
          .join(' ')
        yield { ...breachOf(fault, hint), file }
      }
    },
  }
}
