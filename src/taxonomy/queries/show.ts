import type { Input } from '../../io/input.js'
import { idArguments } from '../../io/lists.js'
import type { Reporting } from '../../io/reporter.js'
import type { Sink } from '../../io/sink.js'
import { resolveAll } from '../lineages.js'
import { selectLineages } from '../select.js'
import { readSeqInfo, recordsByName, taxIdsOf } from '../seq-info.js'
import type { TaxonomySource } from '../source.js'
import { countsBelow, sequenceNodes } from '../walks.js'
import { drawTaxonomy, type Drawing } from './draw.js'
import { idOfName } from './named.js'

export interface ShowOptions extends Reporting, Pick<Drawing, 'format' | 'depth'> {
  /** The top, by id or else by name. */
  id?: string
  name?: string
  /** Shows only the taxa of these sequences. */
  seqInfo?: Input
}

export async function showTaxonomy(source: TaxonomySource, sink: Sink, options: ShowOptions): Promise<void> {
  const { name, reporter, format, depth } = options
  const id = options.id ?? (name === undefined ? '' : await idOfName(source, name))
  const tops = idArguments([id])
  if (options.seqInfo === undefined) {
    const { taxonomy, nodes } = id
      ? await resolveAll(source, [tops], { reach: 'subtrees' })
      : { taxonomy: await source.whole(), nodes: [0] }
    const counts = taxonomy.data.assignments && countsBelow(taxonomy, sequenceNodes(taxonomy))
    for (const top of nodes) drawTaxonomy(taxonomy, sink, { format, depth, counts, top })
    return
  }
  const seqInfo = await readSeqInfo(options.seqInfo, { reporter })
  const sequences = taxIdsOf({ ...seqInfo, records: [...recordsByName(seqInfo).values()] })
  const { taxonomy, nodes } = await resolveAll(source, [tops, sequences], { reporter })
  const shown = selectLineages(taxonomy, nodes)
  const counts = countsBelow(
    shown,
    sequences.items.map((taxId) => shown.nodeOf(taxId)),
  )
  const shownTops = id ? tops.items.map((top) => shown.nodeOf(top)) : [0]
  for (const top of shownTops) drawTaxonomy(shown, sink, { format, depth, counts, top })
}
