import type { Command } from '@oclif/core'

export const SHELLS = ['bash', 'zsh', 'fish'] as const
const PROGRAMS = ['refpkg', 'taxit']

interface Completable {
  /** `create`, or `tax lineage`. */
  name: string
  flags: { long: string; char?: string; options: readonly string[] }[]
}

/** A static script, so that a press of Tab starts no process and no other command pays for it. */
export function completionScript(shell: (typeof SHELLS)[number], known: readonly Command.Loadable[]): string {
  const commands = known.map(({ id, flags }) => ({
    name: id.replaceAll(':', ' '),
    flags: Object.values(flags).map((flag) => ({
      long: flag.name,
      char: flag.char,
      options: (flag.type === 'option' && flag.options) || [],
    })),
  }))
  if (shell === 'fish') return fishScript(commands)
  return (
    (shell === 'zsh' ? 'autoload -U +X compinit bashcompinit && compinit && bashcompinit\n' : '') +
    bashScript(commands)
  )
}

function wordsAfter(prefix: string, commands: readonly Completable[]): string {
  const rests = commands
    .filter(({ name }) => name.startsWith(prefix))
    .map(({ name }) => name.slice(prefix.length))
  return [...new Set(rests.map((rest) => rest.split(' ')[0]))].join(' ')
}

function bashScript(commands: readonly Completable[]): string {
  const choices = commands.flatMap(({ name, flags }) =>
    flags
      .filter(({ options }) => options.length > 0)
      .map(
        ({ long, char, options }) =>
          `'${name}/--${long}/'*${char ? `|'${name}/-${char}/'*` : ''}) offer='${options.join(' ')}' ;;`,
      ),
  )
  const flagNames = commands.map(
    ({ name, flags }) =>
      `'${name}/'*/-*) offer='${flags.map(({ long }) => `--${long}`).join(' ')} --help' ;;`,
  )
  return `_refpkg() {
  local word=\${COMP_WORDS[COMP_CWORD]} name='' offer='' at
  for ((at = 1; at < COMP_CWORD; at++)); do
    case "$name/\${COMP_WORDS[at]}" in
      */-* | /help) ;;
      /*) name=\${COMP_WORDS[at]} ;;
      tax/*) name="tax \${COMP_WORDS[at]}" ;;
    esac
  done
  case "$name/\${COMP_WORDS[COMP_CWORD-1]}/$word" in
    /*) offer='${wordsAfter('', commands)}' ;;
    tax/*) offer='${wordsAfter('tax ', commands)}' ;;
    ${[...choices, ...flagNames].join('\n    ')}
  esac
  COMPREPLY=($(compgen -W "$offer" -- "$word"))
}
complete -o default -F _refpkg ${PROGRAMS.join(' ')}
`
}

function fishScript(commands: readonly Completable[]): string {
  const rules = [
    `-f -n __fish_use_subcommand -a '${wordsAfter('', commands)}'`,
    `-f -n '__fish_seen_subcommand_from tax; and not __fish_seen_subcommand_from ${wordsAfter('tax ', commands)}' -a '${wordsAfter('tax ', commands)}'`,
    ...commands.flatMap(({ name, flags }) => {
      const seen = name
        .split(' ')
        .map((word) => `__fish_seen_subcommand_from ${word}`)
        .join('; and ')
      return flags.map(
        ({ long, char, options }) =>
          `-n '${seen}' -l ${long}${char ? ` -s ${char}` : ''}${options.length > 0 ? ` -x -a '${options.join(' ')}'` : ''}`,
      )
    }),
  ]
  return `${rules.map((rule) => `complete -c refpkg ${rule}\n`).join('')}complete -c taxit -w refpkg\n`
}
