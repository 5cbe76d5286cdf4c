import { Args, Flags } from '@oclif/core'
import { usageError } from '../../cli/argparse.js'
import { BaseCommand } from '../../cli/base-command.js'
import { fileFlag, requiredDatabaseArg, schemaFlag } from '../../cli/flags.js'
import { DEFAULT_SOURCE_NAME, editDatabase } from '../../refpkg/edit-database.js'
import { parseEdits, readEdits } from '../../store/edits.js'

export default class TaxEdit extends BaseCommand {
  static override summary = 'Add, move, rename and remove taxa in a database.'
  static override description = `Operations follow one another, and apply as one transaction.

  add ID PARENT RANK NAME  a new taxon
  graft SOURCE PARENT      a whole taxonomy, in any format
  move ID PARENT           with all below it
  rename ID NAME           the old name stays, as a synonym
  rerank ID RANK
  remove ID                its children go to its parent
  remove-subtree ID        with all below it`
  static override examples = [
    '<%= config.bin %> tax edit taxonomy.db add lab_1 1279 species_group "Aureus group" move 1280 lab_1',
    '<%= config.bin %> tax edit taxonomy.db remove-subtree 28384',
    '<%= config.bin %> tax edit taxonomy.db -f edits.tsv --source-name lab',
  ]
  static override args = {
    db: requiredDatabaseArg,
    operation: Args.string({ description: 'Operations, each with its words.', multiple: true }),
  }
  static override flags = {
    file: fileFlag('A table with one operation a row; - is stdin.', 'f'),
    'source-name': Flags.string({
      default: DEFAULT_SOURCE_NAME,
      helpValue: 'NAME',
      summary: 'The source to record, by which extract_nodes finds the changes.',
    }),
    schema: schemaFlag,
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(TaxEdit)
    const { reporter } = this
    if (!args.operation && !flags.file) throw usageError('give operations as arguments, or with -f')
    const edits = [
      ...parseEdits(args.operation ?? []),
      ...(flags.file ? await readEdits(flags.file, { reporter }) : []),
    ]
    await editDatabase(args.db, edits, { reporter, schema: flags.schema, sourceName: flags['source-name'] })
  }
}
