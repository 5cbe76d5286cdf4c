import { Flags } from '@oclif/core'
import { BaseCommand } from '../cli/base-command.js'
import { outFlag, packageArg } from '../cli/flags.js'
import { writeText } from '../io/output.js'
import { Refpkg } from '../refpkg/refpkg.js'
import { renderReport } from '../refpkg/report/report.js'

export default class Report extends BaseCommand {
  static override summary = 'Draw a package as one self-contained web page.'
  static override description = `The page has the tree coloured by rank, with search and zoom; the leaves that disagree with their taxonomy; composition; lonely nodes; the findings of \`check\`; the model; and the history. It shows what it can of a package that is incomplete or damaged.`
  static override examples = [
    '<%= config.bin %> report 16s.refpkg -o report.html',
    '<%= config.bin %> report 16s.refpkg --rank genus -o report.html',
  ]
  static override args = { refpkg: packageArg }
  static override flags = {
    out: outFlag,
    rank: Flags.string({ helpValue: 'RANK', summary: 'The rank that colours the tree when the page opens.' }),
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(Report)
    const options = { reporter: this.reporter, lenient: true }
    const page = await Refpkg.reading(args.refpkg, options, (refpkg) => renderReport(refpkg, flags))
    await writeText(flags.out, page)
  }
}
