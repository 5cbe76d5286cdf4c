import { Flags } from '@oclif/core'
import { BaseCommand } from '../cli/base-command.js'
import { packageArg } from '../cli/flags.js'
import { Refpkg } from '../refpkg/refpkg.js'

export default class Rollback extends BaseCommand {
  static override summary = 'Undo the latest operations on a package.'
  static override description =
    'If there are fewer than were asked for, nothing is changed. `rollforward` redoes them.'
  static override examples = [
    '<%= config.bin %> rollback 16s.refpkg',
    '<%= config.bin %> rollback -n 3 16s.refpkg',
  ]
  static override args = { refpkg: packageArg }
  static override flags = {
    operations: Flags.integer({
      char: 'n',
      default: 1,
      min: 0,
      helpValue: 'N',
      summary: 'How many to undo.',
    }),
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(Rollback)
    const refpkg = await Refpkg.open(args.refpkg, { reporter: this.reporter, lenient: true })
    await refpkg.rollback(flags.operations)
  }
}
