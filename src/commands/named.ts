import { Flags } from '@oclif/core'
import { usageError } from '../cli/argparse.js'
import { DatabaseCommand } from '../cli/database-command.js'
import {
  databaseArg,
  excelFlag,
  outFlag,
  schemaFlag,
  seqInfoFlag,
  taxIdFileFlag,
  taxIdsFlag,
} from '../cli/flags.js'
import { idArguments, readIdList } from '../io/lists.js'
import { writeNamedIds, writeNamedRows } from '../store/named.js'

export default class Named extends DatabaseCommand {
  static override summary = 'Keep the ids, or seq_info rows, of formally named taxa.'
  static override description =
    'A species with a placeholder name, such as "uncultured bacterium" or "Bacillus sp. X12", is left out with all below it.'
  static override examples = [
    '<%= config.bin %> named taxonomy.db -t 1280 77133',
    '<%= config.bin %> named taxonomy.db -i seq_info.csv --ranked -o named.csv',
  ]
  static override args = { url: databaseArg }
  static override flags = {
    'tax-ids': taxIdsFlag,
    'tax-id-file': taxIdFileFlag,
    'seq-info': seqInfoFlag,
    ranked: Flags.boolean({ summary: 'Also leave out taxa of no rank.' }),
    out: outFlag,
    excel: excelFlag,
    schema: schemaFlag,
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(Named)
    const { 'tax-ids': ids, 'tax-id-file': idFile, 'seq-info': seqInfo } = flags
    if ([ids, idFile, seqInfo].filter(Boolean).length !== 1) throw usageError('give one of -t, -f and -i')
    const options = { ranked: flags.ranked, excel: flags.excel, reporter: this.reporter }
    await this.query(args.url, flags, (database) =>
      seqInfo
        ? writeNamedRows(database, seqInfo, flags.out, options)
        : writeNamedIds(
            database,
            ids ? [idArguments(ids)] : readIdList(idFile!, options),
            flags.out,
            options,
          ),
    )
  }
}
