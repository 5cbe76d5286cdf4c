import { Args, Flags } from '@oclif/core'
import { DatabaseCommand } from '../cli/database-command.js'
import { commaList, excelFlag, outFlag, schemaFlag, databaseArg } from '../cli/flags.js'
import { appendLineages } from '../taxonomy/jobs/annotate.js'

export default class Append extends DatabaseCommand {
  static override summary = 'Add columns of lineage to a table.'
  static override description = 'A cell is blank where the id is unknown, or its lineage lacks the rank.'
  static override examples = [
    '<%= config.bin %> append seq_info.csv taxonomy.db -c genus,genus_name,species_name',
  ]
  static override args = {
    infile: Args.string({ description: 'A table with a column of ids; - is stdin.', required: true }),
    url: databaseArg,
  }
  static override flags = {
    columns: Flags.string({
      char: 'c',
      required: true,
      helpValue: 'LIST',
      summary: 'RANK for the id at a rank, and RANK_name for the name; separated by commas.',
    }),
    'tax-id-column': Flags.string({ default: 'tax_id', helpValue: 'NAME', summary: 'The column of ids.' }),
    out: outFlag,
    excel: excelFlag,
    schema: schemaFlag,
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(Append)
    const options = {
      columns: commaList(flags.columns),
      idColumn: flags['tax-id-column'],
      excel: flags.excel,
      reporter: this.reporter,
    }
    await this.query(args.url, flags, (database) => appendLineages(database, args.infile, flags.out, options))
  }
}
