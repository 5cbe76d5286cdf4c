import { Flags } from '@oclif/core'
import { BaseCommand } from '../cli/base-command.js'
import { excelFlag, jsonFlag, packageArg } from '../cli/flags.js'
import { compareText } from '../io/compare.js'
import { writeCsvRows } from '../io/csv-writer.js'
import { tallySequences } from '../refpkg/composition.js'
import { scanAlignment, sequenceNames, summarise } from '../refpkg/info.js'
import { Refpkg } from '../refpkg/refpkg.js'

export default class Info extends BaseCommand {
  static override summary = 'Show what a package holds.'
  static override description = 'By default, the number of sequences and the keys of its files.'
  static override examples = [
    '<%= config.bin %> info 16s.refpkg',
    '<%= config.bin %> info 16s.refpkg --tally',
    '<%= config.bin %> info 16s.refpkg --json',
  ]
  static override args = { refpkg: packageArg }
  static override flags = {
    'seq-names': Flags.boolean({ char: 'n', summary: 'List the names of the sequences.' }),
    tally: Flags.boolean({ char: 't', summary: 'Count the sequences of each taxon, as CSV.' }),
    lengths: Flags.boolean({ char: 'l', summary: 'List the length of each sequence, as CSV.' }),
    json: jsonFlag,
    excel: excelFlag,
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(Info)
    const { reporter } = this
    const csv = { reporter, excel: flags.excel }
    await Refpkg.reading(args.refpkg, { reporter }, async (refpkg) => {
      if (flags['seq-names']) {
        const names = await sequenceNames(refpkg)
        return flags.json ? this.printJson(names) : this.print(names)
      }
      if (flags.tally) {
        const tallies = await tallySequences(await refpkg.taxonomy(), await refpkg.seqInfo(), { reporter })
        const rows = tallies.map(({ name, id, count }) => [name, id, count])
        return flags.json ? this.printJson(tallies) : writeCsvRows('-', { ...csv, quoting: 'text' }, rows)
      }
      if (flags.lengths) {
        const { sequences } = await scanAlignment(refpkg)
        if (flags.json)
          return this.printJson(
            sequences.map(({ name, length, ungappedLength }) => ({ name, length, ungappedLength })),
          )
        const rows = sequences.map(({ name, length }) => [name, length])
        return writeCsvRows('-', csv, [['seqname', 'length'], ...rows])
      }
      const summary = await summarise(refpkg)
      if (flags.json) return this.printJson(summary)
      const keys = [...refpkg.files.keys()].sort(compareText).join('\n')
      return this.print([`number of sequences: ${summary.sequences}`, 'package components', ` ${keys}`])
    })
  }
}
