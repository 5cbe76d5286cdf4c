import { Flags } from '@oclif/core'
import { DatabaseCommand } from '../cli/database-command.js'
import { databaseArg, fileFlag, outFlag, schemaFlag } from '../cli/flags.js'
import { nameList } from '../cli/name-input.js'
import { lookUpNames, speciesOf } from '../taxonomy/jobs/name-lookup.js'

export default class Taxids extends DatabaseCommand {
  static override summary = 'List the species that some names stand for.'
  static override description =
    'A species stands for itself. A higher taxon stands for the species below it, less those with "sp." in their name.'
  static override examples = [
    '<%= config.bin %> taxids taxonomy.db -n "Lactobacillus,Escherichia coli"',
    '<%= config.bin %> taxids taxonomy.db -f names.txt | <%= config.bin %> taxtable taxonomy.db -f -',
  ]
  static override args = { url: databaseArg }
  static override flags = {
    'name-file': fileFlag('A file with one name a line; - is stdin.', 'f'),
    name: Flags.string({ char: 'n', helpValue: 'LIST', summary: 'Names, separated by commas.' }),
    out: outFlag,
    schema: schemaFlag,
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(Taxids)
    const { reporter } = this
    const names = nameList(flags.name, flags['name-file'], '-n or -f', reporter)
    await this.query(args.url, flags, async (database) => {
      const ids = (await lookUpNames(database, names, { reporter })).flatMap(({ taxon }) =>
        taxon ? [taxon.id] : [],
      )
      const species = await speciesOf(database, ids)
      await this.print(
        species.map(({ id, name }) => `${id} # ${name}`),
        flags.out,
      )
    })
  }
}
