import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { EXECUTABLE, ROOT, Workspace } from '../support/workspace.js'

const example = (path: string) => join(ROOT, 'examples', path)

/** A workspace with the example data, and a shell in which refpkg is on the PATH. */
function pipeline() {
  const work = new Workspace()
  cpSync(example('data'), work.path('data'), { recursive: true })
  mkdirSync(work.path('bin'))
  symlinkSync(EXECUTABLE, work.path('bin/refpkg'))
  const env = { PATH: `${work.path('bin')}:${process.env.PATH}`, XDG_CACHE_HOME: work.path('cache') }
  return { work, sh: (script: string) => work.shell(script, { env }) }
}

test('Snakemake builds a checked package for each locus, through FastTree', () => {
  const { work, sh } = pipeline()
  const { status, stderr } = sh(
    `snakemake --cores 2 --snakefile '${example('snakemake/Snakefile')}' --directory out`,
  )
  expect(status, stderr).toBe(0)
  for (const locus of ['16S', 'recA', 'rpoB']) {
    const { metadata, log, files } = JSON.parse(work.read(`out/${locus}.refpkg/CONTENTS.json`))
    expect([metadata.locus, log[0]]).toEqual([locus, 'Rerooted'])
    expect(JSON.parse(work.read(`out/${locus}.refpkg/${files.phylo_model}`)).subs_model).toBe('GTR')
    expect(work.read(`out/${locus}.check.json`)).toContain(`${locus}.refpkg`)
  }
})

test("the Nextflow module's script runs", () => {
  const { work, sh } = pipeline()
  const inputs = {
    locus: '16S',
    alignment: 'data/16S.fasta',
    tree: 'data/16S.nwk',
    stats: 'data/16S.log',
    seq_info: 'ids.csv',
    database: 't.db',
  }
  const script = readFileSync(example('nextflow/main.nf'), 'utf8')
    .split('"""')[1]
    .replaceAll('\\\\', '\\')
    .replace(/\$\{(\w+)\}/g, (_, name) => inputs[name])
  work.ok('new_database t.db -z data/taxdump')
  work.ok('update_taxids data/seq_info.csv t.db -o ids.csv')
  const { status, stderr } = sh(script)
  expect(status, stderr).toBe(0)
  expect(work.read('16S.check.xml')).toMatch(/<testsuite [^>]*failures="0"/)
})

test("the GitHub job's check passes a sound package, and annotates a damaged one", () => {
  const { work, sh } = pipeline()
  const { run } = parse(
    readFileSync(example('github-actions/check-packages.yml'), 'utf8'),
  ).jobs.check.steps.at(-1)
  mkdirSync(work.path('refpkgs'))
  work.ok('create -P refpkgs/a.refpkg -l 16S -f data/16S.fasta -t data/16S.nwk -s data/16S.log')
  expect(sh(run).status).toBe(0)
  work.write('refpkgs/a.refpkg/16S.nwk', '(a,b);')
  expect(sh(run)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^::error .*file=refpkgs\/a.refpkg\/16S.nwk/m),
  })
})
