import { distance } from 'fastest-levenshtein'

/** `1 row`, `2 rows`, `3 taxa`. */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`
}

/** The first few items, and how many more there are. */
export function listed(items: readonly string[], most = 10): string {
  const shown = items.slice(0, most).join(', ')
  return items.length > most ? `${shown} and ${items.length - most} more` : shown
}

/** A user's text, quoted and cut to a length that fits in a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 77)}...` : text)
}

/** A hint that names the nearest candidate, if one is near enough to be a slip. */
export function didYouMean(typed: string, candidates: Iterable<string>): string | undefined {
  let nearest: string | undefined
  let least = Math.max(2, Math.floor(typed.length / 3)) + 1
  for (const candidate of candidates) {
    const apart = distance(typed.toLowerCase(), candidate.toLowerCase())
    if (apart < least) [nearest, least] = [candidate, apart]
  }
  return nearest === undefined ? undefined : `Did you mean ${nearest}?`
}
