import { Flags } from '@oclif/core'
import { BaseCommand } from '../cli/base-command.js'
import { databaseArg, fileFlag, schemaFlag } from '../cli/flags.js'
import { writeText } from '../io/output.js'
import { NCBI_DUMP_URL, newDatabase, schemaSql } from '../store/new-database.js'

export default class NewDatabase extends BaseCommand {
  static override summary = "Build a taxonomy database from NCBI's dump."
  static override description = `Without -z the dump is downloaded, with retries and through any proxy that https_proxy names, and checked against the .md5 beside it. The database records the dump's date and md5. A failed build leaves the old database as it was.`
  static override examples = [
    '<%= config.bin %> new_database taxonomy.db',
    '<%= config.bin %> new_database taxonomy.db -z taxdmp.zip',
    '<%= config.bin %> new_database postgresql://db.example.org/lab --schema ncbi -p /tmp/ncbi',
  ]
  static override args = { url: databaseArg }
  static override flags = {
    'taxdump-file': fileFlag('A dump that is already here: a zip, a tar.gz or a folder.', 'z'),
    'taxdump-url': Flags.string({
      char: 'u',
      default: NCBI_DUMP_URL,
      helpValue: 'URL',
      summary: 'The dump to download.',
    }),
    'download-dir': Flags.string({
      char: 'p',
      helpValue: 'DIR',
      summary: 'Where to keep the download. By default, beside the database.',
    }),
    'no-clobber': Flags.boolean({ summary: 'Keep what an existing database holds, and add what it lacks.' }),
    'no-load': Flags.boolean({ char: 'n', summary: 'Make the tables, and load nothing.' }),
    out: fileFlag('Also write the SQL that makes the tables; - is stdout.'),
    'unknown-action': Flags.string({
      char: 'a',
      options: ['error', 'warn'],
      summary: "Accepted for taxit's sake. Unknown ranks load either way.",
    }),
    schema: schemaFlag,
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(NewDatabase)
    await newDatabase(args.url, {
      dump: flags['taxdump-file'],
      url: flags['taxdump-url'],
      downloadFolder: flags['download-dir'],
      keepExisting: flags['no-clobber'],
      empty: flags['no-load'],
      schema: flags.schema,
      reporter: this.reporter,
    })
    if (flags.out) await writeText(flags.out, await schemaSql(args.url))
  }
}
