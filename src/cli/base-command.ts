import { Command, Flags, Parser, type Config, type Interfaces } from '@oclif/core'
import { messageOf, RefpkgError } from '../io/errors.js'
import { writeText } from '../io/output.js'
import { sortWords, usageError, type FlagTable } from './argparse.js'
import type { TerminalReporter } from './terminal.js'

type Declaration = Pick<typeof Command, 'flags' | 'args'>

export type Parsed<T extends Declaration> = {
  flags: Interfaces.InferredFlags<T['flags']>
  args: Interfaces.InferredArgs<T['args']>
}

/** Hides a value that begins with a dash from oclif's parser. No argument can hold this byte. */
const SHIELD = '\0'

export abstract class BaseCommand extends Command {
  static override baseFlags = {
    quiet: Flags.boolean({ char: 'q', summary: 'Print no warnings or notes.', helpGroup: 'GLOBAL' }),
    verbose: Flags.boolean({ char: 'v', summary: 'Name each long step as it starts.', helpGroup: 'GLOBAL' }),
  }

  /** Loading oclif's `Config` doubles the start-up time, so commands run without it. */
  constructor(
    argv: string[],
    config: Config,
    protected readonly reporter: TerminalReporter,
  ) {
    super(argv, config)
  }

  /** The flags and arguments, read by argparse's rules and then checked and typed by oclif. */
  protected async read<T extends Declaration>(command: T): Promise<Parsed<T>> {
    const flags = { ...BaseCommand.baseFlags, ...command.flags } as FlagTable
    const words = sortWords(this.argv, flags)
    this.reporter.quiet = words.flags.has('quiet')
    this.reporter.verbose = words.flags.has('verbose')

    // oclif would otherwise take a missing argument from stdin.
    const declared = Object.entries(command.args).map(([name, arg]) => ({ ...arg, name, ignoreStdin: true }))
    // In `add_nodes [URL] FILE` it is the first argument that may be left out, which oclif does not allow.
    const [leading] = declared
    if (typeof leading?.default === 'string') {
      leading.required = true
      if (words.positionals.length < declared.length) words.positionals.unshift(leading.default)
    }
    const flagWords = [...words.flags].flatMap(([name, values]) =>
      values.length === 0 ? [`--${name}`] : values.flatMap((value) => [`--${name}`, shielded(value)]),
    )
    const args = Object.fromEntries(declared.map((arg) => [arg.name, arg]))
    try {
      const parsed = await Parser.parse([...flagWords, '--', ...words.positionals], { flags, args })
      const values = Object.entries(parsed.flags).map(([name, value]) => [name, unshielded(value)] as const)
      return { flags: Object.fromEntries(values), args: parsed.args } as Parsed<T>
    } catch (error) {
      if (error instanceof RefpkgError) throw error
      const reason = messageOf(error).replace(
        /\s*See more help with --help|The following errors? occurred:/g,
        '',
      )
      throw usageError(
        reason
          .replaceAll(SHIELD, '')
          .trim()
          .replace(/\s*\n\s*/g, ' '),
      )
    }
  }

  /** Writes lines of data, by default to stdout. */
  protected print(lines: string | readonly string[], out = '-'): Promise<void> {
    return writeText(
      out,
      [lines]
        .flat()
        .map((line) => `${line}\n`)
        .join(''),
    )
  }

  protected printJson(value: unknown): Promise<void> {
    return this.print(JSON.stringify(value, null, 2))
  }
}

function shielded(value: string): string {
  return /^-\D/.test(value) ? SHIELD + value : value
}

function unshielded(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(unshielded)
  return typeof value === 'string' && value.startsWith(SHIELD) ? value.slice(1) : value
}
