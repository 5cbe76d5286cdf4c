import { Args, Flags } from '@oclif/core'
import { BaseCommand } from '../cli/base-command.js'
import { commaList, jsonFlag, outFlag, schemaFlag } from '../cli/flags.js'
import { RefpkgError } from '../io/errors.js'
import { writeText } from '../io/output.js'
import { checkPackage, type CheckResult } from '../refpkg/check/check.js'
import { CHECK_FORMATS, formatResults } from '../refpkg/check/formats.js'
import type { TaxonomySource } from '../taxonomy/source.js'

export default class Check extends BaseCommand {
  static override summary = 'Find everything that is wrong with packages.'
  static override description = `Verifies every checksum, parses every file, and compares them with each other and with what pplacer needs. Each finding has a stable code, its place, and the way to mend it. The exit status is 1 if there is an error.`
  static override examples = [
    '<%= config.bin %> check 16s.refpkg',
    '<%= config.bin %> check 16s.refpkg --fix',
    '<%= config.bin %> check *.refpkg --strict --ignore no-aln-sto --format github',
    '<%= config.bin %> check 16s.refpkg --taxonomy-db ncbi_taxonomy.db --json',
  ]
  static override args = {
    refpkgs: Args.string({ description: 'The packages to check.', required: true, multiple: true }),
  }
  static override flags = {
    strict: Flags.boolean({ summary: 'Fail on warnings too.' }),
    ignore: Flags.string({
      multiple: true,
      multipleNonGreedy: true,
      helpValue: 'CODE,...',
      summary: 'Neither report nor fix these findings.',
    }),
    fix: Flags.boolean({
      summary: 'Mend what has a single right answer, as one operation that can be rolled back.',
    }),
    'taxonomy-db': Flags.string({
      helpValue: 'DB',
      summary: 'Find the ids that this taxonomy has since merged, deleted or moved.',
    }),
    schema: schemaFlag,
    format: Flags.option({
      options: CHECK_FORMATS,
      summary: 'How to print the findings. The default is text.',
    })(),
    json: { ...jsonFlag, exclusive: ['format'] },
    out: outFlag,
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(Check)
    const { reporter } = this
    const options = {
      reporter,
      strict: flags.strict,
      fix: flags.fix,
      ignore: flags.ignore?.flatMap(commaList),
    }
    const results: CheckResult[] = []
    const checkAll = async (taxonomy?: TaxonomySource): Promise<void> => {
      for (const path of args.refpkgs) results.push(await checkPackage(path, { ...options, taxonomy }))
    }
    const database = flags['taxonomy-db']
    if (database === undefined) await checkAll()
    else
      await (
        await import('../store/open.js')
      ).withDatabase(database, { reporter, schema: flags.schema }, checkAll)

    const failed = results.some(({ ok }) => !ok)
    try {
      await writeText(flags.out, formatResults(results, flags.json ? 'json' : (flags.format ?? 'text')))
    } catch (error) {
      // `check | head` must still fail.
      if (!(error instanceof RefpkgError && error.code === 'closed-pipe')) throw error
    }
    if (failed) process.exitCode = 1
  }
}
