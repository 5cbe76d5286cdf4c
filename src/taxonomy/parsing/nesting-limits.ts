import { overLimit } from '../../io/limits.js'

/** Bounds on the formats that are parsed whole. NCBI has under 3 million taxa, and 50 levels. */
const NESTING_LIMITS = { depth: 500_000, parts: 10_000_000 } as const

const BRACKET_STEP = new Int8Array(128)
for (const bracket of '([{') BRACKET_STEP[bracket.charCodeAt(0)] = 1
for (const bracket of ')]}') BRACKET_STEP[bracket.charCodeAt(0)] = -1

export function checkNesting(depth: number, parts: number, file: string): void {
  const { depth: deepest, parts: most } = NESTING_LIMITS
  if (depth > deepest) throw overLimit(`nests more than ${deepest} levels deep`, { file })
  if (parts > most) throw overLimit(`has more than ${most} nodes`, { file })
}

/** Measures Newick or JSON before a parser spends memory on it. `partMark` begins or separates parts. */
export function checkBrackets(text: string, partMark: '{' | ',', file: string): void {
  const mark = partMark.charCodeAt(0)
  let [depth, deepest, parts] = [0, 0, 0]
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (code === mark) parts++
    if (code < BRACKET_STEP.length && (depth += BRACKET_STEP[code]!) > deepest) deepest = depth
  }
  checkNesting(deepest, parts, file)
}
