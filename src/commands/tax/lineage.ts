import { Flags } from '@oclif/core'
import { BaseCommand } from '../../cli/base-command.js'
import { givenIds, listFlag, queryArgs, queryFlags, runQuery } from '../../cli/query-flags.js'
import { writeLineageRows } from '../../taxonomy/queries/lineage.js'

export default class TaxLineage extends BaseCommand {
  static override summary = 'Print the lineage of each id.'
  static override description = `Each row is the id, a tab, and the names from below the root down, with semicolons between. A merged id gets its successor's lineage. Under -a warn, an unknown id keeps its row, with a blank lineage.`
  static override examples = [
    '<%= config.bin %> tax lineage ncbi_taxonomy.db 562 1280',
    '<%= config.bin %> tax lineage taxdmp.zip -f ids.txt --ranks domain,phylum,genus -a warn',
    'cut -f 3 kraken.out | <%= config.bin %> tax lineage ncbi_taxonomy.db --ids -a warn',
  ]
  static override args = queryArgs
  static override flags = {
    ranks: listFlag({
      char: 'r',
      helpValue: 'RANK,...',
      summary: 'Exactly these ranks, blank where absent.',
    }),
    ids: Flags.boolean({ summary: 'Print ids in place of names.' }),
    ...queryFlags,
  }

  async run(): Promise<void> {
    const query = await this.read(TaxLineage)
    const { ranks, ids } = query.flags
    await runQuery(query, this.reporter, (source, sink, options) =>
      writeLineageRows(source, givenIds(query, this.reporter), sink, { ...options, ranks, ids }),
    )
  }
}
