import { Args } from '@oclif/core'
import { DatabaseCommand } from '../cli/database-command.js'
import { databaseArg, outFlag, schemaFlag } from '../cli/flags.js'
import { writeOutput } from '../io/output.js'
import { extractNodes } from '../store/extract-nodes.js'

export default class ExtractNodes extends DatabaseCommand {
  static override summary = 'Write the nodes and names of one source, as add_nodes reads them.'
  static override examples = [
    '<%= config.bin %> extract_nodes taxonomy.db lab -o lab.yml',
    '<%= config.bin %> extract_nodes old.db lab | <%= config.bin %> add_nodes new.db -',
  ]
  static override args = {
    url: databaseArg,
    source: Args.string({ description: 'The source_name that they were added with.', required: true }),
  }
  static override flags = { out: outFlag, schema: schemaFlag }

  async run(): Promise<void> {
    const { args, flags } = await this.read(ExtractNodes)
    await this.query(args.url, flags, (database) =>
      writeOutput(flags.out, async (sink) => {
        for await (const record of extractNodes(database, args.source)) sink.write(record)
      }),
    )
  }
}
