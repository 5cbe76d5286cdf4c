import fc from 'fast-check'
import { parse as parseGraph } from 'newick-js'
import { describe, expect, it } from 'vitest'
import { memoryInput } from '../../src/io/input.js'
import { formatNewick, parseNewick, readNewick, type NewickTree } from '../../src/tree/newick.js'
import { labelled, topologies } from '../phylo/random-trees.js'
import { mutationsOf, resultOrRefusal } from '../support/mutations.js'

const content = ({ topology, labels, lengths, annotations }: NewickTree) => [
  [...topology.parent],
  labels,
  lengths,
  annotations,
]

describe('Newick', () => {
  it('agrees with newick-js on every edge', () => {
    fc.assert(
      fc.property(topologies(30, 5, 1), (shape) => {
        const text = formatNewick(labelled(shape))
        const { topology, labels, lengths } = parseNewick(text)
        const ours = [...topology.parent].map((up, node) => `${labels[up]} ${labels[node]} ${lengths[node]}`)
        const theirs = [...parseGraph(text.trim()).graph[1]].map(
          ([up, node, length]) => `${up.label} ${node.label} ${length}`,
        )
        expect(ours.slice(1).sort()).toEqual(theirs.sort())
      }),
    )
  })

  it.each(['backslash', 'double'] as const)(
    'writes any label so that it reads back, escaping by %s',
    (escape) => {
      const label = fc.string({ unit: fc.constantFrom(...`ab_ '"\\()[]:;,é`) })
      fc.assert(
        fc.property(topologies(6), fc.infiniteStream(label), (shape, stream) => {
          const tree = { ...labelled(shape), labels: Array.from(shape.parent, () => stream.next().value) }
          expect(content(parseNewick(formatNewick(tree, escape)))).toEqual(content(tree))
        }),
      )
    },
  )

  it('keeps digits, equal supports and comments as they were written', () => {
    const text = '((a:0.10,b:1E-06)100:0.00000100000050002909[95],(c:+1,d:.5)100:2.)0.90;\n'
    expect(formatNewick(parseNewick(text))).toBe(text)
  })

  it('reads a ladder 100,000 deep', () => {
    const text = `${'('.repeat(100_000)}a${',b)'.repeat(100_000)};\n`
    expect(formatNewick(parseNewick(text))).toBe(text)
  })

  it('reads a tree however it was saved', async () => {
    const saved = Buffer.from('\ufeff[&R] ( a : 1,\r\n b : 2 )\r\n\r\n', 'utf16le')
    expect(formatNewick(await readNewick(memoryInput('t', saved)))).toBe('(a:1,b:2);\n')
  })

  it.each([
    ["('a b',c);", 'space-in-label', 1],
    ["('a''b',c);", 'doubled-quote', 3],
    ['(a[x]:1,c);', 'comment', 2],
    ['(a,\nc);', 'line-break', 3],
  ])('says where pplacer would refuse %j', (text, ...quirk) => {
    const quirks: unknown[] = []
    parseNewick(text, 't', (...found) => quirks.push(found))
    expect(quirks).toEqual([quirk])
  })

  it.each([
    ['', /holds no tree/],
    ['(a,\n(b:1,c', /^t:2:7: .*2 brackets still open/],
    ['(a:1,b:1.2.3);', /^t:1:8: .*"1.2.3" is not a number/],
    ['(a,b));', /^t:1:6: "\)" follows the tree/],
    ['(a,b);\n(a,b);', /^t:2:1: more follows the first tree/],
    ["(a,'b);", /^t:1:4: a quoted label/],
    ['(a,b[);', /^t:1:5: a comment/],
    ['#NEXUS\nbegin trees;', /NEXUS/],
  ])('refuses %j with its place', (text, message) => {
    expect(() => parseNewick(text, 't')).toThrow(message)
  })

  it('gives a tree that reads back, or our own error, for any damage', async () => {
    const damaged = mutationsOf("((a:0.1,'b c':2e-3)95:1[x],(d,e,f)g:3,h);\n", [..."()[]:;,'\\"])
    await fc.assert(
      fc.asyncProperty(damaged, async (text) => {
        const tree = await resultOrRefusal(() => readNewick(memoryInput('t', text)))
        if (tree && tree.topology.count > 1)
          expect(content(parseNewick(formatNewick(tree)))).toEqual(content(tree))
      }),
      { numRuns: 2000 },
    )
  })
})
