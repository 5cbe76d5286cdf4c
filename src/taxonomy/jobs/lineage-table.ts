import type { Input } from '../../io/input.js'
import type { Reporting } from '../../io/reporter.js'
import { NONE } from '../../tree/topology.js'
import { readTaxtable } from '../formats/taxtable.js'
import { resolveAll } from '../lineages.js'
import { readSeqInfo, taxIdsOf, type SeqInfoOptions } from '../seq-info.js'
import { memorySource } from '../source.js'
import type { Taxonomy } from '../taxonomy.js'

const MOTHUR_RANKS = ['domain', 'phylum', 'class', 'order', 'family', 'genus', 'species']

/** Sequences and the taxa that a taxtable gives them. An unclassified one has the node NONE. */
export interface Classified {
  taxonomy: Taxonomy
  sequences: { name: string; node: number }[]
}

export async function classify(
  taxtable: Input,
  seqInfo: Input,
  options: SeqInfoOptions & Reporting,
): Promise<Classified> {
  const taxonomy = await readTaxtable(taxtable, { reporter: options.reporter })
  const info = await readSeqInfo(seqInfo, options)
  const hint = 'Make the taxtable from this seq_info with `refpkg taxtable -i`, after `refpkg update_taxids`.'
  const { nodes } = await resolveAll(memorySource(taxonomy), [taxIdsOf(info)], { hint })
  return { taxonomy, sequences: info.records.map(({ name }, row) => ({ name, node: nodes[row]! })) }
}

/** A header, and for each sequence the name of its taxon in each of the taxtable's rank columns. */
export function* lineageRows({ taxonomy, sequences }: Classified): Generator<string[]> {
  const ranks = taxonomy.data.rankOrder.ordered
  yield ['seqname', ...ranks]
  for (const { name, node } of sequences) {
    const names = new Map(
      taxonomy.topology.lineage(node).map((at) => [taxonomy.rankOf(at), taxonomy.nameOf(at)]),
    )
    yield [name, ...ranks.map((rank) => names.get(rank) ?? '')]
  }
}

/** The lines of mothur's taxonomy file. A lineage ends at its lowest rank, and a gap repeats the name above it. */
export function* mothurLines({ taxonomy, sequences }: Classified): Generator<string> {
  const finders = MOTHUR_RANKS.map((rank) => taxonomy.ancestorAt(rank))
  for (const { name, node } of sequences) {
    const taxa = finders.map((find) => find(node))
    let above = ''
    const levels = taxa
      .slice(0, Math.max(1, taxa.findLastIndex((taxon) => taxon !== NONE) + 1))
      .map((taxon, level) => {
        if (taxon !== NONE) above = mothurName(taxonomy.nameOf(taxon))
        return `${MOTHUR_RANKS[level]![0]}__${taxon !== NONE ? above : above ? `${above}_unclassified` : 'unclassified'};`
      })
    yield `${name}\t${levels.join('')}`
  }
}

/** mothur reads round brackets as a confidence score, and stops at spaces and semicolons. */
function mothurName(name: string): string {
  return name
    .replaceAll('(', '[')
    .replaceAll(')', ']')
    .replace(/[^\w[\]-]+/g, '_')
}
