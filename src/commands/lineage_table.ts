import { Args, Flags } from '@oclif/core'
import { usageError } from '../cli/argparse.js'
import { BaseCommand } from '../cli/base-command.js'
import { excelFlag, fileFlag } from '../cli/flags.js'
import { writeCsvRows } from '../io/csv-writer.js'
import { classify, lineageRows, mothurLines } from '../taxonomy/jobs/lineage-table.js'

export default class LineageTable extends BaseCommand {
  static override summary = 'Write the lineage of each sequence by name, as CSV or for mothur.'
  static override examples = [
    '<%= config.bin %> lineage_table taxtable.csv seq_info.csv -c lineages.csv -t mothur.tax',
  ]
  static override args = {
    taxtable: Args.string({ description: 'A taxtable that holds every id of SEQ_INFO.', required: true }),
    seq_info: Args.string({ description: 'A table of sequence names and ids.', required: true }),
  }
  static override flags = {
    'seqname-col': Flags.string({
      default: 'seqname',
      helpValue: 'NAME',
      summary: 'The column of sequence names.',
    }),
    'tax-id-col': Flags.string({ default: 'tax_id', helpValue: 'NAME', summary: 'The column of ids.' }),
    'csv-table': fileFlag('Where to write the names at every rank, as CSV.', 'c'),
    'taxonomy-table': fileFlag('Where to write the taxonomy file for mothur.', 't'),
    excel: excelFlag,
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(LineageTable)
    const { 'csv-table': csv, 'taxonomy-table': mothur } = flags
    const { reporter } = this
    if (!csv && !mothur) throw usageError('give -c or -t, or both')
    const options = { nameColumn: flags['seqname-col'], idColumn: flags['tax-id-col'], reporter }
    const classified = await classify(args.taxtable, args.seq_info, options)
    if (csv) await writeCsvRows(csv, { reporter, excel: flags.excel }, lineageRows(classified))
    if (mothur) await this.print([...mothurLines(classified)], mothur)
  }
}
