// Makes the files that the jobs name, in one folder. The generated ones are kept between runs.
import Sqlite from 'better-sqlite3'
import { execFileSync } from 'node:child_process'
import * as fs from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const EXECUTABLE = fileURLToPath(new URL('../bin/run.js', import.meta.url))

const script = (name) => fileURLToPath(new URL(name, import.meta.url))

/** Returns the variables of the jobs' command lines. The taxonomy never grows past NCBI's size. */
export function prepareInputs(folder, scale) {
  const at = (name) => join(folder, name)
  const node = (...argv) => execFileSync(process.execPath, argv, { cwd: folder, stdio: 'inherit' })
  const linesOf = (name) => fs.readFileSync(at(name), 'utf8').trimEnd().split('\n')
  const writeLines = (name, lines) => fs.writeFileSync(at(name), `${lines.join('\n')}\n`)
  const nodes = 2_700_000 * Math.min(scale, 1)
  fs.mkdirSync(folder, { recursive: true })
  if (!fs.existsSync(at('taxdmp.zip'))) node(script('make-taxdump.mjs'), '.', String(nodes))
  if (!fs.existsSync(at('RAxML_info.txt')))
    node(script('make-refpkg-inputs.mjs'), '.', String(50_000 * scale))

  const million = linesOf('ids-1m.txt')
  const many = million.slice(0, 1_000_000 * scale)
  const ids =
    scale > 1 ? million.slice(0, 100_000 * scale) : linesOf('ids-100k.txt').slice(0, 100_000 * scale)
  const merged = linesOf('merged.dmp').map((line) => line.split('\t')[0])
  // One row in a hundred has an id that has since been merged.
  const rows = [
    ['seqname', 'tax_id'],
    ...ids.map((id, row) => [`s${row}`, row % 100 ? id : merged[row / 100]]),
  ]
  writeLines('ids.txt', ids)
  writeLines('many-ids.txt', many)
  writeLines(
    'pairs.txt',
    many.map((id, row) => `${id} ${many.at(row - 1)}`),
  )
  writeLines(
    'rows.csv',
    rows.map((row) => row.join(',')),
  )
  fs.writeFileSync(
    at('excel.csv'),
    `\ufeff${rows.map((row) => `"${row.join('";"')}"\r\n`).join('')}`,
    'utf16le',
  )

  writeLines('small.nwk', ['(a:1,b:1,c:1);'])
  node(EXECUTABLE, 'create', '-c', '-P', 'small.refpkg', '-l', 'bench', '-t', 'small.nwk')
  fs.rmSync(at('ncbi.db'), { force: true })
  node(EXECUTABLE, 'new_database', 'ncbi.db', '-z', 'taxdmp.zip')
  if (!fs.existsSync(at('plain.db'))) copyAsTaxitWrites(at('ncbi.db'), at('plain.db'))
  return { SUBTREE: subtreeOfSize(at('nodes.dmp'), nodes * (585 / 2700)) }
}

/** taxit's five tables and its indexes, and nothing of ours. */
function copyAsTaxitWrites(from, to) {
  const database = new Sqlite(to)
  database.prepare('ATTACH ? AS ours').run(from)
  for (const table of ['ranks', 'source', 'nodes', 'names', 'merged']) {
    database.exec(`CREATE TABLE main.${table} AS SELECT * FROM ours.${table}`)
  }
  database.exec(`
    CREATE UNIQUE INDEX main.pk_nodes ON nodes (tax_id);
    CREATE UNIQUE INDEX main.pk_names ON names (tax_id, tax_name, name_class);
    CREATE UNIQUE INDEX main.pk_merged ON merged (old_tax_id);
    CREATE INDEX main.ix_nodes_parent_id ON nodes (parent_id);
    CREATE INDEX main.ix_names_tax_id_is_primary ON names (tax_id, is_primary)`)
  database.close()
}

/** The id whose subtree is nearest to this size: 928296 at scale 1. */
function subtreeOfSize(nodesFile, wanted) {
  const parentOf = []
  for (const [, id, parent] of fs.readFileSync(nodesFile, 'latin1').matchAll(/^(\d+)\t\|\t(\d+)/gm))
    parentOf[id] = Number(parent)
  const sizes = new Int32Array(parentOf.length)
  parentOf.forEach((_, id) => {
    for (let node = id; node !== 1; node = parentOf[node]) sizes[node]++
  })
  return String(
    sizes.reduce(
      (best, size, id) => (Math.abs(size - wanted) < Math.abs(sizes[best] - wanted) ? id : best),
      0,
    ),
  )
}
