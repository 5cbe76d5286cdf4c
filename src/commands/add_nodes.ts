import { Args, Flags } from '@oclif/core'
import { BaseCommand } from '../cli/base-command.js'
import { databaseArg, schemaFlag } from '../cli/flags.js'
import { addNodes } from '../store/add-nodes.js'

export default class AddNodes extends BaseCommand {
  static override summary = 'Add nodes and names to a database.'
  static override description = `FILE holds YAML records, separated by ---, and applies wholly or not at all. A node record for an id that exists updates it.

  type: node
  tax_id: lab_1
  parent_id: "1279"
  rank: species_group
  source_name: lab
  names:
    - tax_name: Staphylococcus aureus group
  children: ["1280", "985002"]
  ---
  type: name
  tax_id: lab_1
  source_name: lab
  names:
    - {tax_name: Aureus complex, is_primary: true}`
  static override examples = ['<%= config.bin %> add_nodes taxonomy.db new_nodes.yml --source-name lab']
  static override args = {
    url: databaseArg,
    file: Args.string({ description: 'The records; - is stdin.', required: true }),
  }
  static override flags = {
    'source-name': Flags.string({
      helpValue: 'NAME',
      summary: 'The source of the records that have no source_name.',
    }),
    schema: schemaFlag,
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(AddNodes)
    await addNodes(args.url, args.file, {
      sourceName: flags['source-name'],
      schema: flags.schema,
      reporter: this.reporter,
    })
  }
}
