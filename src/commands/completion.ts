import { Args } from '@oclif/core'
import { BaseCommand } from '../cli/base-command.js'
import { completionScript, SHELLS } from '../cli/completion.js'
import { loadConfig } from '../cli/help.js'
import { writeText } from '../io/output.js'

export default class Completion extends BaseCommand {
  static override summary = 'Print a script that completes commands and flags in your shell.'
  static override examples = [
    '<%= config.bin %> completion bash > ~/.local/share/bash-completion/completions/refpkg',
    '<%= config.bin %> completion zsh > ~/.refpkg.zsh && echo "source ~/.refpkg.zsh" >> ~/.zshrc',
    '<%= config.bin %> completion fish > ~/.config/fish/conf.d/refpkg.fish',
  ]
  static override args = {
    shell: Args.string({ description: 'The shell.', options: [...SHELLS], required: true }),
  }
  static override flags = {}

  async run(): Promise<void> {
    const { args } = await this.read(Completion)
    const { commands } = await loadConfig()
    await writeText('-', completionScript(args.shell as (typeof SHELLS)[number], commands))
  }
}
