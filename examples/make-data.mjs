// Writes examples/data: an invented taxonomy as an NCBI dump, and sequences evolved along it.
// The tree and its log come from FastTree, which must be on the PATH.
import { execFileSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

process.chdir(fileURLToPath(new URL('data', import.meta.url)))

// Indentation gives the parent. A number after the name is how many sequences the taxon has.
const OUTLINE = `
1 no_rank root
 10 domain Bacteria
  100 phylum Lacunota
   110 family Lacunaceae
    120 genus Lacuna
     121 species Lacuna alba 2
     122 species Lacuna rubra 2
     123 species Lacuna sp. K12
    130 genus Stagnomonas
     131 species Stagnomonas lenta 2
     132 species Stagnomonas viridis
     133 species Stagnomonas minor
   140 family Fonticolaceae
    150 genus Fonticoccus
     151 species Fonticoccus frigidus 2
     152 species Fonticoccus calidus 1
      153 strain Fonticoccus calidus F7 1
  200 phylum Saxota
   205 clade Cliff group
    210 family Saxaceae
     220 genus Saxibacillus
      221 species Saxibacillus durus 2
      222 species Saxibacillus albus 2
     230 genus Rupimonas
      231 species Rupimonas alta 1
      232 species Rupimonas sicca 1
    240 family Arenulaceae
     250 genus Arenula
      251 species Arenula flava
      252 species Arenula fusca`
const SYNONYMS = [['122', 'Rubrella lacustris']]
const MERGED = [['129', '122']]
const DELETED = [['999']]
const LOCI = { '16S': 420, rpoB: 360, recA: 300 }

const path = []
const taxa = OUTLINE.trim()
  .split('\n')
  .map((line) => {
    const [, indent, id, rank, name, count = 0] = /^( *)(\d+) (\S+) (.+?)(?: (\d))?$/.exec(line)
    path[indent.length] = id
    return {
      id,
      parent: path[indent.length - 1] ?? id,
      rank: rank.replace('_', ' '),
      name,
      count: Number(count),
    }
  })

let state = 7
const random = () => (state = (state * 48271) % 2147483647) / 2147483647
const base = () => 'ACGT'[Math.floor(random() * 4)]
const TRANSITION = { A: 'G', G: 'A', C: 'T', T: 'C' }
const evolve = (sequence, rate) =>
  sequence.replace(/./g, (old, site) =>
    random() > rate * (site % 3) ? old : random() < 0.5 ? TRANSITION[old] : base(),
  )

const writeDump = (name, rows) =>
  writeFileSync(`taxdump/${name}.dmp`, rows.map((row) => `${row.join('\t|\t')}\t|\n`).join(''))
mkdirSync('taxdump', { recursive: true })
writeDump(
  'nodes',
  taxa.map(({ id, parent, rank }) => [id, parent, rank, '', 0]),
)
writeDump('names', [
  ...taxa.map(({ id, name }) => [id, name, '', 'scientific name']),
  ...SYNONYMS.map((row) => [...row, '', 'synonym']),
])
writeDump('merged', MERGED)
writeDump('delnodes', DELETED)

const samples = taxa
  .flatMap(({ id, count }) => Array(count).fill(id))
  .map((id, at) => ({ id, name: `seq${String(at + 1).padStart(2, '0')}` }))
// The table is older than the dump, as they usually are: it still uses an id that has been merged.
const oldId = (id) => MERGED.find(([, successor]) => successor === id)?.[0] ?? id
writeFileSync(
  'seq_info.csv',
  `seqname,tax_id\n${samples.map(({ id, name }) => `${name},${oldId(id)}\n`).join('')}`,
)

for (const [locus, length] of Object.entries(LOCI)) {
  const sequenceOf = {}
  for (const { id, parent } of taxa)
    sequenceOf[id] = evolve(sequenceOf[parent] ?? Array.from({ length }, base).join(''), 0.05)
  const aligned = samples.map(({ id, name }) => [name, evolve(sequenceOf[id], 0.015)])
  writeFileSync(`${locus}.fasta`, aligned.map(([name, sequence]) => `>${name}\n${sequence}\n`).join(''))
  if (locus === '16S')
    writeFileSync('16S.sto', `# STOCKHOLM 1.0\n${aligned.map((row) => `${row.join(' ')}\n`).join('')}//\n`)
}
execFileSync('FastTree', ['-quiet', '-nt', '-gtr', '-log', '16S.log', '-out', '16S.nwk', '16S.fasta'])
