import { Flags } from '@oclif/core'
import { usageError } from '../../cli/argparse.js'
import { BaseCommand } from '../../cli/base-command.js'
import { jsonFlag, outFlag } from '../../cli/flags.js'
import { listFlag } from '../../cli/query-flags.js'
import { sourceArg, sourceFlags, sourceOptions } from '../../cli/source-flags.js'
import { RefpkgError } from '../../io/errors.js'
import { inputName } from '../../io/input.js'
import { writeOutput } from '../../io/output.js'
import { writeRecords } from '../../io/tsv.js'
import { counted } from '../../io/wording.js'
import { loadTaxonomy } from '../../refpkg/sources.js'
import { validateSource, VALIDATION_CODES } from '../../taxonomy/queries/validate.js'

const COLUMNS = ['severity', 'code', 'id', 'line', 'message'] as const

export default class TaxValidate extends BaseCommand {
  static override summary = `Check a taxonomy's structure, rank order and names.`
  static override description = `Prints a row for each finding, and exits 1 if one is an error. Lineage strings with prefixes, and what was made from them, are also held to GTDB's rules: prefixes, seven ranks, one parent for a name, one rank for a name, binomials and capitals.`
  static override examples = [
    '<%= config.bin %> tax validate taxdmp.zip',
    '<%= config.bin %> tax validate bac120_taxonomy.tsv --ignore duplicate-name --strict',
  ]
  static override args = { source: sourceArg }
  static override flags = {
    gtdb: Flags.boolean({ summary: `Apply GTDB's rules to any source.` }),
    ignore: listFlag({ helpValue: 'CODE,...', summary: `Leave out any of: ${VALIDATION_CODES.join(', ')}.` }),
    strict: Flags.boolean({ summary: 'Exit 1 on warnings too.' }),
    json: jsonFlag,
    out: outFlag,
    ...sourceFlags,
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(TaxValidate)
    const { ignore = [], gtdb } = flags
    const unknown = ignore.find((code) => !VALIDATION_CODES.includes(code))
    if (unknown) throw usageError(`--ignore takes ${VALIDATION_CODES.join(', ')}, and not ${unknown}`)
    const options = sourceOptions(flags, this.reporter)
    const all = await validateSource((listener) => loadTaxonomy(args.source, { ...options, ...listener }), {
      gtdb,
    })
    const findings = all.filter(({ code }) => !ignore.includes(code))
    if (flags.json || findings.length > 0 || flags.out !== '-') {
      await writeOutput(flags.out, (sink) => writeRecords(sink, findings, flags.json ? 'json' : COLUMNS))
    }
    const errors = findings.filter(({ severity }) => severity === 'error').length
    const summary = `${counted(errors, 'error')}, ${counted(findings.length - errors, 'warning')}`
    const place = { file: inputName(args.source) }
    if ((flags.strict ? findings.length : errors) > 0)
      throw new RefpkgError('invalid-taxonomy', summary, place)
    this.reporter.note(summary, place)
  }
}
