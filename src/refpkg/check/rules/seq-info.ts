import { counted, listed, quoted } from '../../../io/wording.js'
import type { SequenceRecord } from '../../../taxonomy/seq-info.js'
import { NONE } from '../../../tree/topology.js'
import type { Parsed } from '../parse.js'
import type { Rule } from '../rule.js'
import { mustParse, updating } from './shared.js'

/** The rows that matter to pplacer, and the others. With no tree to go by, all of them matter. */
function partition({ tree, seqInfo }: Parsed): { ofLeaves: SequenceRecord[]; extra: SequenceRecord[] } {
  const leafNames = tree && new Set(tree.leaves.map((leaf) => tree.labels[leaf]))
  const parts = { ofLeaves: [] as SequenceRecord[], extra: [] as SequenceRecord[] }
  for (const record of seqInfo?.records ?? []) {
    parts[leafNames?.has(record.name) === false ? 'extra' : 'ofLeaves'].push(record)
  }
  return parts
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
      const names = new Set(seqInfo.records.map(({ name }) => name))
      for (const leaf of tree.leaves) {
        const name = tree.labels[leaf]!
        if (!names.has(name))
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
      for (const { name, taxId, line } of partition(parsed).ofLeaves) {
        if (taxId === '' || taxtable.taxonomy.index.find(taxId) !== NONE) continue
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
      if (!seqInfo || !contents.has('taxonomy') || seqInfo.records.length === 0) return
      const { ofLeaves } = partition(parsed)
      if (ofLeaves.length === 0 || ofLeaves.some(({ taxId }) => taxId !== '')) return
      const hint = `Fill in the tax_id column, and store the table with ${updating(parsed, 'seq_info')}.`
      yield { file: seqInfo.file, message: 'no leaf has a tax_id, and pplacer fails on that', hint }
    },
  },
  {
    code: 'extra-seq-info',
    severity: 'warning',
    *find(parsed) {
      const { extra } = partition(parsed)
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
