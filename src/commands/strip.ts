import { BaseCommand } from '../cli/base-command.js'
import { packageArg } from '../cli/flags.js'
import { Refpkg } from '../refpkg/refpkg.js'

export default class Strip extends BaseCommand {
  static override summary = "Drop a package's history, and the files that it no longer uses."
  static override description = `This cannot be undone. The log is kept. Every file of the folder that the current state does not list is deleted; folders within it are left alone.`
  static override examples = ['<%= config.bin %> strip 16s.refpkg']
  static override args = { refpkg: packageArg }
  static override flags = {}

  async run(): Promise<void> {
    const { args } = await this.read(Strip)
    const refpkg = await Refpkg.open(args.refpkg, { reporter: this.reporter })
    await refpkg.strip()
  }
}
