import { BaseCommand } from '../cli/base-command.js'
import { jsonFlag, packageArg } from '../cli/flags.js'
import { listOperations } from '../refpkg/operations.js'
import { oneLine } from '../refpkg/one-line.js'
import { Refpkg } from '../refpkg/refpkg.js'

export default class Log extends BaseCommand {
  static override summary = 'Show the operations on a package, and which can be undone or redone.'
  static override description = `The newest comes first. "undo 2" means that \`rollback -n 2\` undoes it, and "redo 2" that \`rollforward -n 2\` redoes it. The others are older than the last strip.`
  static override examples = ['<%= config.bin %> log 16s.refpkg', '<%= config.bin %> log 16s.refpkg --json']
  static override args = { refpkg: packageArg }
  static override flags = { json: jsonFlag }

  async run(): Promise<void> {
    const { args, flags } = await this.read(Log)
    const operations = listOperations(
      await Refpkg.open(args.refpkg, { reporter: this.reporter, lenient: true }),
    )
    if (flags.json) return this.printJson(operations)
    await this.print(
      operations.map(({ entry, rollback, rollforward }) => {
        const way = rollback ? `undo ${rollback}` : rollforward ? `redo ${rollforward}` : '-'
        return `${way.padEnd(9)} ${oneLine(entry)}`
      }),
    )
  }
}
