import { quoted } from '../../../io/wording.js'
import { alignmentFaults, type Alignment, type AlignmentFault } from '../../../phylo/alignments/alignment.js'
import { fastaFromStockholm, saveAgain } from '../fixes.js'
import { matchLeaves } from '../located-tree.js'
import type { Parsed } from '../parse.js'
import type { Breach, Fix, Rule } from '../rule.js'
import { mustParse, updating } from './shared.js'

const faultsByAlignment = new WeakMap<Alignment, AlignmentFault[]>()

/** The alignment that pplacer reads: the Stockholm file only if no FASTA file is listed. */
export function alignmentInUse({ contents, fasta, stockholm }: Parsed): Alignment | undefined {
  return contents.has('aln_fasta') ? fasta : stockholm
}

function keyOf({ format }: Alignment): string {
  return format === 'fasta' ? 'aln_fasta' : 'aln_sto'
}

function* breaches(
  parsed: Parsed,
  alignment: Alignment | undefined,
  kind: AlignmentFault['kind'],
  remedy: string,
  fix?: (parsed: Parsed) => Fix | undefined,
): Generator<Breach> {
  if (!alignment) return
  if (!faultsByAlignment.has(alignment)) faultsByAlignment.set(alignment, alignmentFaults(alignment))
  const hint = `${remedy}, and store the file with ${updating(parsed, keyOf(alignment))}.`
  for (const { kind: found, ...fault } of faultsByAlignment.get(alignment)!) {
    if (found === kind) yield { ...fault, file: alignment.file, hint, fix: fix?.(parsed) }
  }
}

function* namesThatDiffer(parsed: Parsed): Generator<Breach> {
  const { tree, fasta, stockholm } = parsed
  if (!tree) return
  for (const alignment of [fasta, stockholm]) {
    if (!alignment) continue
    const key = keyOf(alignment)
    const hint = `The names must match exactly. Store a matching file with ${updating(parsed, key)} or ${updating(parsed, 'tree')}.`
    const { unnamed, strays } = matchLeaves(tree, alignment.sequences)
    for (const leaf of unnamed) {
      const name = tree.labels[leaf]!
      const subject = name ? `the leaf ${quoted(name)}` : 'a leaf with no name'
      yield { ...tree.placeOf(leaf), message: `${subject} is not in ${key}`, hint }
    }
    for (const { name, line } of strays) {
      yield {
        file: alignment.file,
        line,
        message: `the sequence ${quoted(name)} is not a leaf of the tree`,
        hint,
      }
    }
  }
}

export const alignmentRules: Rule[] = [
  mustParse('bad-alignment', 'aln_fasta', 'aln_sto'),
  { code: 'name-mismatch', severity: 'error', find: namesThatDiffer },
  {
    code: 'ragged-stockholm',
    severity: 'error',
    find: (parsed) => breaches(parsed, parsed.stockholm, 'unequal-lengths', 'Align the sequences again'),
  },
  {
    code: 'unaligned-fasta',
    severity: 'warning',
    find: (parsed) =>
      breaches(
        parsed,
        parsed.fasta,
        'unequal-lengths',
        'Align the sequences, as pplacer needs',
        fastaFromStockholm,
      ),
  },
  {
    code: 'different-widths',
    severity: 'warning',
    *find(parsed) {
      const { fasta, stockholm } = parsed
      if (!fasta?.width || !stockholm?.width || fasta.width === stockholm.width) return
      yield {
        file: fasta.file,
        message: `aln_fasta has ${fasta.width} columns, but aln_sto has ${stockholm.width}`,
        hint: `Queries must be aligned to the columns that the tree was built on. Store that alignment with ${updating(parsed, 'aln_fasta')} or ${updating(parsed, 'aln_sto')}.`,
      }
    },
  },
  {
    code: 'duplicate-sequence',
    severity: 'warning',
    find: (parsed) =>
      [parsed.fasta, parsed.stockholm].flatMap((alignment) => [
        ...breaches(parsed, alignment, 'duplicate-name', 'Give each sequence its own name'),
      ]),
  },
  {
    code: 'bad-symbol',
    severity: 'warning',
    find: (parsed) =>
      breaches(
        parsed,
        alignmentInUse(parsed),
        'bad-symbol',
        'Write gaps as -, U as T, and any other as N or X',
      ),
  },
  {
    code: 'space-in-sequence',
    severity: 'warning',
    find: (parsed) =>
      breaches(parsed, parsed.fasta, 'space-in-sequence', 'Remove the spaces', () =>
        saveAgain(parsed, 'aln_fasta'),
      ),
  },
  {
    code: 'stockholm-comment',
    severity: 'warning',
    find: (parsed) => breaches(parsed, alignmentInUse(parsed), 'comment', 'Remove the comments'),
  },
]
