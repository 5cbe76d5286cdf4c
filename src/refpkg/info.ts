import { compareText } from '../io/compare.js'
import type { Alignment } from '../phylo/alignments/alignment.js'
import type { Contents } from './contents.js'

export interface Summary {
  sequences: number
  /** By key, in order. */
  files: Record<string, { name: string; md5: string | null }>
  metadata: Record<string, string>
}

export async function summarise(refpkg: Contents): Promise<Summary> {
  const files = [...refpkg.files].sort(([a], [b]) => compareText(a, b))
  return {
    sequences: (await sequenceNames(refpkg)).length,
    files: Object.fromEntries(files.map(([key, name]) => [key, { name, md5: refpkg.md5(key) ?? null }])),
    metadata: Object.fromEntries(refpkg.metadata),
  }
}

/** The keys whose files name the sequences. taxit goes by the first. */
export const SEQUENCE_KEYS = ['seq_info', 'tree', 'aln_fasta', 'aln_sto'] as const

export async function sequenceNames(refpkg: Contents): Promise<string[]> {
  const key = SEQUENCE_KEYS.find((key) => refpkg.has(key))
  return key ? namesIn(refpkg, key) : []
}

export async function namesIn(refpkg: Contents, key: (typeof SEQUENCE_KEYS)[number]): Promise<string[]> {
  if (key === 'seq_info') return (await refpkg.seqInfo()).records.map(({ name }) => name)
  if (key !== 'tree') return (await scanAlignment(refpkg, key)).sequences.map(({ name }) => name)
  const { topology, labels } = await refpkg.tree()
  return topology.leaves().map((leaf) => labels[leaf]!)
}

/** By default, the alignment that pplacer would use. */
export async function scanAlignment(
  refpkg: Contents,
  key = refpkg.has('aln_sto') && !refpkg.has('aln_fasta') ? 'aln_sto' : 'aln_fasta',
): Promise<Alignment> {
  const scan =
    key === 'aln_sto'
      ? (await import('../phylo/alignments/stockholm.js')).scanStockholm
      : (await import('../phylo/alignments/fasta.js')).scanFasta
  return refpkg.read(key, (input) => scan(input, { reporter: refpkg.reporter }))
}
