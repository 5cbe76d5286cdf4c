import { resolve } from 'node:path'
import { BaseCommand } from '../cli/base-command.js'
import { fileFlag, packageArg } from '../cli/flags.js'
import { Refpkg } from '../refpkg/refpkg.js'

export default class Pack extends BaseCommand {
  static override summary = 'Write a package as a zip that pplacer reads.'
  static override description = `Every file is verified, and the same package always gives the same bytes. The history goes with it, so \`strip\` first for the smallest zip.`
  static override examples = [
    '<%= config.bin %> pack 16s.refpkg',
    '<%= config.bin %> pack 16s.refpkg -o 16s-1.0.zip',
  ]
  static override args = { refpkg: packageArg }
  static override flags = { out: fileFlag('Where to write; - is stdout. The default is REFPKG.zip.', 'o') }

  async run(): Promise<void> {
    const { args, flags } = await this.read(Pack)
    const out = flags.out ?? `${resolve(args.refpkg).replace(/\.zip$/i, '')}.zip`
    await Refpkg.reading(args.refpkg, { reporter: this.reporter }, (refpkg) => refpkg.pack(out))
  }
}
