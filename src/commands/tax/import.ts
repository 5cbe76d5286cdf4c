import { Flags } from '@oclif/core'
import { BaseCommand } from '../../cli/base-command.js'
import { jsonFlag, requiredDatabaseArg } from '../../cli/flags.js'
import { sourceArg, sourceFlags, sourceOptions } from '../../cli/source-flags.js'
import { writeOutput } from '../../io/output.js'
import { writeRecords } from '../../io/tsv.js'
import { importTaxonomy } from '../../refpkg/import-taxonomy.js'

export default class TaxImport extends BaseCommand {
  static override summary = 'Make a database, for all the taxit commands, from any taxonomy.'
  static override description = `--update moves a database to a newer release. Custom nodes, names and attributes come along, and a line of id, problem and detail is printed for each that no longer fits. A database as SOURCE is copied whole, also between SQLite and PostgreSQL.`
  static override examples = [
    '<%= config.bin %> tax import bac120_taxonomy.tsv gtdb.db',
    '<%= config.bin %> tax import taxdmp.zip taxonomy.db --update',
    '<%= config.bin %> tax import taxonomy.db postgresql://db.example.org/lab --schema ncbi',
  ]
  static override args = { source: sourceArg, db: requiredDatabaseArg }
  static override flags = {
    update: Flags.boolean({
      summary: 'Keep the custom nodes, names and attributes of DB.',
      exclusive: ['clobber'],
    }),
    clobber: Flags.boolean({ summary: 'Replace DB even if it has any.' }),
    json: jsonFlag,
    ...sourceFlags,
    'source-schema': Flags.string({
      helpGroup: 'SOURCE',
      helpValue: 'NAME',
      summary: 'The schema of SOURCE, if it is not that of DB.',
    }),
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(TaxImport)
    const { update, clobber, 'source-schema': sourceSchema } = flags
    const misfits = await importTaxonomy(args.source, args.db, {
      ...sourceOptions(flags, this.reporter),
      update,
      clobber,
      sourceSchema,
    })
    if (update)
      await writeOutput('-', (sink) =>
        writeRecords(sink, misfits, flags.json ? 'json' : ['id', 'problem', 'detail']),
      )
  }
}
