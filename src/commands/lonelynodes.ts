import { Args, Flags } from '@oclif/core'
import { BaseCommand } from '../cli/base-command.js'
import { commaList, excelFlag, outFlag } from '../cli/flags.js'
import { writeCsvRows } from '../io/csv-writer.js'
import { isPackage, Refpkg } from '../refpkg/refpkg.js'
import { readTaxtable } from '../taxonomy/formats/taxtable.js'
import { lonelyNodes } from '../taxonomy/jobs/lonely.js'
import { memorySource, warnOfAbsentRanks } from '../taxonomy/source.js'

export default class Lonelynodes extends BaseCommand {
  static override summary = "List the taxa that are their parent's only child."
  static override description = `A classifier cannot tell such a taxon from its parent. \`findcompany\` suggests what to add beside it.`
  static override examples = [
    '<%= config.bin %> lonelynodes 16s.refpkg',
    '<%= config.bin %> lonelynodes taxtable.csv -r genus,species | <%= config.bin %> findcompany ncbi_taxonomy.db -i -',
  ]
  static override args = {
    target: Args.string({ description: 'A taxtable, or a package that has one.', required: true }),
  }
  static override flags = {
    ranks: Flags.string({ char: 'r', helpValue: 'RANK,...', summary: 'Only these ranks.' }),
    out: outFlag,
    excel: excelFlag,
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(Lonelynodes)
    const { reporter } = this
    const taxonomy = (await isPackage(args.target))
      ? await Refpkg.reading(args.target, { reporter }, (refpkg) => refpkg.taxonomy())
      : await readTaxtable(args.target, { reporter })
    const ranks = commaList(flags.ranks ?? '')
    await warnOfAbsentRanks(memorySource(taxonomy), ranks, reporter)
    const tests = ranks.map((rank) => taxonomy.hasRank(rank))
    const rows = lonelyNodes(taxonomy)
      .filter((node) => tests.length === 0 || tests.some((matches) => matches(node)))
      .map((node) => [taxonomy.nameOf(node), taxonomy.idOf(node), taxonomy.rankOf(node)])
    await writeCsvRows(flags.out, { reporter, excel: flags.excel }, [['tax_name', 'tax_id', 'rank'], ...rows])
  }
}
