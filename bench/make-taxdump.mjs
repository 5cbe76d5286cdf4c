#!/usr/bin/env node
// Writes a synthetic taxonomy in NCBI dump format, the same bytes for the same arguments.
// The default size is close to NCBI's own. Names and shape are invented.
//
//   make-taxdump.mjs DIR [NODES=2700000] [SEED=1]
//
// DIR gets nodes.dmp, names.dmp, merged.dmp, delnodes.dmp, taxdmp.zip,
// and ids-10.txt, ids-10k.txt, ids-100k.txt, ids-1m.txt: random tax_ids for queries.
import { closeSync, createWriteStream, mkdirSync, openSync, writeSync } from 'node:fs'
import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { ZipFile } from 'yazl'

const [dir, size = '2700000', seed = '1'] = process.argv.slice(2)
if (!dir) {
  console.error('usage: make-taxdump.mjs DIR [NODES] [SEED]')
  process.exit(2)
}
const total = Number(size)

let state = Number(seed)
function random() {
  state = (state + 0x6d2b79f5) | 0
  let t = Math.imul(state ^ (state >>> 15), 1 | state)
  t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t
  return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32
}
const below = (n) => Math.floor(random() * n)
const pick = (list) => list[below(list.length)]
// A few taxa get most of the children, as in the real taxonomy.
const pickSkewed = (list) => list[Math.floor(random() ** 2.5 * list.length)]

const SYLLABLES = 'ba ce di fo gu la me ni po ru sa te vi xo zu an er il om ur tri chlo stre myc'.split(' ')
const word = (n) => Array.from({ length: n }, () => pick(SYLLABLES)).join('')
const capital = (text) => text[0].toUpperCase() + text.slice(1)

const nodes = [{ parent: 0, rank: 'no rank', name: 'root' }]
function add(parent, rank, name) {
  return nodes.push({ parent, rank, name }) - 1
}
function level(parents, rank, share, suffix, cladeChance) {
  const made = []
  for (let i = 0; i < Math.max(2, total * share); i++) {
    let parent = pickSkewed(parents)
    while (random() < cladeChance) parent = add(parent, pick(['clade', 'no rank']), capital(word(4)))
    made.push(add(parent, rank, capital(word(4)) + suffix))
  }
  return made
}

const cellular = add(0, 'cellular root', 'cellular organisms')
let layer = ['Eukaryota', 'Bacteria', 'Archaea'].map((name) => add(cellular, 'domain', name))
layer = level(layer, 'kingdom', 0.00001, 'ati', 0.6)
layer = level(layer, 'phylum', 0.0001, 'ota', 0.7)
layer = level(layer, 'class', 0.0002, 'ia', 0.7)
layer = level(layer, 'order', 0.0008, 'ales', 0.6)
layer = level(layer, 'family', 0.004, 'aceae', 0.4)
layer = layer.concat(level(layer, 'subfamily', 0.0012, 'inae', 0.2))
const genera = level(layer, 'genus', 0.042, 'us', 0.1)
const species = []
while (nodes.length < total * 0.92) {
  const genus = pickSkewed(genera)
  const epithet = random() < 0.7 ? `sp. ${word(1).toUpperCase()}-${nodes.length}` : word(4)
  species.push(add(genus, 'species', `${nodes[genus].name} ${epithet}`))
}
while (nodes.length < total) {
  const parent = pickSkewed(species)
  add(parent, pick(['strain', 'no rank', 'no rank', 'subspecies']), `${nodes[parent].name} ${word(3)}`)
}

// Ids are sparse and say nothing about depth, so a child may come before its parent.
const pool = Array.from({ length: Math.ceil(nodes.length * 1.27) }, (_, i) => i + 1)
for (let i = pool.length - 1; i > 1; i--) {
  const j = 1 + below(i)
  ;[pool[i], pool[j]] = [pool[j], pool[i]]
}
const byId = nodes.map((_, i) => i).sort((a, b) => pool[a] - pool[b])
const unused = pool.slice(nodes.length).sort((a, b) => a - b)

function write(name, lines) {
  const fd = openSync(join(dir, name), 'w')
  let chunk = ''
  for (const line of lines) {
    chunk += line
    if (chunk.length < 1 << 20) continue
    writeSync(fd, chunk)
    chunk = ''
  }
  writeSync(fd, chunk)
  closeSync(fd)
}
const row = (...fields) => `${fields.join('\t|\t')}\t|\n`

mkdirSync(dir, { recursive: true })
write(
  'nodes.dmp',
  (function* () {
    for (const i of byId)
      yield row(pool[i], pool[nodes[i].parent], nodes[i].rank, '', 0, 1, 11, 1, 0, 1, 0, 0, '')
  })(),
)
write(
  'names.dmp',
  (function* () {
    for (const i of byId) {
      yield row(pool[i], nodes[i].name, '', 'scientific name')
      if (random() < 0.35)
        yield row(pool[i], `${nodes[i].name} (${capital(word(3))}, ${1800 + below(220)})`, '', 'authority')
      if (random() < 0.25) yield row(pool[i], `${capital(word(4))} ${word(4)}`, '', 'synonym')
    }
  })(),
)
write(
  'merged.dmp',
  unused.filter((_, i) => i % 8 === 0).map((id) => row(id, pool[pick(species)])),
)
write(
  'delnodes.dmp',
  unused.filter((_, i) => i % 8 !== 0).map((id) => row(id)),
)
for (const [label, count] of [
  ['10', 10],
  ['10k', 1e4],
  ['100k', 1e5],
  ['1m', 1e6],
]) {
  write(
    `ids-${label}.txt`,
    Array.from({ length: count }, () => `${pool[below(nodes.length)]}\n`),
  )
}
const zip = new ZipFile()
for (const name of ['nodes.dmp', 'names.dmp', 'merged.dmp', 'delnodes.dmp']) {
  zip.addFile(join(dir, name), name, { mtime: new Date(2026, 0, 1) })
}
zip.end()
await pipeline(zip.outputStream, createWriteStream(join(dir, 'taxdmp.zip')))
console.error(`${nodes.length} nodes in ${dir}`)
