import { Args, Flags } from '@oclif/core'
import { usageError } from '../cli/argparse.js'
import { BaseCommand } from '../cli/base-command.js'
import { excelFlag, fileFlag, outFlag } from '../cli/flags.js'
import { writeCsvRows } from '../io/csv-writer.js'
import { tallySequences } from '../refpkg/composition.js'
import { Refpkg } from '../refpkg/refpkg.js'
import { readTaxtable } from '../taxonomy/formats/taxtable.js'
import { readSeqInfo, type SeqInfo } from '../taxonomy/seq-info.js'
import type { Taxonomy } from '../taxonomy/taxonomy.js'

export default class Composition extends BaseCommand {
  static override summary = 'Count the sequences of each taxon at a rank.'
  static override description = 'Reads a package, or else a taxtable and a seq_info.'
  static override examples = [
    '<%= config.bin %> composition 16s.refpkg -r genus',
    '<%= config.bin %> composition -t taxtable.csv -i seq_info.csv --rank tax_id',
  ]
  static override args = { refpkg: Args.string({ description: 'A reference package.' }) }
  static override flags = {
    taxonomy: fileFlag('A taxtable, if there is no package.', 't'),
    'seq-info': fileFlag('A table with seqname and tax_id, if there is no package.', 'i'),
    rank: Flags.string({
      char: 'r',
      default: 'species',
      helpValue: 'RANK',
      summary: "The rank, or tax_id for each sequence's own taxon.",
    }),
    out: outFlag,
    excel: excelFlag,
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(Composition)
    const { reporter } = this
    const [taxonomy, seqInfo] = await this.tables(args.refpkg, flags.taxonomy, flags['seq-info'])
    const rank = flags.rank === 'tax_id' ? undefined : flags.rank
    const rows = (await tallySequences(taxonomy, seqInfo, { rank, reporter })).map(({ name, id, count }) => [
      name,
      id,
      count,
    ])
    await writeCsvRows(flags.out, { reporter, excel: flags.excel }, [
      ['tax_name', 'tax_id', 'count'],
      ...rows,
    ])
  }

  private async tables(path?: string, taxtable?: string, seqInfo?: string): Promise<[Taxonomy, SeqInfo]> {
    const options = { reporter: this.reporter }
    if (path !== undefined) {
      if (taxtable ?? seqInfo) this.reporter.warn('-t and -i are ignored, since a package is given')
      return Refpkg.reading(path, options, async (refpkg) => [
        await refpkg.taxonomy(),
        await refpkg.seqInfo(),
      ])
    }
    if (taxtable === undefined || seqInfo === undefined) throw usageError('give a package, or both -t and -i')
    return [await readTaxtable(taxtable, options), await readSeqInfo(seqInfo, options)]
  }
}
