import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { DEFAULT_BUDGET, largestConvexSubset } from '../../src/phylo/convex/convex.js'
import { parseNewick } from '../../src/tree/newick.js'
import { NONE, type Topology } from '../../src/tree/topology.js'
import { topologies } from './random-trees.js'

const HEURISTIC_ONLY = { ...DEFAULT_BUDGET, deals: 0 }

function colourings(mostLeaves: number, mostColours: number) {
  const draws = fc.infiniteStream(fc.noBias(fc.nat()))
  return fc
    .tuple(topologies(mostLeaves, 7, 1), fc.integer({ min: 2, max: mostColours }), draws)
    .map(([topology, count, stream]) => ({
      topology,
      colours: topology.parent.map((_, node) =>
        topology.isLeaf(node) ? (stream.next().value % (count + 1)) - 1 : NONE,
      ),
    }))
}

/** The definition: no edge has two colours, and a colour on a node's parent edge has the node to itself. */
function isConvex(topology: Topology, colours: Int32Array, kept: number[]) {
  const onEdge = [...topology.parent.keys()].map((node) => {
    const side = (below: boolean) =>
      kept.filter((leaf) => topology.contains(node, leaf) === below).map((leaf) => colours[leaf])
    return [...new Set(side(true))].filter((colour) => side(false).includes(colour))
  })
  return onEdge.every(
    (own, node) =>
      own.length === 0 ||
      (own.length === 1 &&
        topology.children(node).every((child) => onEdge[child].every((c) => c === own[0]))),
  )
}

const colouredLeaves = (topology: Topology, colours: Int32Array) =>
  topology.leaves().filter((leaf) => colours[leaf] !== NONE)

function fewestDiscards(topology: Topology, colours: Int32Array) {
  const leaves = colouredLeaves(topology, colours)
  const subsets = Array.from({ length: 2 ** leaves.length }, (_, mask) =>
    leaves.filter((_, at) => (mask >> at) & 1),
  )
  subsets.sort((a, b) => b.length - a.length)
  return leaves.length - subsets.find((kept) => isConvex(topology, colours, kept))!.length
}

function solve(topology: Topology, colours: Int32Array, budget = DEFAULT_BUDGET) {
  const result = largestConvexSubset(topology, colours, budget)
  const kept = colouredLeaves(topology, colours).filter((leaf) => !result.discarded.includes(leaf))
  expect(isConvex(topology, colours, kept)).toBe(true)
  return result
}

/** A leaf's colour is the first letter of its name, and `_` is none. */
function discardedIn(newick: string) {
  const { topology, labels } = parseNewick(newick)
  const colours = Int32Array.from(labels, (label) => (/^[a-z]/.test(label) ? label.charCodeAt(0) - 97 : NONE))
  const { discarded, slack } = largestConvexSubset(topology, colours)
  expect(slack).toBe(0)
  return discarded.map((leaf) => labels[leaf])
}

describe('the largest convex subset', () => {
  it('is as large as brute force finds', () => {
    fc.assert(
      fc.property(colourings(12, 4), ({ topology, colours }) => {
        const { discarded, slack } = solve(topology, colours)
        expect([discarded.length, slack]).toEqual([fewestDiscards(topology, colours), 0])
      }),
      { numRuns: 500 },
    )
  })

  it('is convex under the heuristic too, and within the slack that it admits', () => {
    fc.assert(
      fc.property(colourings(40, 5), ({ topology, colours }) => {
        const fewest = solve(topology, colours).discarded.length
        const { discarded, slack } = solve(topology, colours, HEURISTIC_ONLY)
        expect(discarded.length).toBeGreaterThanOrEqual(fewest)
        expect(discarded.length - slack).toBeLessThanOrEqual(fewest)
      }),
      { numRuns: 300 },
    )
  })

  it('lets colours meet at a polytomy, unless one of them uses its parent edge', () => {
    expect(discardedIn('((a1,b1,a2,b2),c1,_)')).toEqual([])
    expect(discardedIn('((a1,b1,a2,b2),(a3,a4),_)')).toHaveLength(1)
  })

  it('breaks a tie by trying no joining colour first, and dealing each colour left', () => {
    expect(discardedIn('((a1,b1),(a2,b2))')).toEqual(['b2'])
    expect(discardedIn('((b1,a1),(b2,a2))')).toEqual(['b2'])
  })

  it('proves its answer when far too many colours cross an edge for the exact search', () => {
    const letters = [...'abcdefghijklmnopqrstuvwxyz']
    const clades = letters.map(
      (own, at) => `((${own}1,${own}2),((${own}3,${letters[25 - at]}_stray),${own}4))`,
    )
    const discarded = discardedIn(clades.reduce((left, right) => `(${left},${right})`))
    expect(discarded).toEqual(letters.toReversed().map((letter) => `${letter}_stray`))
  })
})
