import { BaseCommand } from '../../cli/base-command.js'
import { jsonFlag, outFlag } from '../../cli/flags.js'
import { sourceArg, sourceFlags, sourceOptions } from '../../cli/source-flags.js'
import { writeOutput } from '../../io/output.js'
import { writeRecords } from '../../io/tsv.js'
import { withSource } from '../../refpkg/sources.js'
import { diffSources } from '../../taxonomy/queries/diff.js'

const COLUMNS = ['change', 'id', 'name', 'old', 'new', 'sequences', 'note'] as const

export default class TaxDiff extends BaseCommand {
  static override summary = 'List the taxa that were added, removed, merged, moved, renamed or re-ranked.'
  static override description = `Taxa are matched by id. With a package as OLD, it shows what a new release does to that package's taxa, and how many sequences each change touches. The SOURCE flags apply to both.`
  static override examples = [
    '<%= config.bin %> tax diff taxdmp_2024.zip taxdmp_2025.zip',
    '<%= config.bin %> tax diff my.refpkg ncbi_taxonomy.db --json',
  ]
  static override args = { old: sourceArg, new: { ...sourceArg, description: 'The same, of a later date.' } }
  static override flags = { json: jsonFlag, out: outFlag, ...sourceFlags }

  async run(): Promise<void> {
    const { args, flags } = await this.read(TaxDiff)
    const options = sourceOptions(flags, this.reporter)
    await withSource(args.old, options, (before) =>
      withSource(args.new, options, async (after) => {
        const differences = await diffSources(before, after)
        await writeOutput(flags.out, (sink) => writeRecords(sink, differences, flags.json ? 'json' : COLUMNS))
      }),
    )
  }
}
