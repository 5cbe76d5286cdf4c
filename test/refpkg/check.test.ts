import { readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { checkPackage, type CheckOptions } from '../../src/refpkg/check/check.js'
import { CHECK_CODES } from '../../src/refpkg/check/rules.js'
import { Refpkg } from '../../src/refpkg/refpkg.js'
import { TaxonomyBuilder } from '../../src/taxonomy/builder.js'
import { memorySource } from '../../src/taxonomy/source.js'
import { ROOT, type Workspace } from '../support/workspace.js'
import {
  editManifest,
  entriesOf,
  FASTA,
  LOG,
  MODEL,
  SEQ_INFO,
  snapshot,
  STOCKHOLM,
  stored,
  TAXTABLE,
  TREE,
  wholeStates,
  withPackage,
  zipOf,
  type Parts,
} from './fixture.js'

type Spoiler = Parts | ((workspace: Workspace) => unknown)
const manifest = (edit: Parameters<typeof editManifest>[1]) => (workspace: Workspace) =>
  editManifest(workspace, edit)
const prefixed = (workspace: Workspace) =>
  workspace.write('p/CONTENTS.json', `\ufeff${workspace.read('p/CONTENTS.json')}`)
const deepHistory = (top) => {
  for (let count = 0; count < 200; count++) top.rollback = { files: {}, rollback: top.rollback }
}

/** Each case breaks exactly one rule. The place is file:line:column, as far as it is known. */
const CASES: [code: string, place: string, spoil: Spoiler, fixable?: 'fixable'][] = [
  ['not-a-package', '', (workspace) => rmSync(workspace.path('p/CONTENTS.json'))],
  ['bad-manifest', 'CONTENTS.json:2:1', (workspace) => workspace.write('p/CONTENTS.json', '{\n]')],
  ['missing-checksum', 'CONTENTS.json', manifest(({ md5 }) => delete md5.tree)],
  ['format-version', 'CONTENTS.json', manifest(({ metadata }) => delete metadata.format_version), 'fixable'],
  ['format-version', 'CONTENTS.json', manifest(({ metadata }) => (metadata.format_version = 1.1)), 'fixable'],
  ['format-version', 'CONTENTS.json', manifest(({ metadata }) => (metadata.format_version = '2.0'))],
  ['old-key', 'CONTENTS.json', { tree: undefined, tree_file: TREE }, 'fixable'],
  ['empty-entry', 'CONTENTS.json', manifest(({ files }) => (files.mask = null)), 'fixable'],
  ['empty-entry', 'CONTENTS.json', manifest(({ md5 }) => (md5.mask = 'abc')), 'fixable'],
  ['manifest-encoding', 'CONTENTS.json', prefixed, 'fixable'],
  ['damaged-history', 'gone', manifest((top) => (top.rollback = { files: { tree: 'gone' } }))],
  ['long-history', 'CONTENTS.json', manifest(deepHistory)],
  ['unsafe-path', '', manifest(({ files }) => (files.tree = '../tree.nwk'))],
  ['missing-file', 'tree', (workspace) => rmSync(workspace.path('p/tree'))],
  ['changed-file', 'aln_fasta', (workspace) => workspace.write('p/aln_fasta', `${FASTA}\n`)],
  ['no-tree', 'CONTENTS.json', { tree: undefined }],
  ['no-alignment', 'CONTENTS.json', { aln_fasta: undefined, aln_sto: undefined }],
  ['no-model', 'CONTENTS.json', { phylo_model: undefined, tree_stats: undefined }],
  ['no-model', 'CONTENTS.json', { phylo_model: undefined }, 'fixable'],
  ['no-aln-fasta', 'CONTENTS.json', { aln_fasta: undefined }, 'fixable'],
  ['no-aln-sto', 'CONTENTS.json', { aln_sto: undefined }],
  ['no-taxonomy', 'CONTENTS.json', { taxonomy: undefined }],
  ['no-seq-info', 'CONTENTS.json', { seq_info: undefined }],
  ['bad-tree', 'tree:1:6', { tree: TREE.replace('0.1', 'x') }],
  ['duplicate-leaf', 'tree:1:62', { tree: TREE.replace(');', ',s1:1);') }],
  ['missing-length', 'tree:1:10', { tree: TREE.replace('s3:0.2', 's3') }],
  ['negative-length', 'tree:1:10', { tree: TREE.replace('s3:', 's3:-') }],
  ['space-in-label', 'tree:1:17', { tree: TREE.replace('):', ")'a b':") }],
  ['tree-comment', 'tree:1:9', { tree: TREE.replace('0.1', '0.1[&&NHX:S=x]') }],
  ['bad-alignment', 'aln_sto:7', { aln_sto: STOCKHOLM.replace('//\n', '') }],
  ['name-mismatch', 'aln_fasta:13', { aln_fasta: `${FASTA}>s7\nACGTAC\n` }],
  ['name-mismatch', 'tree:1:10', { aln_sto: STOCKHOLM.replace(/s3.*\n/, '') }],
  ['ragged-stockholm', 'aln_sto:3:1', { aln_sto: STOCKHOLM.replace('ACGTTA', 'ACG') }],
  ['unaligned-fasta', 'aln_fasta:1:1', { aln_fasta: FASTA.replaceAll('-', '') }, 'fixable'],
  ['different-widths', 'aln_fasta', { aln_fasta: FASTA.replace(/[AC]$/gm, '') }],
  ['duplicate-sequence', 'aln_fasta:13:1', { aln_fasta: `${FASTA}>s1\nACGTAC\n` }],
  ['bad-symbol', 'aln_fasta:2:5', { aln_fasta: FASTA.replaceAll('-', '.') }],
  ['space-in-sequence', 'aln_fasta:2:4', { aln_fasta: FASTA.replace('ACG', 'ACG ') }, 'fixable'],
  ['bad-model', 'phylo_model:1:1', { phylo_model: 'GTR+G' }, 'fixable'],
  ['incomplete-model', 'phylo_model', { phylo_model: MODEL.replace('"ras_model": "gamma",', '') }, 'fixable'],
  ['unsupported-model', 'phylo_model', { phylo_model: MODEL.replace('GTR', 'HKY'), tree_stats: undefined }],
  ['model-number', 'phylo_model', { phylo_model: MODEL.replace('1.0', '1') }, 'fixable'],
  ['model-mismatch', 'phylo_model', { phylo_model: MODEL.replace('GTR', 'WAG') }],
  ['bad-seq-info', 'seq_info:1', { seq_info: 'name,taxon\ns1,11\n' }],
  ['conflicting-seq-info', 'seq_info:8', { seq_info: `${SEQ_INFO}s1,12\n` }],
  ['leaf-without-row', 'tree:1:10', { seq_info: SEQ_INFO.replace('s3,11\n', '') }],
  ['unknown-tax-id', 'seq_info:3', { seq_info: SEQ_INFO.replace('12', '13') }],
  ['nothing-classified', 'seq_info', { seq_info: SEQ_INFO.replace(/,\d+/g, ',NA') }],
  ['extra-seq-info', 'seq_info:8', { seq_info: `${SEQ_INFO}s7,999\n` }],
  ['bad-taxonomy', 'taxonomy:8', { taxonomy: `${TAXTABLE}22,10,species,Astray,1,,10\n` }],
  ['bad-taxonomy', 'taxonomy:1', { taxonomy: TAXTABLE.replace(/^(?=.)/gm, 'note,') }],
  ['blank-taxtable-cell', 'taxonomy:3', { taxonomy: TAXTABLE.replace('Alpha,', 'NA,') }],
  ['incomplete-lineage', 'taxonomy:5', { taxonomy: TAXTABLE.replace('1,10,12', '1,10,') }],
  ['parent-mismatch', 'taxonomy:5', { taxonomy: TAXTABLE.replace('12,10', '12,20') }],
  ['missing-ancestor', 'taxonomy', { taxonomy: TAXTABLE.replace(/^20,.*\n/m, '') }],
  ['saved-form', 'tree', { tree: `[&R] ${TREE.replace('\n', '\r\n')}` }, 'fixable'],
  ['saved-form', 'seq_info', { seq_info: `${SEQ_INFO}\n` }, 'fixable'],
  ['saved-form', 'aln_sto', { aln_sto: `\ufeff${STOCKHOLM}` }, 'fixable'],
  [
    'legacy-encoding',
    'taxonomy',
    { taxonomy: Buffer.from(TAXTABLE.replace('Beta', 'B\xe9ta'), 'latin1') },
    'fixable',
  ],
]

function spoiled(spoil: Spoiler) {
  const workspace = withPackage(typeof spoil === 'function' ? {} : spoil)
  if (typeof spoil === 'function') spoil(workspace)
  return workspace
}

const check = (workspace: Workspace, options?: CheckOptions) => checkPackage(workspace.path('p'), options)
const codes = async (workspace: Workspace, options?: CheckOptions) =>
  (await check(workspace, options)).findings.map(({ code }) => code)

describe('check', () => {
  it('finds nothing in a sound package', async () => {
    expect(await check(withPackage(), { strict: true })).toMatchObject({ ok: true, findings: [] })
  })

  it.each(CASES)('finds %s at %s', async (code, place, spoil, fixable) => {
    const workspace = spoiled(spoil)
    const { ok, findings } = await check(workspace)
    expect(findings).toMatchObject([{ code, fixable: Boolean(fixable), hint: expect.stringMatching(/\w/) }])
    const [{ file, line, column, severity }] = findings
    expect([file, line, column].filter(Boolean).join(':')).toBe(workspace.path(join('p', place)))
    expect(ok).toBe(severity === 'warning')
  })

  it('lists everything in one run, errors first, even within a changed file', async () => {
    const workspace = withPackage({
      aln_sto: undefined,
      phylo_model: '{',
      seq_info: SEQ_INFO.replace('12', '13'),
    })
    workspace.write('p/tree', TREE.replace('s3:0.2', 's3'))
    expect(await codes(workspace)).toEqual([
      'changed-file',
      'bad-model',
      'unknown-tax-id',
      'no-aln-sto',
      'missing-length',
    ])
  })

  it('minds Stockholm comments only when pplacer would read the file', async () => {
    const aln_sto = STOCKHOLM.replace('s1', '# a note\ns1')
    expect(await codes(withPackage({ aln_sto }))).toEqual([])
    expect(await codes(withPackage({ aln_sto, aln_fasta: undefined }))).toEqual([
      'no-aln-fasta',
      'stockholm-comment',
    ])
  })

  it('names the command that gives a model to a user who has only a tree and an alignment', async () => {
    const { findings } = await check(withPackage({ phylo_model: undefined, tree_stats: undefined }))
    expect(findings[0].hint).toMatch(/refpkg update \S+ tree_stats=LOG.*FastTree/)
  })

  it('gives the line and column of a fault deep in a large tree', async () => {
    const leaves = Array.from({ length: 16_000 }, (_, at) => `l${at}:${at === 15_000 ? '0..1' : '0.1'}`)
    const { findings } = await check(withPackage({ tree: `(${leaves.join(',\n')});` }))
    expect(findings).toMatchObject([{ code: 'bad-tree', line: 15_001, column: 8 }])
  })

  it.each([
    ['flat', '', []],
    ['with an implied folder', 'p/', []],
    ['with a second folder', 'p/', [['p/'], ['p/more/']]],
  ])('warns that pplacer cannot read a zip that is %s', async (_, prefix, folders) => {
    const workspace = withPackage()
    const path = workspace.write(
      'p.zip',
      await zipOf([...(folders as [string][]), ...entriesOf(workspace, prefix)]),
    )
    expect((await checkPackage(path)).findings).toMatchObject([{ code: 'zip-layout' }])
  })

  it('tells a file that it cannot read from one that is missing', async () => {
    const workspace = withPackage()
    const zip = await zipOf([['p/'], ...entriesOf(workspace)])
    zip[zip.indexOf('p/tree_stats') + 'p/tree_stats'.length + 20] ^= 0xff
    expect((await checkPackage(workspace.write('p.zip', zip))).findings).toMatchObject([
      { code: 'unreadable-file' },
    ])
  })

  it('finds the ids that a newer taxonomy has merged, deleted, lost or moved', async () => {
    const newer = new TaxonomyBuilder('newer')
    for (const [id, parent] of [
      ['1', '1'],
      ['5', '1'],
      ['10', '5'],
      ['30', '1'],
      ['21', '10'],
    ]) {
      newer.add({ id, parent, rank: 'no_rank', name: `n${id}` })
    }
    newer.merged.push(['20', '30'])
    newer.deleted.push('11')
    const { findings } = await check(withPackage(), { taxonomy: memorySource(newer.build()) })
    expect(findings.map(({ code, line, message }) => `${line} ${code}: ${message}`)).toEqual([
      '6 merged-id: 20 (Beta) has been merged into 30 (n30)',
      '4 deleted-id: 11 (Alpha una) has been deleted',
      '5 absent-id: 12 (Alpha dua) is not in newer',
      '7 moved-id: 21 (Beta sola) has moved out of 20 (Beta), to 10 (n10)',
    ])
  })

  it('has every code in docs/check-codes.md, with its severity and whether it can be fixed', () => {
    const page = readFileSync(join(ROOT, 'docs/check-codes.md'), 'utf8')
    const documented = Array.from(page.matchAll(/^\| `([a-z-]+)` +\| (\w+) +\| (\w*)/gm), (row) =>
      row.slice(1),
    )
    const fixable = new Set([
      'missing-file',
      'unsupported-model',
      ...CASES.filter((each) => each[3]).map(([code]) => code),
    ])
    const actual = Array.from(CHECK_CODES, ([code, severity]) => [
      code,
      severity,
      fixable.has(code) ? 'yes' : '',
    ])
    expect(documented.sort()).toEqual(actual.sort())
  })
})

describe('check --fix', () => {
  it.each(CASES.filter((each) => each[3]))('mends %s at %s', async (code, _place, spoil) => {
    const result = await check(spoiled(spoil), { fix: true })
    expect(result).toMatchObject({ findings: [], fixed: [{ code }] })
  })

  it('is one operation, which can be rolled back', async () => {
    const workspace = withPackage(
      { aln_fasta: undefined, tree: undefined, tree_file: `\ufeff${TREE}` },
      { metadata: {} },
    )
    const before = wholeStates(workspace.path('p'))
    expect((await check(workspace, { fix: true })).findings).toEqual([])
    expect([stored(workspace, 'aln_fasta'), stored(workspace, 'tree')]).toEqual([FASTA, TREE])
    expect(wholeStates(workspace.path('p'))).toMatchObject({
      past: [before.current],
      log: ['Fixed: format-version, old-key, no-aln-fasta, saved-form'],
    })
  })

  it('makes again a model that is missing or misnamed, but keeps the values of one that is only misspelled', async () => {
    const [missing, misnamed, misspelled] = [
      MODEL,
      MODEL.replace('GTR', 'SYM'),
      MODEL.replace('1.0', '1'),
    ].map((phylo_model) => withPackage({ phylo_model }))
    rmSync(missing.path('p/phylo_model'))
    for (const workspace of [missing, misnamed, misspelled])
      expect((await check(workspace, { fix: true })).fixed).toHaveLength(1)
    expect(stored(missing, 'phylo_model')).toContain('"alpha": 0.5')
    expect(stored(misnamed, 'phylo_model')).toContain('"GTR"')
    expect(stored(misspelled, 'phylo_model')).toBe(MODEL)
  })

  it('never blesses a changed file, nor builds on one', async () => {
    const workspace = withPackage({ aln_fasta: undefined, phylo_model: undefined })
    workspace.write('p/tree', `\ufeff${TREE}`)
    workspace.write('p/aln_sto', `${STOCKHOLM}\n`)
    workspace.write('p/tree_stats', LOG.replace('0.5', '0.6'))
    const before = snapshot(workspace.path('p'))
    expect(await check(workspace, { fix: true })).toMatchObject({ ok: false, fixed: [] })
    expect(snapshot(workspace.path('p'))).toEqual(before)
  })

  it('leaves alone what is ignored', async () => {
    const workspace = withPackage({ aln_fasta: undefined })
    expect(await check(workspace, { fix: true, ignore: ['no-aln-fasta'] })).toMatchObject({
      findings: [],
      fixed: [],
    })
    expect((await Refpkg.open(workspace.path('p'))).has('aln_fasta')).toBe(false)
  })

  it('says so if it cannot write', async () => {
    const workspace = withPackage({ aln_fasta: undefined })
    const path = workspace.write('p.zip', await zipOf([['p/'], ...entriesOf(workspace)]))
    expect((await checkPackage(path, { fix: true })).findings).toMatchObject([
      { code: 'not-fixed' },
      { fixable: false },
    ])
  })
})
