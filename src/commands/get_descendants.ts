import { Args } from '@oclif/core'
import { existsSync } from 'node:fs'
import { DatabaseCommand } from '../cli/database-command.js'
import { databaseArg, outFlag, schemaFlag, unknownActionFlag } from '../cli/flags.js'
import { idArguments, readIdList } from '../io/lists.js'
import { writeOutput } from '../io/output.js'
import { resolveAll } from '../taxonomy/lineages.js'
import { descendantIds } from '../taxonomy/jobs/relatives.js'

export default class GetDescendants extends DatabaseCommand {
  static override summary = 'Print some taxa, and all below them.'
  static override examples = [
    '<%= config.bin %> get_descendants taxonomy.db 1279,1578',
    '<%= config.bin %> get_descendants taxonomy.db ids.txt --out below.txt',
  ]
  static override args = {
    url: databaseArg,
    ids: Args.string({
      description: 'Ids separated by commas, or a file of ids; - is stdin.',
      required: true,
    }),
  }
  static override flags = { 'unknown-action': unknownActionFlag, out: outFlag, schema: schemaFlag }

  async run(): Promise<void> {
    const { args, flags } = await this.read(GetDescendants)
    const { reporter } = this
    const list =
      args.ids === '-' || existsSync(args.ids)
        ? readIdList(args.ids, { reporter })
        : [idArguments([args.ids])]
    await this.query(args.url, flags, async (database) => {
      const found = await resolveAll(database, list, {
        reporter,
        action: flags['unknown-action'],
        reach: 'subtrees',
      })
      await writeOutput(flags.out, (sink) => {
        for (const id of descendantIds(found)) sink.write(`${id}\n`)
      })
    })
  }
}
