import { NONE, type Topology } from '../../tree/topology.js'
import { PatchFinder } from './patches.js'

const MOST_ROUNDS = 600
const ROUNDS_BEFORE_SMALLER_STEPS = 8
const ROUNDING_ERROR = 1e-6

/**
 * Lagrangian relaxation. Each round raises the price of a colour that has several patches, and lowers that
 * of one that has none. Each colour's largest patch then makes a convex subset, and the profit plus the
 * prices bounds the size of any. On a tree that mostly follows its taxonomy, the two meet at once.
 */
export function solveByPrices(
  topology: Topology,
  colours: Int32Array,
  budget: number,
): { kept: Uint8Array; slack: number } {
  const finder = new PatchFinder(topology, colours)
  const search = new PriceSearch(finder, colours, Math.max(1, Math.min(MOST_ROUNDS, budget / topology.count)))
  const bound = search.run()
  while (search.size < bound && search.roundsLeft > 0 && finder.settleContests()) search.run()

  const kept = new Uint8Array(topology.count)
  for (const leaves of search.best) for (const leaf of leaves) kept[leaf] = 1
  return { kept, slack: bound - search.size }
}

class PriceSearch {
  /** By colour: the leaves of the largest convex subset so far. */
  best: number[][] = []
  size = 0
  /** By colour. A leaf by itself is in nobody's way, so no colour need vanish. */
  private readonly loneLeaves: number[][]
  private readonly leafCounts: Float64Array

  constructor(
    private readonly finder: PatchFinder,
    colours: Int32Array,
    public roundsLeft: number,
  ) {
    this.leafCounts = new Float64Array(colours.reduce((most, colour) => Math.max(most, colour), NONE) + 1)
    this.loneLeaves = Array.from(this.leafCounts, () => [])
    colours.forEach((colour, leaf) => {
      if (colour !== NONE && this.leafCounts[colour]!++ === 0) this.loneLeaves[colour] = [leaf]
    })
  }

  /** Adjusts prices for at most two thirds of the rounds that are left. Returns the lowest bound met. */
  run(): number {
    // At half its leaves, only a patch with most of a colour can pay, so no colour starts with two.
    const prices = this.leafCounts.map((count) => count / 2)
    let [bound, stepScale, stalled] = [Infinity, 1, 0]
    const wholeBound = (): number => Math.floor(bound + ROUNDING_ERROR)
    for (const spare = this.roundsLeft / 3; this.roundsLeft > spare && this.size < wholeBound();) {
      const { value, surplus } = this.tryPrices(prices)
      stalled = value < bound ? 0 : stalled + 1
      bound = Math.min(bound, value)
      if (stalled % ROUNDS_BEFORE_SMALLER_STEPS === ROUNDS_BEFORE_SMALLER_STEPS - 1) stepScale /= 2
      if (!adjust(prices, surplus, stepScale * (value - this.size))) break
    }
    return wholeBound()
  }

  /** The bound that these prices give, and how many patches beyond one each colour has. */
  private tryPrices(prices: Float64Array): { value: number; surplus: Float64Array } {
    this.roundsLeft--
    const { patches, profit } = this.finder.find(prices)
    const largest = [...this.loneLeaves]
    const surplus = prices.map(() => -1)
    for (const { colour, leaves } of patches) {
      surplus[colour]!++
      if (leaves.length >= largest[colour]!.length) largest[colour] = leaves
    }
    const size = largest.reduce((sum, leaves) => sum + leaves.length, 0)
    if (size > this.size) [this.best, this.size] = [largest, size]
    return { value: prices.reduce((sum, price) => sum + price, profit), surplus }
  }
}

/** Polyak's step, aimed at lowering the bound by `gap`. False if no price has reason to move. */
function adjust(prices: Float64Array, surplus: Float64Array, gap: number): boolean {
  const direction = surplus.map((extra, colour) => (extra < 0 && prices[colour] === 0 ? 0 : Math.sign(extra)))
  const slope = direction.reduce((sum, sign, colour) => sum + sign * surplus[colour]!, 0)
  if (slope === 0) return false
  direction.forEach((sign, colour) => (prices[colour] = Math.max(0, prices[colour]! + (sign * gap) / slope)))
  return true
}
