import { Flags } from '@oclif/core'
import { DatabaseCommand } from '../cli/database-command.js'
import { databaseArg, excelFlag, fileFlag, outFlag, schemaFlag } from '../cli/flags.js'
import { nameList } from '../cli/name-input.js'
import { writeCsvRows } from '../io/csv-writer.js'
import { lookUpNames } from '../taxonomy/jobs/name-lookup.js'

export default class NameLookup extends DatabaseCommand {
  static override summary = 'Find the id, rank and primary name for each name.'
  static override description =
    'Synonyms count. A name that several taxa bear gives one row, and a warning with the candidates.'
  static override examples = [
    '<%= config.bin %> namelookup taxonomy.db -n "Escherichia coli,Micrococcus aureus"',
    '<%= config.bin %> namelookup taxonomy.db -i names.txt --include-unmatched -o names.csv',
  ]
  static override args = { url: databaseArg }
  static override flags = {
    infile: fileFlag('A file with one name a line; - is stdin.', 'i'),
    names: Flags.string({ char: 'n', helpValue: 'LIST', summary: 'Names, separated by commas.' }),
    'include-unmatched': Flags.boolean({ summary: 'Write a row even for a name that is not found.' }),
    out: outFlag,
    excel: excelFlag,
    schema: schemaFlag,
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(NameLookup)
    const { reporter } = this
    const names = nameList(flags.names, flags.infile, '-n or -i', reporter)
    await this.query(args.url, flags, async (database) => {
      const rows = (await lookUpNames(database, names, { reporter }))
        .filter(({ taxon }) => taxon || flags['include-unmatched'])
        .map(({ input, taxon }) => [input, taxon?.name ?? '', taxon?.id ?? '', taxon?.rank ?? ''])
      await writeCsvRows(flags.out, { reporter, excel: flags.excel }, [
        ['input', 'tax_name', 'tax_id', 'rank'],
        ...rows,
      ])
    })
  }
}
