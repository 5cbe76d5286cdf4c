import type { Topology } from '../../tree/topology.js'
import { forksOf, type Block, type Fork, type Part } from './forks.js'

/*
 * A subtree's best score depends only on the terms set for it from above. They are packed in a number:
 * a bit for each open colour that it may use, a bit for each that must run along its top edge, and,
 * within a polytomy, a bit that says that a colour on the parent edge bars others from joining there.
 */
const MOST_OPEN = 14
const ALL_OPEN = (1 << MOST_OPEN) - 1
const BARRED = 1 << (2 * MOST_OPEN)
const running = (terms: number): number => (terms >> MOST_OPEN) & ALL_OPEN
const andRunning = (bit: number): number => bit | (bit << MOST_OPEN)

/** Setting up a subtree's terms costs about as much as trying this many deals. */
const DEALS_PER_TERMS = 20

/** A colour's bit on each edge of a fork, or 0 where it is not open. */
interface Crossing {
  top: number
  left: number
  right: number
}

/** A fork, with the best score under each of the terms that can reach it. */
interface Table {
  fork: Fork
  crossings: Crossing[]
  scores: Map<number, number>
}

/** The leaves to keep, with ties broken as rppr breaks them. Undefined if that takes too many deals. */
export function solveExactly(
  topology: Topology,
  colours: Int32Array,
  budget: number,
): Uint8Array | undefined {
  const top = forksOf(topology, colours, MOST_OPEN)
  const tables = top && reachableTerms(top, budget)
  if (!tables) return undefined

  const scorer = (part: Part): ((terms: number) => number) => {
    if ('node' in part) return (terms) => (isKept(part, terms) ? part.leaves : 0)
    const { scores } = tables.get(part)!
    return (terms) => scores.get(terms)!
  }
  const bestDeal = (table: Table, terms: number): { score: number; left: number; right: number } => {
    const [leftScore, rightScore] = [scorer(table.fork.left), scorer(table.fork.right)]
    let best = { score: -Infinity, left: 0, right: 0 }
    eachDeal(table, terms, (left, right) => {
      const score = leftScore(left) + rightScore(right)
      if (score > best.score) best = { score, left, right }
    })
    return best
  }
  for (const table of [...tables.values()].reverse()) {
    for (const terms of table.scores.keys()) table.scores.set(terms, bestDeal(table, terms).score)
  }

  const kept = new Uint8Array(topology.count)
  const chosen = new Map([[top, 0]])
  for (const [part, terms] of chosen) {
    if ('node' in part) {
      kept.fill(Number(isKept(part, terms)), part.node, topology.end(part.node))
    } else {
      const { left, right } = bestDeal(tables.get(part)!, terms)
      chosen.set(part.left, left).set(part.right, right)
    }
  }
  return kept
}

function isKept(block: Block, terms: number): boolean {
  return block.open.size === 0 || (terms & ALL_OPEN) !== 0
}

/** A table for each fork, parents first, with its terms listed but not yet scored. */
function reachableTerms(top: Part, budget: number): Map<Part, Table> | undefined {
  const tables = new Map<Part, Table>()
  const scoresOf = (part: Part): Table['scores'] | undefined => {
    if ('node' in part) return undefined
    const table = { fork: part, crossings: crossingsOf(part), scores: new Map<number, number>() }
    tables.set(part, table)
    return table.scores
  }
  scoresOf(top)?.set(0, 0)
  let work = 0
  for (const table of tables.values()) {
    const [leftScores, rightScores] = [scoresOf(table.fork.left), scoresOf(table.fork.right)]
    for (const terms of table.scores.keys()) {
      work += DEALS_PER_TERMS
      eachDeal(table, terms, (left, right) => {
        work++
        leftScores?.set(left, 0)
        rightScores?.set(right, 0)
      })
      if (work > budget) return undefined
    }
  }
  return tables
}

function crossingsOf(fork: Fork): Crossing[] {
  const [top, left, right] = [fork, fork.left, fork.right].map(({ open }) => [...open.keys()])
  const bit = (open: number[], colour: number): number =>
    open.includes(colour) ? 1 << open.indexOf(colour) : 0
  return [...new Set([...left!, ...right!])]
    .sort((a, b) => a - b)
    .map((colour) => ({ top: bit(top!, colour), left: bit(left!, colour), right: bit(right!, colour) }))
}

/** Each way to pass a fork's terms on to its children, in rppr's order. */
function eachDeal(
  { fork, crossings }: Table,
  terms: number,
  visit: (left: number, right: number) => void,
): void {
  const usable = crossings.filter(({ top }) => top === 0 || (terms & top) !== 0)
  const isRunning = ({ top }: Crossing): boolean => (running(terms) & top) !== 0
  const barred = fork.isLink ? (terms & BARRED) !== 0 : running(terms) !== 0
  const rightIsLink = 'isLink' in fork.right && fork.right.isLink
  const carriesSeveral = (dealt: number): boolean => (running(dealt) & (running(dealt) - 1)) !== 0

  // This recurses over a few colours, never over the tree.
  const deal = (at: number, left: number, right: number, joining?: Crossing): void => {
    const colour = usable[at]
    if (!colour) {
      if (!carriesSeveral(left) && (rightIsLink || !carriesSeveral(right))) visit(left, right)
      return
    }
    const runs = colour === joining || isRunning(colour)
    const toLeft = runs ? andRunning(colour.left) : colour.left
    const toRight = runs ? andRunning(colour.right) : colour.right
    if (runs && toLeft && toRight) deal(at + 1, left | toLeft, right | toRight, joining)
    if (toLeft) deal(at + 1, left | toLeft, right, joining)
    if (toRight) deal(at + 1, left, right | toRight, joining)
  }
  const inherited = barred && rightIsLink ? BARRED : 0
  deal(0, 0, inherited)
  if (barred) return
  for (const colour of usable)
    if (colour.left && colour.right && !isRunning(colour)) deal(0, 0, inherited, colour)
}
