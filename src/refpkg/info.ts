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

/** The rows of seq_info, as in taxit. A package without one is asked for its leaves, or its alignment. */
export async function sequenceNames(refpkg: Contents): Promise<string[]> {
  if (refpkg.has('seq_info')) return (await refpkg.seqInfo()).records.map(({ name }) => name)
  if (refpkg.has('tree')) {
    const { topology, labels } = await refpkg.tree()
    return topology.leaves().map((leaf) => labels[leaf]!)
  }
  if (!refpkg.has('aln_fasta') && !refpkg.has('aln_sto')) return []
  return (await scanAlignment(refpkg)).sequences.map(({ name }) => name)
}

/** The alignment that pplacer would use. */
export async function scanAlignment(refpkg: Contents): Promise<Alignment> {
  const { reporter } = refpkg
  if (refpkg.has('aln_sto') && !refpkg.has('aln_fasta')) {
    const { scanStockholm } = await import('../phylo/alignments/stockholm.js')
    return refpkg.read('aln_sto', (input) => scanStockholm(input, { reporter }))
  }
  const { scanFasta } = await import('../phylo/alignments/fasta.js')
  return refpkg.read('aln_fasta', (input) => scanFasta(input, { reporter }))
}
