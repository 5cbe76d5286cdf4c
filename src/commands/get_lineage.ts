import { Args } from '@oclif/core'
import { DatabaseCommand } from '../cli/database-command.js'
import { databaseArg, excelFlag, outFlag, schemaFlag, unknownActionFlag } from '../cli/flags.js'
import { writeCsvRows } from '../io/csv-writer.js'
import { idArguments } from '../io/lists.js'
import { resolveAll } from '../taxonomy/lineages.js'
import { ancestorRows } from '../taxonomy/jobs/relatives.js'

export default class GetLineage extends DatabaseCommand {
  static override summary = 'Print a row for each ancestor of some taxa.'
  static override description =
    'The CSV has no header. Its columns are the queried id, tax_id, parent_id, rank and name.'
  static override examples = ['<%= config.bin %> get_lineage taxonomy.db 1280 562']
  static override args = {
    url: databaseArg,
    ids: Args.string({ description: 'The taxa.', multiple: true, required: true }),
  }
  static override flags = {
    'unknown-action': unknownActionFlag,
    out: outFlag,
    excel: excelFlag,
    schema: schemaFlag,
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(GetLineage)
    const { reporter } = this
    await this.query(args.url, flags, async (database) => {
      const found = await resolveAll(database, [idArguments(args.ids)], {
        reporter,
        action: flags['unknown-action'],
      })
      await writeCsvRows(flags.out, { reporter, excel: flags.excel }, ancestorRows(found))
    })
  }
}
