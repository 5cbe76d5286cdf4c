import { Args } from '@oclif/core'
import { BaseCommand } from '../cli/base-command.js'
import { excelFlag, outFlag } from '../cli/flags.js'
import { writeCsvRows } from '../io/csv-writer.js'
import { extendTaxtable } from '../taxonomy/jobs/extend-taxtable.js'

export default class AddToTaxtable extends BaseCommand {
  static override summary = 'Add nodes to a taxtable.'
  static override description = `A node's parent must be in the taxtable, or on an earlier row. A new rank gets a column after its parent's. An id that is already there is skipped, with a warning.`
  static override examples = ['<%= config.bin %> add_to_taxtable taxtable.csv new_nodes.csv -o taxtable.csv']
  static override args = {
    taxtable: Args.string({ description: 'The taxtable to add to.', required: true }),
    nodes: Args.string({ description: 'A table with tax_id, parent_id, rank and tax_name.', required: true }),
  }
  static override flags = { out: outFlag, excel: excelFlag }

  async run(): Promise<void> {
    const { args, flags } = await this.read(AddToTaxtable)
    const { reporter } = this
    const rows = await extendTaxtable(args.taxtable, args.nodes, { reporter })
    await writeCsvRows(flags.out, { reporter, excel: flags.excel, quoting: 'all', lineEnd: '\n' }, rows)
  }
}
