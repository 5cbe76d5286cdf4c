import { deriveModelAgain, fastaFromStockholm, saveAgain } from '../fixes.js'
import type { Parsed } from '../parse.js'
import type { Fix, Rule } from '../rule.js'
import { breachOf, manifestFile, updating } from './shared.js'

const DAMAGE_CODES = ['unsafe-path', 'missing-file', 'changed-file']

/** The parts that can be made again from others. */
function remake(parsed: Parsed, key: string): Fix | undefined {
  if (key === 'phylo_model') return deriveModelAgain(parsed)
  return key === 'aln_fasta' ? fastaFromStockholm(parsed) : undefined
}

function undamaged(code: string): Rule {
  return {
    code,
    severity: 'error',
    *find(parsed) {
      for (const [key, { damage }] of parsed.reports) {
        if (!damage || code !== (DAMAGE_CODES.includes(damage.code) ? damage.code : 'unreadable-file'))
          continue
        const replace = `Store a copy of the right file with ${updating(parsed, key)}.`
        if (code === 'missing-file' || code === 'changed-file') {
          yield { ...breachOf(damage, damage.hint ?? replace), fix: remake(parsed, key) }
        } else yield { ...breachOf(damage, replace), message: `${key}: ${damage.reason}` }
      }
    },
  }
}

function present(
  code: string,
  severity: Rule['severity'],
  key: string,
  why: string,
  how: (parsed: Parsed) => string,
  applies: (parsed: Parsed) => boolean = () => true,
): Rule {
  return {
    code,
    severity,
    *find(parsed) {
      if (parsed.contents.has(key) || !applies(parsed)) return
      yield {
        file: manifestFile(parsed),
        message: `has no ${key}, ${why}`,
        hint: how(parsed),
        fix: remake(parsed, key),
      }
    },
  }
}

const adding = (key: string) => (parsed: Parsed) => `Add it with ${updating(parsed, key)}.`
const hasStockholm = ({ contents }: Parsed): boolean => contents.has('aln_sto')

export const presenceRules: Rule[] = [
  ...[...DAMAGE_CODES, 'unreadable-file'].map(undamaged),
  present('no-tree', 'error', 'tree', 'which placement needs', adding('tree')),
  present(
    'no-alignment',
    'error',
    'aln_fasta',
    'nor aln_sto, and placement needs one',
    adding('aln_fasta'),
    (parsed) => !hasStockholm(parsed),
  ),
  present(
    'no-model',
    'error',
    'phylo_model',
    'which placement needs',
    (parsed) =>
      `It is derived from the tree builder's log by ${updating(parsed, 'tree_stats', 'LOG')}. With no log, ` +
      '`FastTree -nt -gtr -nome -mllen -intree TREE -log LOG ALIGNMENT` makes one for a tree that you have.',
  ),
  present(
    'no-aln-fasta',
    'warning',
    'aln_fasta',
    'which tools other than pplacer need',
    adding('aln_fasta'),
    hasStockholm,
  ),
  present(
    'no-aln-sto',
    'warning',
    'aln_sto',
    'which aligning queries with a profile needs',
    adding('aln_sto'),
    ({ contents }) => contents.has('aln_fasta'),
  ),
  present(
    'no-taxonomy',
    'warning',
    'taxonomy',
    'which classification and rerooting need',
    (parsed) =>
      `Make one with \`refpkg taxtable DB -i SEQ_INFO -o FILE\`, and add it with ${updating(parsed, 'taxonomy')}.`,
  ),
  present(
    'no-seq-info',
    'warning',
    'seq_info',
    'which classification and rerooting need',
    adding('seq_info'),
  ),
]

export const savingRules: Rule[] = [
  {
    code: 'saved-form',
    severity: 'warning',
    *find(parsed) {
      for (const [key, { file, flaws, fault }] of parsed.reports) {
        if (flaws.length === 0 || fault) continue
        yield {
          file,
          message: `pplacer cannot read ${key}, since it has ${flaws.join(', and ')}`,
          hint: `${updating(parsed, key, file)} stores it in the form that pplacer reads.`,
          fix: saveAgain(parsed, key),
        }
      }
    },
  },
  {
    code: 'legacy-encoding',
    severity: 'warning',
    *find(parsed) {
      for (const [key, { file, traits, fault }] of parsed.reports) {
        if (traits.encoding !== 'windows-1252' || fault) continue
        yield {
          file,
          message: `${key} is not UTF-8: we read it as Windows-1252, but other tools will garble or refuse its accents`,
          hint: `Save it as UTF-8, and store it with ${updating(parsed, key)}.`,
          fix: saveAgain(parsed, key),
        }
      }
    },
  },
]
