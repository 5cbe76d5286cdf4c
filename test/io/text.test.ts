import fc from 'fast-check'
import iconv from 'iconv-lite'
import { gzipSync } from 'node:zlib'
import { describe, expect, it } from 'vitest'
import { md5Of } from '../../src/io/checksum.js'
import { memoryInput, tap } from '../../src/io/input.js'
import { writeText } from '../../src/io/output.js'
import { readText, textBlocks, type TextTraits } from '../../src/io/text.js'
import { md5 } from '../refpkg/fixture.js'
import { recordingReporter } from '../support/reporter.js'
import { Workspace } from '../support/workspace.js'

const TEXT = 'id,name\n1,Café “α”\n'
const read = (content: string | Buffer) => readText(memoryInput('f', content))
const inPieces = (bytes: Buffer, size: number) => ({
  name: 'f',
  chunks: () =>
    Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
      bytes.subarray(at * size, (at + 1) * size),
    ),
})

describe('reading text', () => {
  it('gives the same for any encoding, line end, compression and size of chunk', () => {
    const saving = fc.record({
      encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'),
      lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
      gzip: fc.boolean(),
      size: fc.integer({ min: 1, max: 40 }),
    })
    return fc.assert(
      fc.asyncProperty(saving, async ({ encoding, lineEnd, gzip, size }) => {
        const bytes = iconv.encode(TEXT.replaceAll('\n', lineEnd), encoding, { addBOM: true })
        const traits: TextTraits = {}
        expect(await readText(inPieces(gzip ? gzipSync(bytes) : bytes, size), { traits })).toBe(TEXT)
        expect(traits).toMatchObject({
          encoding,
          byteOrderMark: true,
          compression: gzip ? 'gzip' : undefined,
        })
      }),
    )
  })

  it('reads Windows-1252 with a warning, and UTF-16 with no mark', async () => {
    const reporter = recordingReporter()
    expect(await readText(memoryInput('f', Buffer.from('a\n\x93Caf\xe9\n', 'latin1')), { reporter })).toBe(
      'a\n“Café\n',
    )
    expect(reporter.warnings).toEqual(['f:2: not UTF-8, so read as Windows-1252'])
    expect(await read(Buffer.from(TEXT, 'utf16le'))).toBe(TEXT)
  })

  it.each([
    [
      'mixed encodings',
      Buffer.concat([Buffer.from('é\n'), Buffer.from('\xe9\n', 'latin1')]),
      { code: 'bad-encoding', line: 2 },
    ],
    ['half a character', Buffer.from(`\ufeff${TEXT}`, 'utf16le').subarray(0, -1), { code: 'bad-encoding' }],
    ['a zero byte', Buffer.from('text\nmore\0'), { code: 'not-text', line: 2 }],
    ['a workbook', Buffer.from('PK\x03\x04rest'), { code: 'not-text' }],
    ['cut gzip', gzipSync(TEXT).subarray(0, -9), { code: 'damaged-archive' }],
  ])('refuses %s', (_, bytes, error) => expect(read(bytes)).rejects.toMatchObject(error))

  it.each(['out.gz', 'out.bz2'])('reads back what is written to %s, even nothing', async (name) => {
    const path = new Workspace().path(name)
    for (const text of [TEXT, '']) {
      await writeText(path, text)
      expect(await readText(path)).toBe(text)
    }
  })

  it('numbers the lines of a large file, and loses none of it while reusing memory', async () => {
    const lengths = fc.sample(fc.constantFrom(0, 3, 70, 1500, 1500, 60_000, 200_000), 150)
    const text = lengths.map((length, at) => `${at + 1} ${'x'.repeat(length)}\n`).join('')
    const path = new Workspace().write('big', text)
    let seen = ''
    for await (const { bytes, firstLine } of textBlocks(path, { transient: true })) {
      expect(parseInt(bytes.toString('latin1', 0, 9))).toBe(firstLine)
      seen += bytes.toString()
    }
    expect([md5(seen), await md5Of(path)]).toEqual([md5(text), md5(text)])
  })
})

describe('tap', () => {
  it('observes every byte, though the reader gives up early', async () => {
    const seen: Buffer[] = []
    const given = Buffer.from(`a\0${TEXT}`)
    const outcome = await tap(
      inPieces(given, 3),
      (chunk) => seen.push(chunk),
      (input) => readText(input, { limit: 1 }),
    )
    expect([outcome.status, Buffer.concat(seen)]).toEqual(['rejected', given])
  })

  it('throws when the bytes cannot be had, whatever the reader made of that', () =>
    expect(tap(new Workspace().path('absent'), () => {}, readText)).rejects.toMatchObject({
      code: 'file-not-found',
    }))
})
