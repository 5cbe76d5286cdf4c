import { createHash } from 'node:crypto'
import * as fs from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import yazl from 'yazl'
import { Workspace } from '../support/workspace.js'

export const TREE = '((s1:0.1,s3:0.2):0.1,(s2:0.1,(s4:0.3,s5:0.1):0.2):0.1,s6:0.4);\n'
const SEQUENCES = { s1: 'ACGT-A', s2: 'ACGTTA', s3: 'ACGA-A', s4: 'TCGTTA', s5: 'TCGTTC', s6: 'ACGAAA' }
const rows = (row: (name: string, sequence: string) => string) =>
  Object.entries(SEQUENCES)
    .map(([name, sequence]) => row(name, sequence))
    .join('')
export const FASTA = rows((name, sequence) => `>${name}\n${sequence}\n`)
export const STOCKHOLM = `# STOCKHOLM 1.0\n${rows((name, sequence) => `${name} ${sequence.replace('-', '.')}\n`)}//\n`
export const SEQ_INFO = 'seqname,tax_id\ns1,11\ns2,12\ns3,11\ns4,21\ns5,21\ns6,11\n'
export const TAXTABLE = `tax_id,parent_id,rank,tax_name,root,genus,species
1,1,root,root,1,,
10,1,genus,Alpha,1,10,
11,10,species,Alpha una,1,10,11
12,10,species,Alpha dua,1,10,12
20,1,genus,Beta,1,20,
21,20,species,Beta sola,1,20,21
`
export const LOG = `This is RAxML version 8.2.12
DataType: DNA
Substitution Matrix: GTR
alpha[0]: 0.500000 rates[0] ac ag at cg ct gt: 0.900000 2.100000 1.200000 0.800000 3.400000 1.000000
`
export const MODEL = `{"subs_model": "GTR", "empirical_frequencies": true, "ras_model": "gamma",
"gamma": {"alpha": 0.7, "n_cats": 4},
"subs_rates": {"ac": 0.9, "ag": 2.1, "at": 1.2, "cg": 0.8, "ct": 3.4, "gt": 1.0}}
`

export const INPUTS = {
  'tree.nwk': TREE,
  'aln.fasta': FASTA,
  'aln.sto': STOCKHOLM,
  'seq_info.csv': SEQ_INFO,
  'taxtable.csv': TAXTABLE,
  'log.txt': LOG,
}
export const CREATE =
  'create -P p -l 16S -t tree.nwk -f aln.fasta -S aln.sto -i seq_info.csv -T taxtable.csv -s log.txt'

export const PARTS = {
  tree: TREE,
  aln_fasta: FASTA,
  aln_sto: STOCKHOLM,
  seq_info: SEQ_INFO,
  taxonomy: TAXTABLE,
  tree_stats: LOG,
  phylo_model: MODEL,
}
export type Parts = Record<string, string | Buffer | undefined>

export const md5 = (content: string | Buffer) => createHash('md5').update(content).digest('hex')

/** A workspace with the inputs, and as `p` a package that another tool wrote: each file is named after its key. */
export function withPackage(changes: Parts = {}, manifest: object = {}) {
  const workspace = new Workspace(INPUTS)
  writePackage(workspace, 'p', changes, manifest)
  return workspace
}

export function writePackage(workspace: Workspace, name: string, changes: Parts = {}, manifest: object = {}) {
  const parts = Object.entries({ ...PARTS, ...changes }).filter(([, content]) => content !== undefined)
  for (const [key, content] of parts) workspace.write(`${name}/${key}`, content)
  const written = {
    files: Object.fromEntries(parts.map(([key]) => [key, key])),
    md5: Object.fromEntries(parts.map(([key, content]) => [key, md5(content)])),
    metadata: { format_version: '1.1', locus: '16S' },
    log: [],
    rollback: null,
    rollforward: null,
    ...manifest,
  }
  workspace.write(`${name}/CONTENTS.json`, JSON.stringify(written))
}

export function manifestIn(workspace: Workspace, name = 'p') {
  return JSON.parse(workspace.read(`${name}/CONTENTS.json`))
}

export function editManifest(
  workspace: Workspace,
  edit: (manifest: ReturnType<typeof manifestIn>) => unknown,
) {
  const manifest = manifestIn(workspace)
  edit(manifest)
  workspace.write('p/CONTENTS.json', JSON.stringify(manifest))
}

export function stored(workspace: Workspace, key: string) {
  return workspace.read(`p/${manifestIn(workspace).files[key]}`)
}

/** The md5 of everything in a folder, hidden files included. */
export function snapshot(folder: string) {
  return Object.fromEntries(
    fs.readdirSync(folder).map((name) => [name, md5(fs.readFileSync(join(folder, name)))]),
  )
}

/** Every state of a package by content, read without our own code. Each file that it lists must be whole. */
export function wholeStates(folder: string) {
  const top = JSON.parse(fs.readFileSync(join(folder, 'CONTENTS.json'), 'utf8'))
  const describe = ({ files, md5: sums, metadata }) => {
    for (const key of Object.keys(files))
      expect(md5(fs.readFileSync(join(folder, files[key])))).toBe(sums[key])
    return { sums, metadata }
  }
  const [past, future]: object[][] = [[], []]
  for (let state = top.rollback; state; state = state.rollback) past.push(describe(state))
  for (let step = top.rollforward; step; step = step[1].rollforward) future.push(describe(step[1]))
  return { current: describe(top), log: top.log, past, future }
}

/** A name that ends in a slash is a folder entry. */
export async function zipOf(entries: [name: string, content?: string | Buffer, mode?: number][]) {
  const zip = new yazl.ZipFile()
  for (const [name, content = '', mode] of entries) {
    if (name.endsWith('/')) zip.addEmptyDirectory(name)
    else zip.addBuffer(Buffer.from(content), name, { mode })
  }
  zip.end()
  const chunks: Buffer[] = []
  for await (const chunk of zip.outputStream) chunks.push(chunk as Buffer)
  return Buffer.concat(chunks)
}

export function entriesOf(workspace: Workspace, prefix = 'p/'): [string, string][] {
  return workspace.list('p').map((name) => [prefix + name, workspace.read(`p/${name}`)])
}
