import { Args, Flags } from '@oclif/core'
import { BaseCommand } from '../../cli/base-command.js'
import { fileFlag, outFlag } from '../../cli/flags.js'
import { depthFlag } from '../../cli/query-flags.js'
import { sourceArg, sourceFlags, sourceOptions } from '../../cli/source-flags.js'
import { writeOutput } from '../../io/output.js'
import { withSource } from '../../refpkg/sources.js'
import { DRAWING_FORMATS } from '../../taxonomy/queries/draw.js'
import { showTaxonomy } from '../../taxonomy/queries/show.js'

export default class TaxShow extends BaseCommand {
  static override summary = 'Draw a taxonomy as a text tree, or for Graphviz or Mermaid.'
  static override description = `A package or a file of lineages shows how many sequences are at or below each taxon. With -i, any source shows the taxa of those sequences, and their counts.`
  static override examples = [
    '<%= config.bin %> tax show my.refpkg --depth 4',
    '<%= config.bin %> tax show ncbi_taxonomy.db -i seq_info.csv',
    '<%= config.bin %> tax show ncbi_taxonomy.db 543 --depth 1 --format dot | dot -Tsvg > tree.svg',
  ]
  static override args = { source: sourceArg, id: Args.string({ description: 'The top, if not the root.' }) }
  static override flags = {
    name: Flags.string({ char: 'n', helpValue: 'NAME', summary: 'The top by name.' }),
    depth: depthFlag,
    format: Flags.option({ options: DRAWING_FORMATS, default: 'text' as const, summary: 'What to write.' })(),
    'seq-info': fileFlag('A table of seqname and tax_id, whose sequences to count.', 'i'),
    out: outFlag,
    ...sourceFlags,
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(TaxShow)
    const { reporter } = this
    const { name, depth, format, 'seq-info': seqInfo } = flags
    await withSource(args.source, sourceOptions(flags, reporter), (source) =>
      writeOutput(flags.out, (sink) =>
        showTaxonomy(source, sink, { id: args.id, name, depth, format, seqInfo, reporter }),
      ),
    )
  }
}
