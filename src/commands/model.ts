import { Args, Flags } from '@oclif/core'
import { BaseCommand } from '../cli/base-command.js'
import { outFlag } from '../cli/flags.js'
import { logFlags } from '../cli/log-flags.js'
import { writeText } from '../io/output.js'
import { exportModel, MODEL_FORMATS } from '../phylo/models/export.js'
import { loadModel } from '../refpkg/model.js'

export default class Model extends BaseCommand {
  static override summary = 'Write a substitution model for pplacer, EPA-ng or SEPP.'
  static override description = `json is a package's phylo_model. raxml-ng is the model string of RAxML-NG and EPA-ng. raxml-info is the RAxML info file that SEPP passes to pplacer. Whatever the format cannot hold is named in a warning.`
  static override examples = [
    '<%= config.bin %> model 16s.refpkg --format raxml-ng',
    '<%= config.bin %> model aln.fasta.iqtree --format raxml-info -o RAxML_info.txt',
  ]
  static override args = {
    source: Args.string({
      description: "A package, a tree builder's log or a phylo_model file.",
      required: true,
    }),
  }
  static override flags = {
    format: Flags.option({ options: MODEL_FORMATS, default: 'json' as const, summary: 'What to write.' })(),
    out: outFlag,
    ...logFlags,
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(Model)
    const { reporter } = this
    const model = await loadModel(args.source, {
      reporter,
      statsType: flags['stats-type'],
      frequencyType: flags['frequency-type'],
    })
    await writeText(flags.out, exportModel(model, flags.format, { reporter, file: args.source }))
  }
}
