import { Args } from '@oclif/core'
import { BaseCommand } from '../cli/base-command.js'
import { packageArg } from '../cli/flags.js'
import { Refpkg } from '../refpkg/refpkg.js'

export default class Rp extends BaseCommand {
  static override summary = 'Print the path of a file in a package.'
  static override description = `The file is first checked against its md5. One in a zipped package is copied to a folder under TMPDIR.`
  static override examples = [
    '<%= config.bin %> rp 16s.refpkg tree',
    'head "$(<%= config.bin %> rp 16s.refpkg seq_info)"',
  ]
  static override args = {
    refpkg: packageArg,
    key: Args.string({
      description: 'Such as tree, aln_fasta or seq_info. `info` lists them.',
      required: true,
    }),
  }
  static override flags = {}

  async run(): Promise<void> {
    const { args } = await this.read(Rp)
    const { reporter } = this
    await this.print(await Refpkg.reading(args.refpkg, { reporter }, (refpkg) => refpkg.resolve(args.key)))
  }
}
