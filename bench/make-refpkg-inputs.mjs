#!/usr/bin/env node
// Writes the input files of a large synthetic reference package, the same bytes for the same arguments.
//
//   make-refpkg-inputs.mjs DIR [LEAVES=50000] [COLUMNS=1500] [PHYLA=30] [MISLABELLED=0.01]
//
// DIR gets aln.fasta, aln.sto, tree.nwk, seq_info.csv, taxtable.csv and RAxML_info.txt. The tree
// follows the taxonomy but for the mislabelled share of leaves, and is rooted inside one genus.
import { createWriteStream, mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'

const [dir, ...numbers] = process.argv.slice(2)
if (!dir) {
  console.error('usage: make-refpkg-inputs.mjs DIR [LEAVES] [COLUMNS] [PHYLA] [MISLABELLED]')
  process.exit(2)
}
const [leaves = 50000, columns = 1500, phyla = 30, mislabelled = 0.01] = numbers.map(Number)

let state = 1
const random = () => (state = (state * 48271) % 2147483647) / 2147483647
const below = (n) => Math.floor(random() * n)

const RANKS = ['root', 'phylum', 'family', 'genus', 'species']
const sizes = [1, phyla, phyla * 8, phyla * 48, phyla * 192]
const lineageOf = (leaf) => sizes.map((n, depth) => `${depth + 1}${Math.floor((leaf * n) / leaves)}`)
const lineages = Array.from({ length: leaves }, (_, leaf) => lineageOf(leaf))

const taxa = new Map()
for (const lineage of lineages) {
  lineage.forEach((id, depth) => {
    const cells = RANKS.map((_, d) => (d <= depth ? lineage[d] : ''))
    taxa.set(id, [id, lineage[depth - 1] ?? id, RANKS[depth], `${RANKS[depth]} ${id}`, ...cells])
  })
}

// Splits leaves [from, to) at the boundary of their highest differing rank that is nearest the middle.
function split(from, to) {
  const depth = lineages[from].findIndex((id, d) => id !== lineages[to - 1][d])
  const middle = (from + to) >> 1
  if (depth < 0) return middle
  for (let step = 0; ; step++) {
    for (const at of [middle - step, middle + step]) {
      if (at > from && at < to && lineages[at][depth] !== lineages[at - 1][depth]) return at
    }
  }
}
const length = () => `:${(0.001 + random() / 10).toFixed(6)}`
function clade(from, to) {
  if (to - from === 1) return `s${from}${length()}`
  const at = split(from, to)
  return `(${clade(from, at)},${clade(at, to)})${50 + below(51)}${length()}`
}
let [end, outside] = [leaves, '']
for (let at; (at = split(0, end)) > 1; end = at) {
  outside = outside ? `(${outside},${clade(at, end)})${length()}` : clade(at, end)
}
const tree = `(${clade(0, 1)},${clade(1, end)},${outside});\n`

const pool = Array.from({ length: columns * 20 }, () => 'ACGT-'[below(5)]).join('')
const sequences = lineages.map(() => pool.substr(below(columns * 19), columns))
const csv = (rows) => rows.map((row) => `${row.map((cell) => `"${cell}"`).join(',')}\n`).join('')
const speciesOf = (leaf) => lineages[random() < mislabelled ? below(leaves) : leaf].at(-1)

mkdirSync(dir, { recursive: true })
for (const [name, text] of Object.entries({
  'tree.nwk': tree,
  'taxtable.csv': csv([['tax_id', 'parent_id', 'rank', 'tax_name', ...RANKS], ...taxa.values()]),
  'seq_info.csv': csv([['seqname', 'tax_id'], ...lineages.map((_, i) => [`s${i}`, speciesOf(i)])]),
  'aln.fasta': sequences.map((s, i) => `>s${i}\n${s}\n`),
  'aln.sto': ['# STOCKHOLM 1.0\n', ...sequences.map((s, i) => `s${i} ${s}\n`), '//\n'],
  'RAxML_info.txt': [
    'This is RAxML version 8.2.12',
    'DataType: DNA',
    'Substitution Matrix: GTR',
    'alpha[0]: 0.500000 rates[0] ac ag at cg ct gt: 0.900000 2.100000 1.200000 0.800000 3.400000 1.000000\n',
  ].join('\n'),
}))
  // In pieces, since a large alignment is longer than a string can be.
  await pipeline(Readable.from(text), createWriteStream(join(dir, name)))
