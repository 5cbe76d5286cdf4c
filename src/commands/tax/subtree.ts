import { Flags } from '@oclif/core'
import { usageError } from '../../cli/argparse.js'
import { BaseCommand } from '../../cli/base-command.js'
import { depthFlag, givenIds, listFlag, queryArgs, queryFlags, runQuery } from '../../cli/query-flags.js'
import { idOfName } from '../../taxonomy/queries/named.js'
import { writeSubtreeRows } from '../../taxonomy/queries/subtree.js'

export default class TaxSubtree extends BaseCommand {
  static override summary = 'List a taxon and all below it.'
  static override description = `Prints ids in preorder, the top first. Filters choose rows, and --columns adds cells after each id. The values of an attribute have commas between them.`
  static override examples = [
    '<%= config.bin %> tax subtree ncbi_taxonomy.db 543',
    '<%= config.bin %> tax subtree ncbi_taxonomy.db --name Lactobacillus --rank species -c name,genome_size',
    '<%= config.bin %> tax subtree bac120_taxonomy.tsv --name f__Lactobacillaceae --depth 1 -c rank,name',
  ]
  static override args = queryArgs
  static override flags = {
    name: Flags.string({
      char: 'n',
      helpValue: 'NAME',
      summary: 'The top by name. A prefix such as g__ picks a rank.',
    }),
    ranks: listFlag({
      char: 'r',
      aliases: ['rank'],
      helpValue: 'RANK,...',
      summary: 'Only taxa of these ranks.',
    }),
    depth: depthFlag,
    leaves: Flags.boolean({ summary: 'Only taxa with no children.' }),
    columns: listFlag({
      char: 'c',
      helpValue: 'COLUMN,...',
      summary: 'Any of name, rank, parent, depth, length, and attributes.',
    }),
    header: Flags.boolean({ summary: 'Begin with the names of the columns.' }),
    ...queryFlags,
  }

  async run(): Promise<void> {
    const query = await this.read(TaxSubtree)
    const { name, file, ranks, depth, leaves, columns, header } = query.flags
    if (name !== undefined && (file ?? query.args.ids?.[0]) !== undefined)
      throw usageError('give ids or --name, not both')
    await runQuery(query, this.reporter, async (source, sink, options) => {
      const tops =
        name === undefined ? givenIds(query, this.reporter) : [{ items: [await idOfName(source, name)] }]
      await writeSubtreeRows(source, tops, sink, { ...options, ranks, depth, leaves, columns, header })
    })
  }
}
