// The fast lane: most tables were written by a program, and one pattern shows that they need nothing done.

const orQuoted = (bare: string, quoted = bare): string => `(?:"${quoted}"|${bare})`
const unpadded = (excluded: string): string => `(?:(?!\\s)[^"\\n${excluded}]+(?<!\\s))?`

const CELLS = {
  text: orQuoted(unpadded(','), unpadded('')),
  /** Nothing that a spreadsheet could have made of a number. */
  optionalId: orQuoted('[\\w-]*'),
  id: orQuoted('(?!NA\\b)[\\w-]+'),
}

/** A pattern for a row of any width would be too large to compile. */
const WIDEST = 500

/** Whether the header is the first line, is as `expect` wants it, and has only regular rows below it. */
export function isPlainTable(
  text: string,
  expect: (header: string[]) => (keyof typeof CELLS)[] | undefined,
): boolean {
  const headerEnd = text.indexOf('\n')
  const header = text
    .slice(0, headerEnd)
    .split(',')
    .map((cell) => /^("?)(\w+)\1$/.exec(cell)?.[2] ?? '')
  const isRegular = header.length <= WIDEST && !header.includes('') && new Set(header).size === header.length
  const kinds = isRegular ? expect(header) : undefined
  if (!kinds) return false
  const row = new RegExp(`(?![",]*\\n)${kinds.map((kind) => CELLS[kind]).join(',')}\\n`, 'y')
  for (row.lastIndex = headerEnd + 1; row.lastIndex < text.length;) if (!row.test(text)) return false
  return true
}
