import { BaseCommand } from '../../../cli/base-command.js'
import { requiredDatabaseArg, schemaFlag } from '../../../cli/flags.js'
import { storeFor } from '../../../store/store.js'

export default class TaxIndex extends BaseCommand {
  static override summary = 'Make fast a database that another program wrote or changed.'
  static override description = `This adds an index of names and, in SQLite, a packed copy of the tree for large queries. Any write by another program sets the copy aside; answers stay right, and this command makes them fast again.`
  static override examples = ['<%= config.bin %> tax index ncbi_taxonomy.db']
  static override args = { db: requiredDatabaseArg }
  static override flags = { schema: schemaFlag }

  async run(): Promise<void> {
    const { args, flags } = await this.read(TaxIndex)
    const store = await storeFor(args.db, { schema: flags.schema, reporter: this.reporter })
    await store.index()
  }
}
