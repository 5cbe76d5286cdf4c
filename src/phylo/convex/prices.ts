import { NONE, type Topology } from '../../tree/topology.js'
import { PatchFinder } from './patches.js'

const MOST_ROUNDS = 500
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
  const colourCount = colours.reduce((most, colour) => Math.max(most, colour), NONE) + 1
  // At half its leaves, only a patch with most of a colour can pay, so no colour starts with two.
  const prices = new Float64Array(colourCount)
  // A leaf by itself is in nobody's way, so no colour need vanish.
  const loneLeaves = Array.from(prices, (): number[] => [])
  colours.forEach((colour, leaf) => {
    if (colour === NONE) return
    prices[colour]! += 0.5
    if (loneLeaves[colour]!.length === 0) loneLeaves[colour] = [leaf]
  })

  const finder = new PatchFinder(topology, colours)
  const rounds = Math.max(1, Math.min(MOST_ROUNDS, budget / topology.count))
  let best = { patches: loneLeaves, size: 0 }
  let [bound, stepScale, stalled] = [Infinity, 1, 0]
  const slack = (): number => Math.floor(bound + ROUNDING_ERROR) - best.size
  for (let round = 0; round < rounds && slack() > 0; round++) {
    const { patches, profit } = finder.find(prices)
    const largest = [...loneLeaves]
    const surplus = new Float64Array(colourCount).fill(-1)
    for (const { colour, leaves } of patches) {
      surplus[colour]!++
      if (leaves.length >= largest[colour]!.length) largest[colour] = leaves
    }
    const size = largest.reduce((sum, leaves) => sum + leaves.length, 0)
    if (size > best.size) best = { patches: largest, size }

    const value = prices.reduce((sum, price) => sum + price, profit)
    stalled = value < bound ? 0 : stalled + 1
    bound = Math.min(bound, value)
    if (stalled % ROUNDS_BEFORE_SMALLER_STEPS === ROUNDS_BEFORE_SMALLER_STEPS - 1) stepScale /= 2
    if (!adjust(prices, surplus, stepScale * (value - best.size))) break
  }

  const kept = new Uint8Array(topology.count)
  for (const leaves of best.patches) for (const leaf of leaves) kept[leaf] = 1
  return { kept, slack: slack() }
}

/** Polyak's step, aimed at lowering the bound by `gap`. False if no price has reason to move. */
function adjust(prices: Float64Array, surplus: Float64Array, gap: number): boolean {
  const direction = surplus.map((extra, colour) => (extra < 0 && prices[colour] === 0 ? 0 : Math.sign(extra)))
  const slope = direction.reduce((sum, sign, colour) => sum + sign * surplus[colour]!, 0)
  if (slope === 0) return false
  direction.forEach((sign, colour) => (prices[colour] = Math.max(0, prices[colour]! + (sign * gap) / slope)))
  return true
}
