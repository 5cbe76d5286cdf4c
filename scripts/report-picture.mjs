// Makes docs/images/report.png again, from a simulated package. Needs a build, and Chromium on PATH.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { launchChromium } from '../test/support/browser.mjs'

const FAMILIES = {
  Bacillota: {
    Lactobacillaceae: ['Lactobacillus', 'Pediococcus', 'Weissella'],
    Streptococcaceae: ['Streptococcus', 'Lactococcus'],
    Lachnospiraceae: ['Blautia', 'Roseburia', 'Dorea'],
  },
  Actinomycetota: { Bifidobacteriaceae: ['Bifidobacterium', 'Gardnerella'], Atopobiaceae: ['Olsenella'] },
  Bacteroidota: { Bacteroidaceae: ['Bacteroides', 'Phocaeicola'], Prevotellaceae: ['Prevotella'] },
  Pseudomonadota: {
    Enterobacteriaceae: ['Escherichia', 'Klebsiella', 'Citrobacter'],
    Neisseriaceae: ['Neisseria', 'Kingella'],
  },
}
const RANKS = ['root', 'phylum', 'family', 'genus']
const MISLABELLED = [17, 71, 118]

let state = 11
const random = () => (state = (state * 48271) % 2147483647) / 2147483647
const taxa = []
const leaves = []

/** Adds a taxon, and returns its clade. */
function simulate(name, children, above = []) {
  const lineage = [...above, String(taxa.length + 1)]
  const [id, depth] = [lineage.at(-1), above.length]
  taxa.push([id, above.at(-1) ?? id, RANKS[depth], name, ...RANKS.map((_, at) => lineage[at] ?? '')])
  const length = (scale) => `:${(scale * (0.3 + random())).toFixed(4)}`
  const clades = children
    ? (Array.isArray(children) ? children.map((genus) => [genus]) : Object.entries(children)).map(
        ([child, below]) => simulate(child, below, lineage) + length(0.05),
      )
    : Array.from({ length: 3 + Math.floor(random() * 10) }, () => `seq${leaves.push(id)}${length(0.02)}`)
  while (clades.length > 1) {
    const at = Math.floor(random() * (clades.length - 1))
    const edge = clades.length > 2 ? length(children ? 0.025 : 0.012) : ''
    clades.splice(at, 2, `(${clades[at]},${clades[at + 1]})${edge}`)
  }
  return clades[0].replace(/(:[\d.]+)$/, '')
}

const tree = simulate('Bacteria', FAMILIES)
for (const leaf of MISLABELLED) leaves[leaf] = leaves[(leaf + 60) % leaves.length]
const csv = (rows) => rows.map((row) => `${row.join(',')}\n`).join('')
const files = {
  'tree.nwk': `${tree};\n`,
  'taxtable.csv': csv([['tax_id', 'parent_id', 'rank', 'tax_name', ...RANKS], ...taxa]),
  'seq_info.csv': csv([['seqname', 'tax_id'], ...leaves.map((id, at) => [`seq${at + 1}`, id])]),
  'aln.fasta': leaves.map((_, at) => `>seq${at + 1}\nACGT\n`).join(''),
  'aln.sto': `# STOCKHOLM 1.0\n${leaves.map((_, at) => `seq${at + 1} ACGT\n`).join('')}//\n`,
  'gut.bestModel': 'GTR{0.81/2.24/1.37/0.69/3.92/1}+FC+G4m{0.42}, all = 1-4\n',
}

const inRepository = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url))
const folder = mkdtempSync(join(tmpdir(), 'refpkg-picture-'))
const refpkg = (words, ...more) =>
  execFileSync(process.execPath, [inRepository('bin/run.js'), ...words.split(' '), ...more], { cwd: folder })
const browser = await launchChromium()
try {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text)
  refpkg(
    'create -P gut-16s.refpkg -l 16S -r 1.2 -t tree.nwk -T taxtable.csv -i seq_info.csv -f aln.fasta -S aln.sto -s gut.bestModel --no-reroot -d',
    'Simulated gut bacteria',
  )
  refpkg('report gut-16s.refpkg --rank family -o report.html')
  const page = await browser.newPage({ viewport: { width: 1200, height: 860 }, colorScheme: 'light' })
  await page.goto(pathToFileURL(join(folder, 'report.html')).href)
  await page.waitForSelector('.clade')
  const { y, height } = await page.locator('.explorer').boundingBox()
  const clip = { x: 0, y: 0, width: 1200, height: y + height + 12 }
  await page.screenshot({ path: inRepository('docs/images/report.png'), clip })
} finally {
  await browser.close()
  rmSync(folder, { recursive: true })
}
