import fc from 'fast-check'
import { gzipSync } from 'node:zlib'
import { describe, expect, it } from 'vitest'
import { memoryInput } from '../../src/io/input.js'
import { Sink } from '../../src/io/sink.js'
import { alignmentFaults, type Alignment } from '../../src/phylo/alignments/alignment.js'
import { scanFasta } from '../../src/phylo/alignments/fasta.js'
import { scanStockholm, stockholmToFasta } from '../../src/phylo/alignments/stockholm.js'
import { mutationsOf, resultOrRefusal } from '../support/mutations.js'

const fasta = (text: string | Buffer) => scanFasta(memoryInput('f', text))
const stockholm = (body: string) => scanStockholm(memoryInput('s', `# STOCKHOLM 1.0\n${body}`))
const faults = (alignment: Alignment) =>
  alignmentFaults(alignment).map(({ kind, line, column }) => `${kind} ${line}:${column}`)

async function converted(text: string) {
  let written = ''
  const sink = new Sink((block) => (written += block.toString()))
  await stockholmToFasta(memoryInput('s', text), sink)
  sink.flush()
  return written
}

describe('FASTA', () => {
  it('counts what a naive reader counts, however the lines wrap and the chunks fall', async () => {
    const sequence = fc.string({ unit: fc.constantFrom(...'ACGTacgtN-.'), maxLength: 200, size: 'max' })
    const sizes = fc.integer({ min: 1, max: 120 })
    await fc.assert(
      fc.asyncProperty(fc.array(sequence, { minLength: 1 }), sizes, sizes, async (sequences, wrap, chunk) => {
        const pieces = (text: string, size: number) => text.match(new RegExp(`[^]{1,${size}}`, 'g')) ?? []
        const text = sequences.map((one, at) => `>s${at} note\n${pieces(one, wrap).join('\n')}\n`).join('')
        const scanned = await scanFasta({
          name: 'f',
          chunks: () => pieces(text, chunk).map((piece) => Buffer.from(piece)),
        })
        expect(
          scanned.sequences.map(({ name, length, ungappedLength }) => [name, length, ungappedLength]),
        ).toEqual(sequences.map((one, at) => [`s${at}`, one.length, one.replace(/[-.]/g, '').length]))
      }),
    )
  })

  it('finds no fault in what pplacer reads', async () => {
    const alignment = await fasta(gzipSync('; made up\r\n>a one\r\nAC-\r\nry\r\n\r\n>b\r\nNX?KM\r\n'))
    expect(alignment).toMatchObject({
      width: 5,
      alphabet: 'nucleotide',
      sequences: [{ line: 2 }, { line: 6 }],
    })
    expect(faults(alignment)).toEqual([])
  })

  it('gives the line and column of each fault', async () => {
    expect(faults(await fasta('>a\nACG\n>b\nAC.U\n>a\nAC GT\n>c\nuu*T\n'))).toEqual([
      'unequal-lengths 1:1',
      'bad-symbol 4:3',
      'bad-symbol 4:4',
      'duplicate-name 5:1',
      'space-in-sequence 6:3',
      'bad-symbol 8:3',
    ])
  })

  it('tells protein from DNA with a stray letter', async () => {
    expect(faults(await fasta('>a\nMKVLEEFPQA\n'))).toEqual([])
    expect(faults(await fasta(`>a\n${'ACGT'.repeat(10)}E\n`))).toEqual(['bad-symbol 2:41'])
  })

  it.each([
    ['', /holds no sequences/],
    ['\nACGT\n', /^f:2: text stands before/],
    ['>a\nAC\n> \nAC\n', /^f:3: no name/],
    ['# STOCKHOLM 1.0\n', /is Stockholm/],
  ])('refuses %j', (text, message) => expect(fasta(text)).rejects.toThrow(message))
})

describe('Stockholm', () => {
  it.each(['\n', ''])('joins interleaved blocks that are parted by %j', async (gap) => {
    const alignment = await stockholm(`#=GF ID x\na  AC.\nb  A-G\n#=GC RF xxx\n${gap}a  GT\nb  .t \n//\n\n`)
    expect(alignment).toMatchObject({
      width: 5,
      sequences: [
        { name: 'a', line: 3, ungappedLength: 4 },
        { name: 'b', ungappedLength: 3 },
      ],
    })
    expect(faults(alignment)).toEqual([])
  })

  it('gives the line and column of each fault', async () => {
    expect(faults(await stockholm('# note\na ACG\nb AC~\nb AC\n//\n'))).toEqual([
      'comment 2:1',
      'bad-symbol 4:5',
      'duplicate-name 5:1',
      'unequal-lengths 5:1',
    ])
  })

  it.each([
    ['a AC\n', /^s:2: ends without/],
    ['a AC\n//\n# STOCKHOLM 1.0\n', /^s:4: more follows/],
    ['a b AC\n//\n', /^s:2: a third word begins at column 5/],
    ['a\n//\n', /^s:2: a line needs/],
    ['//\n', /holds no sequences/],
  ])('refuses %j', (body, message) => expect(stockholm(body)).rejects.toThrow(message))

  it('becomes FASTA that pplacer reads', async () => {
    const text = await converted('# STOCKHOLM 1.0\na AC.\nb Au~\n\na GU\nb _G\n//\n')
    expect(text).toBe('>a\nAC-GT\n>b\nAt--G\n')
    expect(faults(await fasta(text))).toEqual([])
  })

  it('does not become FASTA if it is ragged', () =>
    expect(converted('# STOCKHOLM 1.0\na AC\nb A\n//\n')).rejects.toMatchObject({
      code: 'bad-stockholm',
      line: 3,
    }))
})

it.each([
  ['FASTA', scanFasta, '>a x\nACGTACGTACGTACGTAC\nAC-\n; c\n>b\nACGTACGTACGTACGTACGT.\n'],
  [
    'Stockholm',
    scanStockholm,
    '# STOCKHOLM 1.0\n#=GF x\na ACGTACGTACGTACGTAC\nb ACGTACGTACGTACGT..\n\na AC\nb GT\n//\n',
  ],
])('damaged %s gives a result or our own error', async (_, scan, sample) => {
  await fc.assert(
    fc.asyncProperty(mutationsOf(sample, ['>', '#', '//', '\r', '\t', ';']), async (text) => {
      const alignment = await resultOrRefusal(() => scan(memoryInput('f', text)))
      if (!alignment) return
      const isRagged = alignmentFaults(alignment).some(({ kind }) => kind === 'unequal-lengths')
      expect(isRagged).toBe(alignment.width === undefined)
    }),
    { numRuns: 1000 },
  )
})
