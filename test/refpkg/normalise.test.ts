import fc from 'fast-check'
import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { describe, expect, it } from 'vitest'
import { memoryInput } from '../../src/io/input.js'
import { tidySeqInfo } from '../../src/refpkg/normalise/tables.js'
import { Refpkg } from '../../src/refpkg/refpkg.js'
import { readSeqInfo } from '../../src/taxonomy/seq-info.js'
import { recordingReporter } from '../support/reporter.js'
import { Workspace } from '../support/workspace.js'
import { FASTA, MODEL, SEQ_INFO, STOCKHOLM, TAXTABLE, TREE } from './fixture.js'

const BOM = '\ufeff'
const crlf = (text: string) => text.replaceAll('\n', '\r\n')
const utf16 = (text: string) => Buffer.from(BOM + text, 'utf16le')

async function store(key: string, content: string | Buffer, name = 'given') {
  const reporter = recordingReporter()
  const files = { [key]: memoryInput(name, content) }
  const refpkg = await Refpkg.create(new Workspace().path('p'), { locus: 'x', files, reporter })
  return { ...reporter, name: refpkg.fileName(key), bytes: readFileSync(await refpkg.resolve(key)) }
}

type Case = [what: string, key: string, given: string | Buffer, expected: string]

describe('a file that pplacer would fail on', () => {
  it.each<Case>([
    ['a byte-order mark', 'tree', BOM + TREE, TREE],
    ['CRLF', 'tree', crlf(TREE), TREE],
    ['UTF-16', 'tree', utf16(TREE), TREE],
    ['gzip', 'tree', gzipSync(TREE), TREE],
    ['line breaks', 'tree', TREE.replaceAll(',', ',\n'), TREE],
    ['[&R]', 'tree', `[&R] ${TREE}`, TREE],
    ['a doubled quote', 'tree', "('5''end':1,b:1);", "('5\\'end':1,b:1);\n"],
    ['a byte-order mark', 'aln_fasta', BOM + FASTA, FASTA],
    ['gzip', 'aln_fasta', gzipSync(FASTA), FASTA],
    ['CR', 'aln_fasta', FASTA.replaceAll('\n', '\r'), FASTA],
    ['spaces', 'aln_fasta', '>a the first\nAC GT \n', '>a the first\nACGT\n'],
    ['UTF-16', 'aln_sto', utf16(STOCKHOLM), STOCKHOLM],
    ['a byte-order mark', 'phylo_model', BOM + MODEL, MODEL],
    ['a byte-order mark', 'seq_info', BOM + SEQ_INFO, SEQ_INFO],
    ['a Ctrl-Z', 'seq_info', `${SEQ_INFO}\x1a`, SEQ_INFO],
    ['a blank line', 'seq_info', `${SEQ_INFO}\n`, crlf(SEQ_INFO)],
    ['";"', 'seq_info', SEQ_INFO.replaceAll(',', ';'), crlf(SEQ_INFO)],
    ['lines above', 'seq_info', `Our sequences\n\n${SEQ_INFO}`, crlf(SEQ_INFO)],
    ['another spelling', 'seq_info', SEQ_INFO.replace('tax_id', 'Tax ID'), crlf(SEQ_INFO)],
    ['"11.0"', 'seq_info', SEQ_INFO.replaceAll('11', '11.0'), crlf(SEQ_INFO)],
    ['" s2"', 'seq_info', SEQ_INFO.replace('s2', '" s2"'), crlf(SEQ_INFO)],
    ['tabs', 'taxonomy', TAXTABLE.replaceAll(',', '\t'), crlf(TAXTABLE)],
    [
      '"10.0"',
      'taxonomy',
      TAXTABLE.replaceAll('1,10,', '1,10.0,').replace('11,10.0', '11,10'),
      crlf(TAXTABLE),
    ],
    ['"" for the parent_id', 'taxonomy', TAXTABLE.replace('1,1,root', '1,,root'), crlf(TAXTABLE)],
    ['rows of different widths', 'taxonomy', TAXTABLE.replace('root,1,,', 'root,1'), crlf(TAXTABLE)],
    [
      '"7" for the tax_id',
      'taxonomy',
      TAXTABLE.replace(/^(?=\d)/gm, '7,').replace('tax_id', ',tax_id'),
      crlf(TAXTABLE),
    ],
    ['for the tax_id', 'taxonomy', TAXTABLE.replace(/^(\w+),(\w+)/gm, '$2,$1'), crlf(TAXTABLE)],
  ])('for %s is stored as a clean %s, with a note', async (what, key, given, expected) => {
    const { bytes, notes } = await store(key, given)
    expect(bytes.toString()).toBe(expected)
    expect(notes).toEqual([expect.stringContaining(what)])
  })

  it('loses its .gz suffix with its compression', async () => {
    expect((await store('tree', gzipSync(TREE), 't.nwk.gz')).name).toBe('t.nwk')
    expect((await store('aln_fasta', FASTA, 'a.fasta.gz')).name).toBe('a.fasta')
  })

  it('is stored as it is, with the cause, if there is no one right form', async () => {
    const given = SEQ_INFO.replace('12', '1.2E+05')
    const { bytes, warnings } = await store('seq_info', given)
    expect(bytes.toString()).toBe(given)
    expect(warnings).toEqual([expect.stringMatching(/^given:3: .*scientific notation/)])
  })
})

