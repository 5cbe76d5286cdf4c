import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { formatNewick, parseNewick, type NewickTree } from '../../src/tree/newick.js'
import { rehang } from '../../src/tree/rehang.js'
import { labelled, leafDistances, topologies } from '../phylo/random-trees.js'

function hungFrom(label: string, text: string) {
  const tree = parseNewick(text)
  return formatNewick(rehang(tree, tree.labels.indexOf(label))).trim()
}

/** The labels of the inner edges, by the side of each that lacks the first leaf. */
function supports({ topology, labels }: NewickTree) {
  const names = (top: number) => topology.leaves(top).map((leaf) => labels[leaf])
  const all = names(0).sort()
  const inner = [...topology.parent.keys()].filter((node) => node > 0 && !topology.isLeaf(node))
  return inner.map((node) => {
    const below = names(node)
    return `${all.filter((name) => below.includes(name) !== below.includes(all[0]))}: ${labels[node]}`
  })
}

const innerNode = ({ topology }: NewickTree, pick: number) => {
  const inner = [...topology.parent.keys()].filter((node) => !topology.isLeaf(node))
  return inner[pick % inner.length]
}

describe('rehang', () => {
  it('keeps every distance between leaves', () => {
    fc.assert(
      fc.property(topologies(14, 4, 1).map(labelled), fc.nat(), (tree, pick) => {
        const moved = rehang(tree, innerNode(tree, pick))
        expect(leafDistances(moved)).toEqual(leafDistances(tree))
      }),
      { numRuns: 300 },
    )
  })

  it('keeps each support on its edge', () => {
    const trees = topologies(14, 4)
      .map(labelled)
      .filter(({ topology }) => topology.children(0).length > 2)
    fc.assert(
      fc.property(trees, fc.nat(), (tree, pick) => {
        expect(supports(rehang(tree, innerNode(tree, pick))).sort()).toEqual(supports(tree).sort())
      }),
    )
  })

  it('puts each former parent first', () => {
    expect(hungFrom('Q', '(a:1,b:2,(c:3,(d:4,(x:5,y:6)P:7)Q:8)R:9)T;')).toBe(
      '(((a:1,b:2)R:9,c:3)Q:8,d:4,(x:5,y:6)P:7)T;',
    )
  })

  it('dissolves a bifurcating root, adding its lengths and keeping its support', () => {
    expect(hungFrom('Q', '((a:1,b:1):0.1,(c:1,(d:1,e:1)Q:2.50)90:0.2);')).toBe(
      '(((a:1,b:1)90:0.3,c:1)Q:2.50,d:1,e:1);',
    )
    expect(hungFrom('90', '(a:1,(b:1,c:1)90:2);')).toBe('(a:3,b:1,c:1);')
  })

  it('does not turn a one-child root into a leaf', () => {
    expect(hungFrom('Q', '((a:1,b:1,(c:1,d:1)Q:2):5);')).toBe('((a:1,b:1)Q:2,c:1,d:1);')
  })
})
