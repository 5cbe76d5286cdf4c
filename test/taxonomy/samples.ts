import fc from 'fast-check'
import { taxonomyOf } from '../../src/taxonomy/derive.js'
import { memoryInput } from '../../src/io/input.js'
import type { ReadOptions } from '../../src/taxonomy/format-options.js'
import { loadTaxonomy } from '../../src/refpkg/sources.js'
import type { Taxon } from '../../src/taxonomy/taxonomy.js'

export const TAXA: Taxon[] = [
  ['1', undefined, 'root', 'root'],
  ['2', '1', 'domain', 'Bacteria <bacteria>'],
  ['10', '2', 'clade', 'Terrabacteria'],
  ['11', '10', 'phylum', 'Bacillota'],
  ['12', '11', 'genus', 'Bacillus <firmicutes>'],
  ['13', '12', 'species', 'Bacillus subtilis'],
  ['14', '12', 'species', 'Bacillus cereus'],
  ['20', '2', 'genus', 'Escherichia'],
  ['21', '20', 'species', 'Escherichia coli'],
  ['3', '1', 'domain', 'Eukaryota'],
  ['30', '3', 'genus', 'Bacillus <insects>'],
].map(([id, parent, rank, name]) => ({ id, name, rank, ...(parent && { parent }) }))

export const dmp = (rows: string[][]) => rows.map((cells) => `${cells.join('\t|\t')}\t|\n`).join('')

/** The files of a dump in `folder`. 99 is merged into 21, and 98 is deleted. */
export function dumpFiles(folder = 'dump', taxa = TAXA): Record<string, string> {
  const names = taxa.map(({ id, name }) => [
    id,
    name.split(' <')[0],
    name.includes('<') ? name : '',
    'scientific name',
  ])
  return {
    [`${folder}/nodes.dmp`]: dmp(
      taxa.map(({ id, parent, rank }) => [id, parent ?? id, parent ? rank : 'no rank']),
    ),
    [`${folder}/names.dmp`]: dmp([...names, ['21', 'Bacterium coli', '', 'synonym']]),
    [`${folder}/merged.dmp`]: dmp([['99', '21']]),
    [`${folder}/delnodes.dmp`]: dmp([['98']]),
  }
}

export const read = (text: string | Buffer, options?: ReadOptions) =>
  loadTaxonomy(memoryInput('in', text), options)

export const byId = (taxa: Iterable<Taxon>) => new Map([...taxa].map((taxon) => [taxon.id, taxon]))

/** Text with every character that one of the formats gives a meaning to. */
export const awkwardName = fc
  .string({ unit: fc.constantFrom(...`ab Z1_,'"()[]:<>&\\|#=é漢🦠`), minLength: 1, maxLength: 8 })
  .map((name) => `N${name}`.trim())

const RANKS = ['no_rank', 'phylum', 'genus', 'species_group', 'species', 'clade', 'megaorder', 'species_']

/** Random trees, in an order that has parents first but need not be preorder. */
export function taxaOf({ lengths = false, names = awkwardName } = {}): fc.Arbitrary<Taxon[]> {
  const length = lengths ? fc.option(fc.nat(4000).map((eighths) => eighths / 8)) : fc.constant(null)
  const row = fc.record({
    pick: fc.nat(),
    name: names,
    rank: fc.constantFrom(...RANKS),
    length,
    prefix: fc.constantFrom('', '', 'x_'),
  })
  return fc.array(row, { minLength: 1, maxLength: 25, size: 'max' }).map((rows) => {
    const taxa: Taxon[] = [{ id: '1', name: 'root', rank: 'root' }]
    for (const { pick, name, rank, length, prefix } of rows) {
      const id = `${prefix}${200 + 7 * taxa.length}`
      taxa.push({ id, name, rank, parent: taxa[pick % taxa.length].id, ...(length !== null && { length }) })
    }
    return taxa
  })
}

export function ladder(depth: number) {
  return taxonomyOf(
    Array.from({ length: depth }, (_, at) => ({
      id: `n${at}`,
      name: `N${at}`,
      parent: at ? `n${at - 1}` : '',
    })),
  )
}
