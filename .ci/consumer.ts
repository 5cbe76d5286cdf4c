// A user's program, which check-installs compiles strictly against the installed package and runs.
import assert from 'node:assert/strict'
import { loadTaxonomy, Refpkg, Taxonomy, type Taxon } from 'refpkg'

const [packagePath, database] = process.argv.slice(2)
const refpkg = await Refpkg.open(packagePath)

for (const taxonomy of [await refpkg.taxonomy(), await loadTaxonomy(database)]) {
  assert.ok(taxonomy instanceof Taxonomy)
  const family: Taxon = taxonomy.lca('121', '131')
  assert.equal(family.name, 'Lacunaceae')
  // @ts-expect-error This compiles only if the types are lost.
  assert.equal(family.colour, undefined)
}
