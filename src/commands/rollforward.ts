import { Flags } from '@oclif/core'
import { BaseCommand } from '../cli/base-command.js'
import { packageArg } from '../cli/flags.js'
import { Refpkg } from '../refpkg/refpkg.js'

export default class Rollforward extends BaseCommand {
  static override summary = 'Redo operations that were rolled back.'
  static override description =
    'If there are fewer than were asked for, nothing is changed. Any other change to the package ends the chance to redo them.'
  static override examples = [
    '<%= config.bin %> rollforward 16s.refpkg',
    '<%= config.bin %> rollforward -n 3 16s.refpkg',
  ]
  static override args = { refpkg: packageArg }
  static override flags = {
    operations: Flags.integer({
      char: 'n',
      default: 1,
      min: 0,
      helpValue: 'N',
      summary: 'How many to redo.',
    }),
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(Rollforward)
    const refpkg = await Refpkg.open(args.refpkg, { reporter: this.reporter, lenient: true })
    await refpkg.rollforward(flags.operations)
  }
}
