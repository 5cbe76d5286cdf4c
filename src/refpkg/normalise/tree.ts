import { formatNewick, parseNewick, type NewickQuirk } from '../../tree/newick.js'
import type { Tidied } from './plan.js'

const ROOTING_MARK = /^\s*\[&[RU]\]\s*/i

/** Mends only the spelling. Spaces in labels and other comments are content, and are left to `check`. */
export function tidyTree(written: string, file: string): Tidied {
  const text = written.replace(ROOTING_MARK, '')
  const flaws = text === written ? [] : ['a [&R] or [&U] mark']
  // Most trees show at a glance that they need no parsing.
  if (!text.trim().includes('\n') && !text.includes("''")) return { flaws, text }
  const quirks = new Set<NewickQuirk>()
  const tree = parseNewick(text, file, (quirk) => quirks.add(quirk))
  if (quirks.has('comment')) return { flaws, text }
  if (quirks.has('line-break')) flaws.push('line breaks within the tree')
  if (quirks.has('doubled-quote')) flaws.push('a doubled quote in a label')
  return { flaws, text: quirks.size > 0 && flaws.length > 0 ? formatNewick(tree) : text }
}
