import { Flags } from '@oclif/core'
import { usageError } from '../../cli/argparse.js'
import { BaseCommand } from '../../cli/base-command.js'
import { excelFlag, fileFlag, outFlag, unknownActionFlag } from '../../cli/flags.js'
import { listFlag } from '../../cli/query-flags.js'
import { separatorOf, sourceArg, sourceFlags, sourceOptions } from '../../cli/source-flags.js'
import { idArguments, readIdList, type List } from '../../io/lists.js'
import { withSource } from '../../refpkg/sources.js'
import {
  FORMAT_NAMES,
  TABLE_COLUMNS,
  type FormatName,
  type TableColumn,
} from '../../taxonomy/format-options.js'
import { excerptOf } from '../../taxonomy/queries/excerpt.js'
import { warnOfAbsentRanks } from '../../taxonomy/source.js'

/** The flags that only one format heeds. */
const FORMAT_OF_FLAG = {
  labels: 'newick',
  ranks: 'lineages',
  columns: 'table',
  'out-separator': 'table',
} as const

export default class TaxExport extends BaseCommand {
  static override summary = 'Convert a taxonomy, whole or pruned.'
  static override description = `ncbi and ott are several files, so they need -o: a folder, a .zip or a .tar.gz.`
  static override examples = [
    '<%= config.bin %> tax export ncbi_taxonomy.db --format ncbi --keep-file ids.txt -o small_dump',
    '<%= config.bin %> tax export my.refpkg --format newick --labels name --collapse',
    '<%= config.bin %> tax export my.refpkg --format lineages --ranks domain,phylum,class,order,family,genus,species',
  ]
  static override args = { source: sourceArg }
  static override flags = {
    format: Flags.option({
      options: FORMAT_NAMES,
      required: true,
      helpValue: 'FORMAT',
      summary: `One of: ${FORMAT_NAMES.join(', ')}.`,
    })(),
    out: outFlag,
    keep: Flags.string({ multiple: true, helpValue: 'ID', summary: 'Only these taxa and their ancestors.' }),
    'keep-file': fileFlag('A file of ids to keep.'),
    remove: Flags.string({ multiple: true, helpValue: 'ID', summary: 'Leave out these taxa and all below.' }),
    'remove-file': fileFlag('A file of ids to remove.'),
    subtree: Flags.string({ helpValue: 'ID', summary: 'Only this taxon, as the root, and all below it.' }),
    collapse: Flags.boolean({
      summary: 'Dissolve taxa with one child, unless they are kept or have sequences.',
    }),
    'unknown-action': unknownActionFlag,
    labels: Flags.option({
      options: ['id', 'name'] as const,
      summary: 'newick: what labels the nodes. [default: id]',
    })(),
    ranks: listFlag({ char: 'r', helpValue: 'RANK,...', summary: 'lineages: exactly these ranks.' }),
    columns: listFlag({
      char: 'c',
      helpValue: 'COLUMN,...',
      summary: `table: any of ${TABLE_COLUMNS.join(', ')}.`,
    }),
    'out-separator': Flags.string({
      helpValue: 'CHAR',
      summary: 'table: what separates cells. [default: a tab, or a comma in a .csv]',
    }),
    excel: excelFlag,
    ...sourceFlags,
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(TaxExport)
    const { reporter } = this
    const { format, out, labels, ranks, excel, subtree, collapse } = flags
    refuseMismatch(format, flags)
    const separator = separatorOf(flags['out-separator']) ?? (/\.csv(\.gz|\.bz2)?$/.test(out) ? ',' : '\t')
    const columns = flags.columns?.map(tableColumn)
    const [keep, remove] = [
      this.ids(flags.keep, flags['keep-file']),
      this.ids(flags.remove, flags['remove-file']),
    ]
    await withSource(args.source, sourceOptions(flags, reporter), async (source) => {
      await warnOfAbsentRanks(source, ranks ?? [], reporter)
      const taxonomy = await excerptOf(source, {
        keep,
        remove,
        subtree,
        collapse,
        reporter,
        action: flags['unknown-action'],
      })
      await taxonomy.write(out, format, { reporter, labels, ranks, columns, separator, excel })
    })
  }

  private ids(given: string[] | undefined, file: string | undefined): List | undefined {
    if (given && file !== undefined) throw usageError('give ids as values or in a file, not both')
    return file === undefined ? given && [idArguments(given)] : readIdList(file, { reporter: this.reporter })
  }
}

function refuseMismatch(format: FormatName, flags: Record<string, unknown>): void {
  if (flags.out === '-' && (format === 'ncbi' || format === 'ott')) {
    throw usageError(`${format} is several files, so it needs -o with a folder, a .zip or a .tar.gz`)
  }
  for (const [flag, heededBy] of Object.entries(FORMAT_OF_FLAG)) {
    if (flags[flag] !== undefined && format !== heededBy)
      throw usageError(`--${flag} is for --format ${heededBy}`)
  }
}

function tableColumn(name: string): TableColumn {
  const column = TABLE_COLUMNS.find((known) => known === name)
  if (column) return column
  throw usageError(`--columns takes ${TABLE_COLUMNS.join(', ')}, and not ${name}`)
}
