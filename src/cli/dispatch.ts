import type { Config } from '@oclif/core'
import { fileError, messageOf, RefpkgError } from '../io/errors.js'
import { didYouMean } from '../io/wording.js'
import { usageError } from './argparse.js'
import type { BaseCommand } from './base-command.js'
import { TerminalReporter } from './terminal.js'

type CommandClass = new (argv: string[], config: Config, reporter: TerminalReporter) => BaseCommand
export type CommandLoader = () => Promise<{ default: CommandClass }>
/** By the words that name the command, such as `tax lineage`. */
export type CommandTable = ReadonlyMap<string, CommandLoader>

const PROGRAM = 'refpkg'
const VERBOSITY = /^(-[vq]+|--verbose|--quiet)$/
const HELP = new Set(['-h', '--help'])

/** Runs a command line. Exit 0 is success, 1 a refused input or failed check, and 2 wrong usage. */
export async function dispatch(argv: readonly string[], commands: CommandTable): Promise<void> {
  const reporter = new TerminalReporter(PROGRAM)
  const words = [...argv]
  const leading: string[] = []
  while (VERBOSITY.test(words[0] ?? '')) leading.push(words.shift()!)
  const name = [words.slice(0, 2).join(' '), words[0] ?? ''].find((candidate) => commands.has(candidate))
  try {
    const beforeDashes = words.includes('--') ? words.slice(0, words.indexOf('--')) : words
    if (name === undefined || beforeDashes.some((word) => HELP.has(word))) {
      return await explain(name?.split(' ') ?? words, commands)
    }
    const { default: Command } = await commands.get(name)!()
    const rest = words.slice(name.split(' ').length)
    await new Command([...leading, ...rest], { bin: PROGRAM } as Config, reporter).run()
  } catch (error) {
    process.exitCode = report(fileError(error), reporter, name)
  }
}

/** Help, the version, or the nearest command to an unknown one. */
async function explain(words: readonly string[], commands: CommandTable): Promise<void> {
  const { showHelp, showVersion } = await import('./help.js')
  if (words[0] === '-V' || words[0] === '--version') return showVersion()
  const subject = words.filter((word, at) => !HELP.has(word) && !(at === 0 && word === 'help'))
  const names = [...commands.keys()]
  const isTopic = names.some((name) => name.startsWith(`${subject[0]} `))
  const typed = subject.slice(0, isTopic ? 2 : 1).join(' ')
  if (typed === '' || commands.has(typed) || (isTopic && subject.length === 1)) return showHelp(typed)
  const hint = didYouMean(commands.has(`tax ${typed}`) ? `tax ${typed}` : typed, names)
  throw usageError(`no command ${typed}`, hint)
}

function report(error: unknown, reporter: TerminalReporter, command = ''): number {
  if (!(error instanceof RefpkgError)) {
    if (process.env.REFPKG_DEBUG) throw error
    const hint = 'This is a fault in refpkg. Please report it; REFPKG_DEBUG=1 shows where it arose.'
    reporter.error(new RefpkgError('internal', messageOf(error), { hint }))
    return 1
  }
  if (error.code === 'closed-pipe') return 0
  if (error.code !== 'usage') {
    reporter.error(error)
    return 1
  }
  const seeHelp = `See \`${[PROGRAM, command, '--help'].filter(Boolean).join(' ')}\`.`
  reporter.error(usageError(error.message, error.hint ? `${error.hint} ${seeHelp}` : seeHelp))
  return 2
}
