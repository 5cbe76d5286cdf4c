import { counted, listed, quoted } from '../../../io/wording.js'
import type { SequenceRecord } from '../../../taxonomy/seq-info.js'
import { NONE } from '../../../tree/topology.js'
import { matchLeaves } from '../located-tree.js'
import type { Parsed } from '../parse.js'
import type { Rule } from '../rule.js'
import { mustParse, updating } from './shared.js'

/** Only the rows of leaves matter to pplacer. With no tree to go by, all of them do. */
function isOfLeaf({ tree }: Parsed, { name }: SequenceRecord): boolean {
  return tree?.leafNamed.has(name) ?? true
}

export const seqInfoRules: Rule[] = [
  mustParse('bad-seq-info', 'seq_info'),
  {
    code: 'conflicting-seq-info',
    severity: 'error',
    *find(parsed) {
      if (!parsed.seqInfo) return
      const { file, records } = parsed.seqInfo
      const hint = `Keep one row, and store the table with ${updating(parsed, 'seq_info')}.`
      const firsts = new Map<string, SequenceRecord>()
      for (const record of records) {
        const { name, taxId, line } = record
        const first = firsts.get(name)
        if (!first) firsts.set(name, record)
        else if (first.taxId !== taxId) {
          const message = `${quoted(name)} has the tax_id ${quoted(taxId)} here, and ${quoted(first.taxId)} on line ${first.line}`
          yield { file, line, message, hint }
        }
      }
    },
  },
  {
    code: 'leaf-without-row',
    severity: 'error',
    *find(parsed) {
      const { tree, seqInfo } = parsed
      if (!tree || !seqInfo) return
      const hint = `Add a row, with a blank tax_id if it is unclassified, and store the table with ${updating(parsed, 'seq_info')}.`
      for (const leaf of matchLeaves(tree, seqInfo.records).unnamed) {
        const name = tree.labels[leaf]!

        yield { ...tree.placeOf(leaf), message: `the leaf ${quoted(name)} has no row in seq_info`, hint }
      }
    },
  },
  {
    code: 'unknown-tax-id',
    severity: 'error',
    *find(parsed) {
      const { seqInfo, taxtable } = parsed
      if (!seqInfo || !taxtable) return
      const hint = `Make the taxtable again with \`refpkg taxtable DB -i SEQ_INFO -o FILE\`, and store it with ${updating(parsed, 'taxonomy')}. \`refpkg update_taxids\` replaces merged ids.`
      for (const record of seqInfo.records) {
        const { name, taxId, line } = record
        if (taxId === '' || taxtable.taxonomy.index.find(taxId) !== NONE || !isOfLeaf(parsed, record))
          continue
        const message = `the tax_id ${quoted(taxId)} of ${quoted(name)} is not in the taxonomy`
        yield { file: seqInfo.file, line, message, hint }
      }
    },
  },
  {
    code: 'nothing-classified',
    severity: 'warning',
    *find(parsed) {
      const { seqInfo, contents } = parsed
      if (!seqInfo || !contents.has('taxonomy')) return
      const isClassifiedLeaf = (record: SequenceRecord): boolean =>
        record.taxId !== '' && isOfLeaf(parsed, record)
      if (
        seqInfo.records.some(isClassifiedLeaf) ||
        !seqInfo.records.some((record) => isOfLeaf(parsed, record))
      )
        return
      const hint = `Fill in the tax_id column, and store the table with ${updating(parsed, 'seq_info')}.`
      yield { file: seqInfo.file, message: 'no leaf has a tax_id, and pplacer fails on that', hint }
    },
  },
  {
    code: 'extra-seq-info',
    severity: 'warning',
    *find(parsed) {
      const extra = parsed.seqInfo?.records.filter((record) => !isOfLeaf(parsed, record)) ?? []
      if (extra.length === 0) return
      yield {
        file: parsed.seqInfo!.file,
        line: extra[0]!.line,
        message: `has ${counted(extra.length, 'row')} for no leaf: ${listed(
          extra.map(({ name }) => quoted(name)),
          5,
        )}`,
        hint: `They count in \`info\` and \`composition\`. To be rid of them, store a shorter table with ${updating(parsed, 'seq_info')}.`,
      }
    },
  },
]
