// Writes docs/commands.md from the built commands. With --check, fails if that file is out of date.
import { Config, Help } from '@oclif/core'
import { readFileSync, writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

const PAGE = new URL('../docs/commands.md', import.meta.url)

class ReferenceHelp extends Help {
  /** Less the flags that every command has, and the summary that the page gives above it. */
  bodyOf(command) {
    const flags = Object.entries(command.flags).filter(([, flag]) => flag.helpGroup !== 'GLOBAL')
    const text = this.formatCommand({ ...command, summary: undefined, flags: Object.fromEntries(flags) })
    return text.replace(/ +$/gm, '')
  }
}

const config = await Config.load(fileURLToPath(new URL('..', import.meta.url)))
const help = new ReferenceHelp(config, { maxWidth: 100, stripAnsi: true })
const commands = config.commands.toSorted((a, b) => (a.id < b.id ? -1 : 1))
const nameOf = ({ id }) => id.replaceAll(':', ' ')

const page = `# Commands

<!-- Written by \`npm run docs\` from the commands' own help. -->

\`refpkg\` and \`taxit\` are the same program. Data goes to stdout, and all else to stderr. The exit status is 0 for
success, 1 for a refused input or a failed check, and 2 for wrong usage. Every command takes \`-h\`, \`-q\` (no warnings)
and \`-v\` (name each long step). A long flag may be abbreviated. Long work shows its progress on a terminal only.

| Command | Does |
|---|---|
${commands.map((command) => `| [\`${nameOf(command)}\`](#${nameOf(command).replaceAll(' ', '-')}) | ${command.summary} |`).join('\n')}
${commands.map((command) => `\n## ${nameOf(command)}\n\n${command.summary}\n\n\`\`\`text\n${help.bodyOf(command)}\n\`\`\`\n`).join('')}`

if (!process.argv.includes('--check')) writeFileSync(PAGE, page)
else if (readFileSync(PAGE, 'utf8') !== page) {
  console.error('docs/commands.md is out of date. Run `npm run docs`.')
  process.exitCode = 1
}
