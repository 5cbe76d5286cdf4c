import { compareText } from '../../io/compare.js'
import { RefpkgError } from '../../io/errors.js'
import { counted, listed } from '../../io/wording.js'
import { rankColumns } from '../../taxonomy/rank-columns.js'
import { recordsByName, type SeqInfo } from '../../taxonomy/seq-info.js'
import type { Taxonomy } from '../../taxonomy/taxonomy.js'
import type { NewickTree } from '../../tree/newick.js'
import { NONE, type Topology } from '../../tree/topology.js'

/** The leaves of a tree, each placed in a taxonomy. A depth is the position of a taxtable's rank column. */
export class Classification {
  readonly topology: Topology
  /** By node of the tree: the taxon of a leaf, else NONE. */
  readonly taxa: Int32Array
  /** The ranks, by depth. */
  readonly ranks: readonly string[]
  /** By taxon. */
  readonly depths: ArrayLike<number>
  private readonly unlisted: string[] = []
  private readonly unknown: { id: string; line: number }[] = []

  constructor(
    { topology, labels }: Pick<NewickTree, 'topology' | 'labels'>,
    readonly taxonomy: Taxonomy,
    private readonly seqInfo: SeqInfo,
  ) {
    const { names, columnOf } = rankColumns(taxonomy)
    this.topology = topology
    this.ranks = names
    this.depths = columnOf
    this.taxa = new Int32Array(topology.count).fill(NONE)
    const records = recordsByName(seqInfo)
    for (const leaf of topology.leaves()) {
      const record = records.get(labels[leaf]!)
      if (!record && labels[leaf] !== '') this.unlisted.push(labels[leaf]!)
      if (!record?.taxId) continue
      this.taxa[leaf] = taxonomy.nodeOf(record.taxId)
      if (this.taxa[leaf] === NONE) this.unknown.push({ id: record.taxId, line: record.line })
    }
  }

  /** Refuses a named leaf that has no row, or a tax_id that is not in the taxonomy. A blank one may pass. */
  requireComplete(): this {
    const { unlisted, unknown, seqInfo, taxonomy } = this
    const { file } = seqInfo
    if (unlisted.length > 0) {
      const reason = `has no row for ${counted(unlisted.length, 'leaf', 'leaves')} of the tree: ${listed(unlisted)}`
      const hint = 'Add the rows. A blank tax_id marks a sequence as unclassified.'
      throw new RefpkgError('leaf-without-seq-info', reason, { file, hint })
    }
    if (unknown.length > 0) {
      const ids = listed(
        unknown.sort((a, b) => a.line - b.line).map(({ id, line }) => `${id} (line ${line})`),
      )
      const hint = 'Make the taxtable from this file: `refpkg taxtable DB -i SEQ_INFO`.'
      throw new RefpkgError('unknown-id', `has tax_ids that ${taxonomy.data.origin} lacks: ${ids}`, {
        file,
        hint,
      })
    }
    return this
  }

  /** For each depth, the taxa that are in some leaf's lineage. */
  taxaByDepth(): number[][] {
    const { parent } = this.taxonomy.topology
    const byDepth = this.ranks.map((): number[] => [])
    const seen = new Uint8Array(parent.length)
    for (const own of this.taxa) {
      for (let taxon = own; taxon !== NONE && !seen[taxon]; taxon = parent[taxon]!) {
        seen[taxon] = 1
        byDepth[this.depths[taxon]!]!.push(taxon)
      }
    }
    return byDepth
  }

  /** By node of the tree: which of `groups` a leaf lies in, counted in order of tax_id. Else NONE. */
  colours(groups: readonly number[]): Int32Array {
    const { taxonomy } = this
    const ids = new Map(groups.map((taxon) => [taxon, taxonomy.idOf(taxon)]))
    const colourOf = new Int32Array(taxonomy.size).fill(NONE)
    groups
      .toSorted((a, b) => compareText(ids.get(a)!, ids.get(b)!))
      .forEach((taxon, colour) => colourOf.fill(colour, taxon, taxonomy.topology.end(taxon)))
    return this.taxa.map((taxon) => (taxon === NONE ? NONE : colourOf[taxon]!))
  }
}
