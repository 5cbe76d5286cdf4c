import { Args, Flags } from '@oclif/core'
import { BaseCommand } from '../cli/base-command.js'
import { commaList, excelFlag, outFlag } from '../cli/flags.js'
import { writeCsvRows } from '../io/csv-writer.js'
import { Refpkg } from '../refpkg/refpkg.js'
import { readTaxtable } from '../taxonomy/formats/taxtable.js'
import { intersect } from '../taxonomy/jobs/intersection.js'
import { memorySource, warnOfAbsentRanks } from '../taxonomy/source.js'

export default class RefpkgIntersection extends BaseCommand {
  static override summary = "Find where a taxtable meets a package's taxonomy."
  static override description = `For each taxon of the taxtable, prints the lowest of the given ranks at which it, or an ancestor of it, is in the package. The rank is blank if there is none.`
  static override examples = [
    '<%= config.bin %> refpkg_intersection taxtable.csv -c 16s.refpkg -r family,genus,species',
  ]
  static override args = { infile: Args.string({ description: 'The taxtable to compare.', required: true }) }
  static override flags = {
    refpkg: Flags.string({ char: 'c', required: true, helpValue: 'REFPKG', summary: 'The package.' }),
    ranks: Flags.string({
      char: 'r',
      required: true,
      helpValue: 'RANK,...',
      summary: 'The ranks to consider.',
    }),
    'all-ranks': Flags.boolean({ summary: 'List every rank at which they meet, not only the lowest.' }),
    out: outFlag,
    excel: excelFlag,
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(RefpkgIntersection)
    const { reporter } = this
    const ranks = commaList(flags.ranks)
    const packaged = await Refpkg.reading(flags.refpkg, { reporter }, (refpkg) => refpkg.taxonomy())
    const taxonomy = await readTaxtable(args.infile, { reporter })
    await warnOfAbsentRanks(memorySource(taxonomy), ranks, reporter)
    const rows = intersect(taxonomy, packaged, ranks).flatMap(({ id, ranks: [lowest = '', ...higher] }) =>
      [lowest, ...(flags['all-ranks'] ? higher : [])].map((rank) => [id, rank]),
    )
    await writeCsvRows(flags.out, { reporter, excel: flags.excel }, [
      ['tax_id', 'intersection_rank'],
      ...rows,
    ])
  }
}
