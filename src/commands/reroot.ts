import { Flags } from '@oclif/core'
import { BaseCommand } from '../cli/base-command.js'
import { packageArg } from '../cli/flags.js'
import { Refpkg } from '../refpkg/refpkg.js'
import { rerootPackage } from '../refpkg/reroot.js'

export default class Reroot extends BaseCommand {
  static override summary = "Root a package's tree where its taxonomy divides."
  static override description = `Finds the root that \`rppr reroot\` finds, without rppr, and keeps every distance and support value. The package needs a tree, a taxonomy and a seq_info. \`rollback\` restores the old tree.`
  static override examples = [
    '<%= config.bin %> reroot 16s.refpkg',
    '<%= config.bin %> reroot --rppr ~/bin/rppr -p 16s.refpkg',
  ]
  static override args = { refpkg: packageArg }
  static override flags = {
    rppr: Flags.string({ helpValue: 'PATH', summary: 'Run this rppr program instead.' }),
    pretend: Flags.boolean({ char: 'p', summary: 'Say what would happen, and change nothing.' }),
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(Reroot)
    const refpkg = await Refpkg.open(args.refpkg, { reporter: this.reporter })
    const summary = await rerootPackage(refpkg, flags)
    this.reporter.note(summary.description, { file: args.refpkg })
  }
}
