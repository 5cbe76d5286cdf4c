import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { formatExactJson, parseExactJson } from '../../src/io/exact-json.js'
import { parseJson } from '../../src/io/json.js'

describe('JSON', () => {
  it.each([
    ['{\n  "a": oops\n}', 2, 8],
    ['{"a": 1,\n}', 2, 1],
    ['{"a": [1,\n', 1, 10],
  ])('gives the place of the fault in %j', (text, line, column) => {
    expect(() => parseJson(text, 'f', 'bad')).toThrow(expect.objectContaining({ code: 'bad', line, column }))
  })

  it('is written in ASCII, with the meaning that it had', () =>
    fc.assert(
      fc.property(fc.json({ stringUnit: 'binary' }), (text) => {
        const written = formatExactJson(parseExactJson(text, 'f', 'bad'))
        expect(written).toMatch(/^[\n -~]*$/)
        expect(JSON.parse(written)).toEqual(JSON.parse(text))
      }),
    ))

  it('keeps the spelling of numbers', () => {
    const text = '[1.0,1e3,-0,9007199254740993,"1.0",2]'
    expect(formatExactJson(parseExactJson(text, 'f', 'bad'), { indent: false })).toBe(text)
  })
})
