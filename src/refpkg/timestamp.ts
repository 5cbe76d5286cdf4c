import { RefpkgError } from '../io/errors.js'
import { quoted } from '../io/wording.js'

/** The moment that a reproducible build asks to be dated by, if this is one. */
function sourceDate(): Date | undefined {
  const epoch = process.env.SOURCE_DATE_EPOCH
  if (!epoch) return undefined
  if (/^\d{1,11}$/.test(epoch)) return new Date(Number(epoch) * 1000)
  const hint = 'Give whole seconds since 1970, as `date +%s` does.'
  throw new RefpkgError('usage', `SOURCE_DATE_EPOCH cannot be ${quoted(epoch)}`, { hint })
}

/** `YYYY-MM-DD HH:MM:SS`: local time as taxit writes it, but UTC in a reproducible build. */
export function createDate(): string {
  const now = new Date()
  const date = sourceDate() ?? new Date(now.getTime() - now.getTimezoneOffset() * 60_000)
  return date.toISOString().slice(0, 19).replace('T', ' ')
}
