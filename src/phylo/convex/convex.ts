import { NONE, type Topology } from '../../tree/topology.js'
import { solveExactly } from './exact.js'
import { solveByPrices } from './prices.js'

/** Work is counted in steps and not in time, so that every machine gives the same answer. */
export interface WorkBudget {
  /** Ways of dealing colours that the exact search may try. */
  deals: number
  /** Nodes that the heuristic may visit. Its first pass over the tree is always made. */
  visits: number
}

export const DEFAULT_BUDGET: WorkBudget = { deals: 8_000_000, visits: 20_000_000 }

export interface ConvexSubset {
  /** The coloured leaves that are left out, in order. */
  discarded: number[]
  /** How many fewer a perfect search might leave out. 0 proves that the subset is a largest one. */
  slack: number
}

/**
 * Keeps as many leaves as it can while the subtrees that connect each colour share no node
 * (Matsen and Gallagher 2012). Colours may meet at a polytomy whose parent edge none of them uses.
 * `colours` runs by node: a number from 0 for a coloured leaf, else NONE. Lower numbers win ties.
 */
export function largestConvexSubset(
  topology: Topology,
  colours: Int32Array,
  budget = DEFAULT_BUDGET,
): ConvexSubset {
  const exact = solveExactly(topology, colours, budget.deals)
  const { kept, slack } = exact ? { kept: exact, slack: 0 } : solveByPrices(topology, colours, budget.visits)
  return { discarded: topology.leaves().filter((leaf) => colours[leaf] !== NONE && !kept[leaf]), slack }
}
