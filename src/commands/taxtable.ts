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
  unknownActionFlag,
} from '../cli/flags.js'
import { idArguments, readIdList, type ListBatch } from '../io/lists.js'
import { writeOutput } from '../io/output.js'
import { writeTaxtable } from '../taxonomy/formats/taxtable.js'
import { readIdColumn } from '../taxonomy/id-tables.js'
import { taxonomyOfIds } from '../taxonomy/lineages.js'

export default class Taxtable extends DatabaseCommand {
  static override summary = 'Write the table of lineages that a package needs.'
  static override description = `The table has a row for each id and each of its ancestors. A merged id becomes its successor. -t, -f and -i may be combined.`
  static override examples = [
    '<%= config.bin %> taxtable taxonomy.db -t 47770 33945',
    '<%= config.bin %> taxtable taxonomy.db -i seq_info.csv -o taxtable.csv',
    'cut -f 2 hits.tsv | <%= config.bin %> taxtable taxonomy.db -f - -a warn',
  ]
  static override args = { url: databaseArg }
  static override flags = {
    'tax-ids': taxIdsFlag,
    'tax-id-file': taxIdFileFlag,
    'seq-info': seqInfoFlag,
    'unknown-action': unknownActionFlag,
    out: outFlag,
    excel: excelFlag,
    schema: schemaFlag,
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(Taxtable)
    const { 'tax-ids': ids, 'tax-id-file': idFile, 'seq-info': seqInfo } = flags
    const { reporter } = this
    if (!ids && !idFile && !seqInfo) throw usageError('give ids with -t, -f or -i')
    async function* list(): AsyncGenerator<ListBatch> {
      if (ids) yield idArguments(ids)
      if (idFile) yield* readIdList(idFile, { reporter })
      if (seqInfo) yield* readIdColumn(seqInfo, { reporter })
    }
    await this.query(args.url, flags, async (database) => {
      const options = { reporter, action: flags['unknown-action'], hint: '-a warn leaves them out.' }
      const taxonomy = await taxonomyOfIds(database, list(), options)
      await writeOutput(flags.out, (sink) => writeTaxtable(taxonomy, sink, { reporter, excel: flags.excel }))
    })
  }
}
