import { RefpkgError } from '../../../io/errors.js'
import type { Reporter } from '../../../io/reporter.js'
import { positionIn } from '../../../io/text.js'
import { listed, quoted } from '../../../io/wording.js'
import type { FrequencyType, SubstitutionModel } from '../model.js'

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i

export interface LogContext {
  /** The kind of frequencies, for a log that does not say. Throws if the user has not said either. */
  frequencyType(): FrequencyType
  /** RAxML-NG's `.bestModel` file of the same run, if there is one. */
  bestModel(): Promise<Log | undefined>
}

/** The reader of one program's log. */
export interface LogFormat {
  /** Matches a line that only this program writes. */
  signature: RegExp
  read(log: Log, context: LogContext): SubstitutionModel | Promise<SubstitutionModel>
}

/**
 * A log, or a stretch of one, read by labelled fields. In each pattern the first group is the value,
 * and `^` and `$` are the ends of a line.
 */
export class Log {
  constructor(
    private readonly whole: string,
    readonly file: string,
    private readonly reporter: Reporter,
    private readonly start = 0,
    private readonly end = whole.length,
  ) {}

  get text(): string {
    return this.whole.slice(this.start, this.end)
  }

  has(pattern: RegExp): boolean {
    return byLine(pattern).test(this.text)
  }

  field(pattern: RegExp): string | undefined {
    return byLine(pattern).exec(this.text)?.[1]?.trim()
  }

  fields(pattern: RegExp): string[] {
    return Array.from(this.text.matchAll(byLine(pattern)), (match) => match[1]!.trim())
  }

  /** The numbers in every match of the field. Undefined if there is no match. */
  numbers(pattern: RegExp): number[] | undefined {
    const matches = [...this.text.matchAll(byLine(pattern))]
    if (matches.length === 0) return undefined
    return matches.flatMap((match) =>
      (match[1]!.match(/\S+/g) ?? []).map((word) => this.toNumber(word, match.index)),
    )
  }

  number(pattern: RegExp): number | undefined {
    const match = byLine(pattern).exec(this.text)
    return match ? this.toNumber(match[1]!, match.index) : undefined
  }

  toNumber(word: string, offset = 0): number {
    return DECIMAL.test(word) ? Number(word) : this.fail(`${quoted(word)} is not a number`, undefined, offset)
  }

  /** The stretches that each begin at a match and run to the next. */
  sections(pattern: RegExp): Log[] {
    const starts = Array.from(this.text.matchAll(byLine(pattern)), ({ index }) => this.start + index)
    return starts.map((start, at) => this.stretch(start, starts[at + 1] ?? this.end))
  }

  /** Up to the first match, if there is one. */
  before(pattern: RegExp): Log {
    const match = byLine(pattern).exec(this.text)
    return match ? this.stretch(this.start, this.start + match.index) : this
  }

  /** If the run's closing line is absent, warns, and leaves out the last line, which may be half of one. */
  finishedBy(closing: RegExp): Log {
    if (this.has(closing)) return this
    this.warn('ends before the run did, so its parameters may not be the final ones')
    return this.stretch(this.start, this.whole.lastIndexOf('\n', this.end - 2) + 1)
  }

  /** The first of several models, with a warning that names the others. */
  firstOf<T>(what: 'partitions' | 'data sets', items: readonly T[], nameOf: (item: T) => string): T {
    const [first = this.lacks('model'), ...others] = items
    if (others.length > 0) {
      const dropped = listed(others.map(nameOf))
      this.warn(
        `has ${items.length} ${what}, but pplacer takes one model: ${nameOf(first)} is kept, and ${dropped} dropped`,
      )
    }
    return first
  }

  warn(message: string): void {
    this.reporter.warn(message, { file: this.file })
  }

  lacks(what: string, hint = 'The run may not have finished, or the file may be cut short.'): never {
    throw new RefpkgError('incomplete-log', `gives no ${what}`, { file: this.file, hint })
  }

  fail(reason: string, hint = 'Give the log just as the program wrote it.', offset = 0): never {
    const { line } = positionIn(this.whole, this.start + offset)
    throw new RefpkgError('bad-log', reason, { file: this.file, line, hint })
  }

  private stretch(start: number, end: number): Log {
    return new Log(this.whole, this.file, this.reporter, start, end)
  }
}

function byLine({ source, flags }: RegExp): RegExp {
  return new RegExp(source, `${flags}gm`)
}