describe('a file that pplacer reads', () => {
  it.each<[string, string | Buffer, string?]>([
    ['tree', `\n${TREE.replace(';\n', '')}`],
    ['aln_fasta', crlf(`; a comment\n${FASTA.replace('s1', 's1 the first')}\n`)],
    ['aln_fasta', gzipSync(FASTA), 'a.fasta.gz'],
    ['aln_sto', crlf(STOCKHOLM)],
    ['seq_info', crlf(SEQ_INFO).trimEnd()],
    ['seq_info', `${BOM}note,tax_id,seqname\n"two\nlines ", NA , s1\n`],
    ['seq_info', Buffer.from('seqname,tax_id,note\ns1,11,caf\xe9\n', 'latin1')],
    ['taxonomy', BOM + crlf(TAXTABLE)],
    ['readme', utf16('anything at all')],
    ['profile', Buffer.from([0, 1, 2, 255])],
  ])('is stored byte for byte as %s (%#)', async (key, given, name) => {
    const { bytes, notes, warnings } = await store(key, given, name)
    expect([bytes, notes, warnings]).toEqual([Buffer.from(given), [], []])
  })
})

describe('tidying a table', () => {
  const cell = fc.constantFrom(
    'a',
    '11',
    '',
    'NA',
    '11.0',
    ' a',
    'a\u00a0',
    '"a"',
    '" a"',
    '"a,b"',
    '""',
    '"a""b"',
    'a b',
    "'7",
  )
  const body = fc
    .array(fc.array(cell, { minLength: 2, maxLength: 3 }), { maxLength: 3 })
    .map((rows) => rows.map((row) => `${row}\n`).join(''))
  const outcome = (text: string) => tidySeqInfo(text, 'f').catch(() => 'refused' as const)
  const meaning = async (text: string) =>
    (await readSeqInfo(memoryInput('f', text))).records.map(({ name, taxId }) => [name, taxId])

  it('gives the same verdict by the fast lane, keeps the meaning, and need not be done twice', () =>
    fc.assert(
      fc.asyncProperty(body, async (rows) => {
        const text = `seqname,tax_id,note\n${rows}`
        const tidied = await outcome(text)
        // A padded header cell is the same to pplacer, but is not let into the fast lane.
        expect(await outcome(text.replace('note', ' note'))).toEqual(tidied)
        if (tidied === 'refused' || !tidied) return
        expect(await meaning(tidied.text)).toEqual(await meaning(text))
        expect(await outcome(tidied.text.replaceAll('\r', ''))).toBeUndefined()
      }),
      { numRuns: 1000 },
    ))
})
