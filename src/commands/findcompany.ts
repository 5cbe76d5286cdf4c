import { Args, Flags } from '@oclif/core'
import { usageError } from '../cli/argparse.js'
import { DatabaseCommand } from '../cli/database-command.js'
import { fileFlag, outFlag, requiredDatabaseArg, schemaFlag } from '../cli/flags.js'
import { idArguments, type ListBatch } from '../io/lists.js'
import { findCompany } from '../taxonomy/jobs/company.js'
import { readIdListOrColumn } from '../taxonomy/id-tables.js'

export default class FindCompany extends DatabaseCommand {
  static override summary = 'Find species that would keep lonely nodes company.'
  static override description = `For each id this takes the first sibling of the same rank, and prints species below it. With those in the package, the id is no longer its parent's only child.`
  static override examples = [
    '<%= config.bin %> findcompany taxonomy.db 31661 5213',
    '<%= config.bin %> lonelynodes my.refpkg | <%= config.bin %> findcompany taxonomy.db -i -',
  ]
  static override args = {
    taxdb: requiredDatabaseArg,
    ids: Args.string({ description: 'Lonely taxa.', multiple: true }),
  }
  static override flags = {
    cut: Flags.boolean({
      char: 'c',
      summary: 'Print one line for each id, even if that species is then lonely itself.',
    }),
    input: fileFlag('A file of ids, or the output of lonelynodes; - is stdin.', 'i'),
    out: outFlag,
    schema: schemaFlag,
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(FindCompany)
    const { reporter } = this
    if (!args.ids && !flags.input) throw usageError('give ids as arguments, or with -i')
    async function* list(): AsyncGenerator<ListBatch> {
      yield idArguments(args.ids ?? [])
      if (flags.input) yield* readIdListOrColumn(flags.input, { reporter })
    }
    await this.query(args.taxdb, flags, async (database) => {
      const company = await findCompany(database, list(), { single: flags.cut, reporter })
      await this.print(flags.cut ? company.map(([species = '']) => species) : company.flat(), flags.out)
    })
  }
}
