import { Args, Flags } from '@oclif/core'
import { BaseCommand } from '../cli/base-command.js'
import { jsonFlag, packageArg } from '../cli/flags.js'
import { describeDifference } from '../refpkg/diff/describe.js'
import { diffPackages } from '../refpkg/diff/diff.js'
import { oneLine } from '../refpkg/one-line.js'
import { Refpkg } from '../refpkg/refpkg.js'

export default class Diff extends BaseCommand {
  static override summary = 'Compare two packages, or one with an earlier state of itself.'
  static override description = `Shows the metadata, files, sequences, assignments, taxa and model that differ, and whether the tree's topology changed or only its root. If nothing differs, it prints nothing.`
  static override examples = [
    '<%= config.bin %> diff 16s.refpkg',
    '<%= config.bin %> diff 16s.refpkg -n 3',
    '<%= config.bin %> diff 16s-1.0.refpkg 16s-1.1.refpkg --json',
  ]
  static override args = {
    refpkg: packageArg,
    newer: Args.string({ description: 'The package to compare it with. By default, its own latest state.' }),
  }
  static override flags = {
    operations: Flags.integer({
      char: 'n',
      min: 0,
      helpValue: 'N',
      summary: 'Take REFPKG as it was N operations ago. The default is 1, or with NEWER 0.',
    }),
    'exit-code': Flags.boolean({ summary: 'Exit 1 if they differ.' }),
    json: jsonFlag,
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(Diff)
    const options = { reporter: this.reporter }
    const difference = await Refpkg.reading(args.refpkg, options, (older) =>
      args.newer === undefined
        ? diffPackages(older.earlier(flags.operations ?? 1), older)
        : Refpkg.reading(args.newer, options, (newer) =>
            diffPackages(older.earlier(flags.operations ?? 0), newer),
          ),
    )
    if (flags['exit-code'] && !difference.same) process.exitCode = 1
    await (flags.json ? this.printJson(difference) : this.print(describeDifference(difference).map(oneLine)))
  }
}
