import fc from 'fast-check'
import { expect, test } from 'vitest'
import { arrangeInPreorder } from '../../src/tree/arrange.js'
import { NONE } from '../../src/tree/topology.js'

const parentArrays = fc
  .array(fc.nat(), { maxLength: 40 })
  .map((picks) => Int32Array.from([NONE, ...picks.map((pick, at) => pick % (at + 1))]))

test('agrees with a recursive walk of the same parents', () => {
  fc.assert(
    fc.property(parentArrays, (parents) => {
      const children = (index) => [...parents.keys()].filter((other) => parents[other] === index)
      const preorder = (index) => [index, ...children(index).flatMap(preorder)]
      const postorder = (index) => [...children(index).flatMap(postorder), index]
      const { topology, origin } = arrangeInPreorder(parents, 0)
      const original = (nodes) => nodes.map((node) => origin[node])

      expect([...origin]).toEqual(preorder(0))
      origin.forEach((index, node) => {
        expect(original(topology.children(node))).toEqual(children(index))
        expect(original(topology.postorder(node))).toEqual(postorder(index))
        expect(topology.size[node]).toBe(preorder(index).length)
        const other = (node * 7) % origin.length
        const shared = topology.lineage(node).filter((above) => topology.lineage(other).includes(above))
        expect(topology.lca(node, other)).toBe(shared.at(-1))
      })
    }),
  )
})

test('walks a ladder 200,000 deep', () => {
  const { topology } = arrangeInPreorder(
    new Int32Array(200_000).map((_, at) => at - 1),
    0,
  )
  expect(topology.postorder()[0]).toBe(199_999)
  expect(topology.depths().at(-1)).toBe(199_999)
})
