import { RefpkgError } from './errors.js'
import { quoted } from './wording.js'

const WHOLE_DECIMAL = /^(\d+)[.,]00?$/
const FORCED_TEXT = /^(?:'(\d+)|="(.*)")$/
const FULL_WIDTH_DIGITS = /^[\d\uff10-\uff19]+$/
const ROUNDED = /^\d([.,]\d+)?e\+\d+$/i
const GROUPED = /^\d{1,3}(([,' \u00a0\u202f]\d{3})+([.,]0+)?|(\.\d{3}){2,}|\.000)$/

/** An id as it was before a spreadsheet or a data frame took it for a number: `1280.0` is `1280`. */
export function cleanId(cell: string, file?: string, line?: number): string {
  if (isDigits(cell)) return cell
  if (FULL_WIDTH_DIGITS.test(cell)) return cell.normalize('NFKC')
  const restored = WHOLE_DECIMAL.exec(cell) ?? FORCED_TEXT.exec(cell)
  if (restored) return restored[1] ?? restored[2]!
  const damage = ROUNDED.test(cell)
    ? 'is in scientific notation, which loses digits'
    : GROUPED.test(cell) && 'has a thousands or decimal separator, and could mean more than one id'
  if (!damage) return cell
  throw new RefpkgError('ambiguous-id', `the id ${quoted(cell)} ${damage}`, {
    file,
    line,
    hint: 'A spreadsheet took the ids for numbers. Format the column as text and enter them again.',
  })
}

/** Like `cleanId`, for a cell that may be unclassified. R writes that as `NA`, and pplacer agrees. */
export function cleanOptionalId(cell: string, file?: string, line?: number): string {
  return cell === 'NA' ? '' : cleanId(cell, file, line)
}

function isDigits(text: string): boolean {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (code < 0x30 || code > 0x39) return false
  }
  return true
}
