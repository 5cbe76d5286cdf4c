// What a newer taxonomy says of a package's ids.
import type { Taxonomy } from '../../../taxonomy/taxonomy.js'
import { whyMissing } from '../../../taxonomy/unknown-ids.js'
import { NONE } from '../../../tree/topology.js'
import type { Rule } from '../rule.js'
import { updating } from './shared.js'
import { rowIds } from './taxtable.js'

/** What has become of a taxon, if it is what the rule looks for. */
type Fate = (node: number, ours: Taxonomy, theirs: Taxonomy) => string | undefined

function referenceRule(code: string, fate: Fate): Rule {
  return {
    code,
    severity: 'warning',
    *find(parsed) {
      const { taxtable, reference } = parsed
      if (!taxtable || !reference) return
      const { taxonomy, file } = taxtable
      const lines = rowIds(taxtable)
      const hint =
        'Bring the ids up to date with `refpkg update_taxids`, make a new taxtable with `refpkg taxtable`, ' +
        `and store both, as with ${updating(parsed, 'taxonomy')}.`
      for (let node = 0; node < taxonomy.size; node++) {
        const what = fate(node, taxonomy, reference)
        if (what)
          yield {
            file,
            line: lines.get(taxonomy.idOf(node)),
            message: `${label(taxonomy, node)} ${what}`,
            hint,
          }
      }
    },
  }
}

function label(taxonomy: Taxonomy, node: number): string {
  return `${taxonomy.idOf(node)} (${taxonomy.nameOf(node)})`
}

/** Taxtables often skip ranks, so a taxon has moved only if it has left its parent's subtree. */
const moved: Fate = (node, ours, theirs) => {
  const counterpart = (at: number): number => theirs.nodeOf(ours.idOf(at))
  const now = counterpart(node)
  let above = ours.topology.parent[node]!
  while (above !== NONE && counterpart(above) === NONE) above = ours.topology.parent[above]!
  if (now === NONE || above === NONE || theirs.topology.contains(counterpart(above), now)) return undefined
  const parent = theirs.topology.parent[now]!
  return `has moved out of ${label(ours, above)}, to ${parent === NONE ? 'the root' : label(theirs, parent)}`
}

export const referenceRules: Rule[] = [
  referenceRule('merged-id', (node, ours, theirs) => {
    const resolution = theirs.resolve(ours.idOf(node))
    return resolution.status === 'merged'
      ? `has been merged into ${label(theirs, resolution.node)}`
      : undefined
  }),
  referenceRule('deleted-id', (node, ours, theirs) => {
    const id = ours.idOf(node)
    return theirs.resolve(id).status === 'deleted' ? `has been ${whyMissing(theirs, id)}` : undefined
  }),
  referenceRule('absent-id', (node, ours, theirs) =>
    theirs.resolve(ours.idOf(node)).status === 'unknown' ? `is not in ${theirs.data.origin}` : undefined,
  ),
  referenceRule('moved-id', moved),
]
