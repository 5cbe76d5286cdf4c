import { BaseCommand } from '../../cli/base-command.js'
import { givenIds, queryArgs, queryFlags, runQuery } from '../../cli/query-flags.js'
import { writeLcaRows } from '../../taxonomy/queries/lca.js'

export default class TaxLca extends BaseCommand {
  static override summary = 'Print the lowest common ancestor of ids.'
  static override description = `Prints one id for the arguments, or one for each line of ids in a file. Under -a warn, a line with an unknown id gives a blank row.`
  static override examples = [
    '<%= config.bin %> tax lca ncbi_taxonomy.db 562 590 1280',
    '<%= config.bin %> tax lca my.refpkg -f pairs.txt | <%= config.bin %> tax lineage my.refpkg',
  ]
  static override args = queryArgs
  static override flags = queryFlags

  async run(): Promise<void> {
    const query = await this.read(TaxLca)
    await runQuery(query, this.reporter, (source, sink, options) =>
      writeLcaRows(source, givenIds(query, this.reporter), sink, options),
    )
  }
}
