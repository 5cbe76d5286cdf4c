import { placed, type Place, type RefpkgError } from '../io/errors.js'
import { writeFully } from '../io/output.js'
import { withoutPasswords } from '../io/redact.js'
import { noProgress, type Progress, type Reporter } from '../io/reporter.js'
import { visible } from '../io/tsv.js'

const STDERR = 2
const REDRAW_MS = 100
const ERASE_LINE = '\r\x1b[K'

/** Speaks on stderr: warnings and notes unless told to be quiet, and progress only to a terminal. */
export class TerminalReporter implements Reporter {
  quiet = false
  verbose = false
  private readonly started = Date.now()
  private statusShown = false

  constructor(readonly program: string) {}

  warn(message: string, place?: Place): void {
    if (!this.quiet) this.say(`warning: ${placed(message, place)}`)
  }

  note(message: string, place?: Place): void {
    if (!this.quiet) this.say(placed(message, place))
  }

  error({ message, hint, code }: RefpkgError): void {
    this.say(`error: ${message} [${code}]${hint ? `\n  ${hint}` : ''}`)
  }

  progress(label: string, total?: number): Progress {
    if (this.verbose) this.say(`${((Date.now() - this.started) / 1000).toFixed(1)} s: ${label}`)
    if (this.quiet || !process.stderr.isTTY || process.env.TERM === 'dumb') return noProgress
    let done = 0
    let drawn = 0
    const draw = (): void => {
      if (Date.now() - drawn < REDRAW_MS) return
      drawn = Date.now()
      const amount = total
        ? `${Math.floor((100 * done) / total)}%`
        : done > 0
          ? done.toLocaleString('en')
          : ''
      this.showStatus(
        printable(withoutPasswords(`${label}... ${amount}`)).slice(0, (process.stderr.columns || 80) - 1),
      )
    }
    draw()
    return {
      advance(amount = 1) {
        done += amount
        draw()
      },
      finish: () => this.showStatus(''),
    }
  }

  private say(text: string): void {
    this.showStatus('')
    this.write(`${this.program}: ${printable(withoutPasswords(text))}\n`)
  }

  private showStatus(status: string): void {
    if (status || this.statusShown) this.write(ERASE_LINE + status)
    this.statusShown = status !== ''
  }

  private write(text: string): void {
    try {
      writeFully(STDERR, Buffer.from(text))
    } catch {
      // There is nowhere left to say that stderr is closed.
    }
  }
}

/** Names come from strangers' files, and must not be able to steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\n\t]+/g, visible)
}
