import { silent, type Reporter } from './reporter.js'
import { counted, quoted } from './wording.js'

/** Replaces the characters that a format has no way to write, and owns up to it once. */
export class FittedText {
  private changes = 0
  private first = ''

  /** `forbidden` must be a global pattern. */
  constructor(
    private readonly format: string,
    private readonly forbidden: RegExp,
  ) {}

  readonly fit = (text: string): string => {
    if (text.search(this.forbidden) < 0) return text
    const fitted = text.replace(this.forbidden, (character) => (character === ';' ? ',' : ' '))
    if (this.changes++ === 0) this.first = text
    return fitted
  }

  finish(reporter: Reporter = silent): void {
    if (this.changes === 0) return
    const where = `${counted(this.changes, 'place')}, the first being ${quoted(this.first)}`
    reporter.warn(`characters that ${this.format} cannot hold were replaced in ${where}`)
  }
}
