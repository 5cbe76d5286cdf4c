import { silent, type Reporting } from '../io/reporter.js'
import { composition, type Tally } from '../taxonomy/jobs/composition.js'
import { recordsByName, taxIdsOf, type SeqInfo } from '../taxonomy/seq-info.js'
import { memorySource, warnOfAbsentRanks } from '../taxonomy/source.js'
import type { Taxonomy } from '../taxonomy/taxonomy.js'
import { UnknownIds } from '../taxonomy/unknown-ids.js'

/** Counts sequences by their taxon at `rank`, or else by their own. One that is listed twice counts once. */
export async function tallySequences(
  taxonomy: Taxonomy,
  seqInfo: SeqInfo,
  { rank, reporter = silent }: Reporting & { rank?: string } = {},
): Promise<Tally[]> {
  const source = memorySource(taxonomy)
  if (rank !== undefined) await warnOfAbsentRanks(source, [rank], reporter)
  const distinct = { ...seqInfo, records: [...recordsByName(seqInfo).values()] }
  const hint = 'Make the taxtable again with `refpkg taxtable DB -i SEQ_INFO`.'
  const nodes = await new UnknownIds(source, { hint }).resolve(taxonomy, taxIdsOf(distinct))
  return composition(taxonomy, nodes, rank)
}
