import { Args, Flags } from '@oclif/core'
import { usageError } from '../cli/argparse.js'
import { DatabaseCommand } from '../cli/database-command.js'
import { databaseArg, excelFlag, fileFlag, outFlag, schemaFlag } from '../cli/flags.js'
import { updateIds } from '../taxonomy/jobs/update-ids.js'

export default class UpdateTaxids extends DatabaseCommand {
  static override summary = 'Replace merged ids in a table by their successors.'
  static override description = 'A row with a blank id is kept as it is.'
  static override examples = [
    '<%= config.bin %> update_taxids seq_info.csv taxonomy.db -o seq_info.csv',
    '<%= config.bin %> update_taxids seq_info.csv taxonomy.db -a drop --unknowns unknown.csv',
    `<%= config.bin %> update_taxids hits.tsv taxonomy.db --delimiter '\\t' --taxid-column 2`,
  ]
  static override args = {
    infile: Args.string({ description: 'A table or a list of ids; - is stdin.', required: true }),
    url: databaseArg,
  }
  static override flags = {
    delimiter: Flags.string({
      helpValue: 'CHAR',
      summary: 'Of input and output; \\t is a tab. By default it is detected, and commas are written.',
    }),
    'taxid-column': Flags.string({
      aliases: ['tax-id-column'],
      default: 'tax_id',
      helpValue: 'COLUMN',
      summary: 'A name, or for a file with no header a number from 1.',
    }),
    unknowns: fileFlag('Where to write the rows whose id is unknown.'),
    'unknown-action': Flags.option({
      char: 'a',
      options: ['drop', 'ignore', 'error'] as const,
      default: 'error' as const,
      summary: 'What to do with such a row.',
    })(),
    out: outFlag,
    excel: excelFlag,
    schema: schemaFlag,
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(UpdateTaxids)
    const delimiter = flags.delimiter?.replace('\\t', '\t')
    if (delimiter !== undefined && !/^[^"\r\n]$/.test(delimiter))
      throw usageError('--delimiter takes one character, or \\t')
    await this.query(args.url, flags, (database) =>
      updateIds(database, args.infile, flags.out, {
        delimiter,
        idColumn: flags['taxid-column'],
        action: flags['unknown-action'],
        unknownsPath: flags.unknowns,
        excel: flags.excel,
        reporter: this.reporter,
      }),
    )
  }
}
