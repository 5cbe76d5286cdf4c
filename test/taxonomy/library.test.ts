import fc from 'fast-check'
import { parse } from 'newick-js'
import { expect, test } from 'vitest'
import { fromNewickGraph, taxonomyOf, toNewickGraph, type Taxon } from '../../src/index.js'
import { bulkLca } from '../../src/taxonomy/queries/lca.js'
import { byId, ladder, TAXA, taxaOf } from './samples.js'

/** The obvious, slow answers. */
function naive(taxa: Taxon[]) {
  const up = (id?: string): string[] => (id ? [id, ...up(byId(taxa).get(id).parent)] : [])
  const children = (id) => taxa.filter(({ parent }) => parent === id).map((taxon) => taxon.id)
  const pre = (id) => [id, ...children(id).flatMap(pre)]
  const post = (id) => [...children(id).flatMap(post), id]
  const lca = (a, b) => up(a).find((id) => up(b).includes(id))
  const only = (keep: (id: string) => boolean) =>
    taxa.filter(({ id }) => keep(id)).map((taxon) => ({ ...taxon, parent: up(taxon.parent).find(keep) }))
  return { up, children, pre, post, lca, only }
}

const ids = (taxa: Iterable<Taxon>) => [...taxa].map(({ id }) => id)
const withTwoIds = (options?) =>
  taxaOf(options).chain((taxa) =>
    fc.tuple(fc.constant(taxa), fc.constantFrom(...ids(taxa.slice(1))), fc.constantFrom(...ids(taxa))),
  )

test('queries agree with naive ones', () =>
  fc.assert(
    fc.property(withTwoIds({ lengths: true }), ([taxa, a, b]) => {
      const taxonomy = taxonomyOf(taxa)
      const { up, children, pre, post, lca } = naive(taxa)
      expect(ids(taxonomy.lineage(a))).toEqual(up(a).reverse())
      expect(ids(taxonomy.children(b))).toEqual(children(b))
      expect(taxonomy.lca(a, b).id).toBe(lca(a, b))
      expect(taxonomy.idOf(bulkLca(taxonomy.topology, taxonomy.nodeOf(a), taxonomy.nodeOf(b)))).toBe(
        lca(a, b),
      )
      expect(taxonomy.parent(a, 'genus')?.id).toBe(
        up(a).findLast((id) => byId(taxa).get(id).rank === 'genus'),
      )
      expect(ids(taxonomy.subtree(b))).toEqual(pre(b))
      expect(ids(taxonomy.traverse({ from: b, order: 'post' }))).toEqual(post(b))
      expect(ids(taxonomy.traverse({ from: b, order: 'level' }))).toEqual(
        pre(b).sort((x, y) => up(x).length - up(y).length),
      )
      expect(taxonomy.fold<string[]>(({ id }, below) => [id, ...below.flat()])).toEqual(pre('1'))

      const below = (id) => up(id).slice(0, up(id).indexOf(lca(a, b)))
      expect(ids(taxonomy.path(a, b))).toEqual([...below(a), lca(a, b), ...below(b).reverse()])
      const cost = (id) => (taxa.some((taxon) => 'length' in taxon) ? (byId(taxa).get(id).length ?? 0) : 1)
      expect(taxonomy.distance(a, b)).toBe([...below(a), ...below(b)].reduce((sum, id) => sum + cost(id), 0))
    }),
  ))

test('edits agree with naive ones, and leave the original as it was', () =>
  fc.assert(
    fc.property(withTwoIds(), ([taxa, a, b]) => {
      const taxonomy = taxonomyOf(taxa)
      const { up, children, only } = naive(taxa)
      const changed = (change) =>
        byId(taxa.map((taxon) => (taxon.id === a ? { ...taxon, ...change } : taxon)))
      const kept = (keep) => byId(only(keep))
      expect(byId(taxonomy.rename(a, 'New'))).toEqual(changed({ name: 'New' }))
      if (up(b).includes(a)) expect(() => taxonomy.move(a, b)).toThrow('its own subtree')
      else expect(byId(taxonomy.move(a, b))).toEqual(changed({ parent: b }))
      expect(byId(taxonomy.remove(a))).toEqual(kept((id) => id !== a))
      expect(byId(taxonomy.prune({ remove: [a] }))).toEqual(kept((id) => !up(id).includes(a)))
      expect(byId(taxonomy.prune({ keep: [a, b] }))).toEqual(kept((id) => [...up(a), ...up(b)].includes(id)))
      expect(byId(taxonomy.collapse())).toEqual(kept((id) => id === '1' || children(id).length !== 1))
      expect(byId(taxonomy.filter(({ id }) => id < a))).toEqual(kept((id) => id < a))
      const fresh = { id: 'new', parent: b, name: 'New', rank: 'species' }
      expect(byId(taxonomy.add([fresh]))).toEqual(byId([...taxa, fresh]))
      const regrafted = taxonomy.prune({ remove: [a] }).graft(taxonomy.parent(a).id, taxonomy.subtree(a))
      const unranked = (all) =>
        byId([...all].map((taxon) => (taxon.id === a ? { ...taxon, rank: '' } : taxon)))
      expect(unranked(regrafted)).toEqual(unranked(taxa))
      expect(byId(taxonomy)).toEqual(byId(taxa))
    }),
  ))

test('collapsing keeps the distances between the taxa that remain', () =>
  fc.assert(
    fc.property(withTwoIds({ lengths: true }), ([taxa, a, b]) => {
      const taxonomy = taxonomyOf(taxa)
      fc.pre(taxonomy.data.lengths !== undefined)
      expect(taxonomy.collapse([a, b]).distance(a, b)).toBe(taxonomy.distance(a, b))
    }),
  ))

test.each([
  ['unknown-id', (taxonomy) => taxonomy.lineage('404')],
  ['duplicate-id', (taxonomy) => taxonomy.add([{ id: '13', parent: '20' }])],
  ['duplicate-id', (taxonomy) => taxonomy.graft('3', taxonomy.subtree('12'))],
  ['orphan', (taxonomy) => taxonomy.add([{ id: 'new', parent: '404' }])],
  ['root-edit', (taxonomy) => taxonomy.remove('1')],
  ['root-edit', (taxonomy) => taxonomy.move('1', '2')],
])('refuses with %s', (code, edit) => {
  expect(() => edit(taxonomyOf(TAXA))).toThrow(expect.objectContaining({ code }))
})

test('exchanges graphs with newick-js, and refuses one that is no tree', () => {
  const taxonomy = fromNewickGraph(parse('((A:1,B:2)C:3,D)E;').graph)
  expect([taxonomy.lca('A', 'B').id, taxonomy.distance('B', 'E'), taxonomy.taxon('D').length]).toEqual([
    'C',
    5,
    undefined,
  ])
  const [vertices, arcs] = toNewickGraph(taxonomy)
  const [root, , leaf] = vertices
  expect(() => fromNewickGraph([vertices, new Set([...arcs, [root, leaf, 1]])])).toThrow('two parents')
  expect(() => fromNewickGraph([vertices, new Set([...arcs, [leaf, root, 1]])])).toThrow('no root reaches')
})

test('works on a ladder 100,000 deep', () => {
  const deep = ladder(100_000)
  expect(deep.fold<number>((_, [below = 0]) => below + 1)).toBe(100_000)
  expect(deep.distance('n1', 'n99999')).toBe(99_998)
  expect(deep.collapse().size).toBe(2)
  expect(deep.move('n99999', 'n0').children('n0')).toHaveLength(2)
})
