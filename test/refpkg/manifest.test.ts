import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { RefpkgError } from '../../src/io/errors.js'
import { formatManifest, parseManifest } from '../../src/refpkg/manifest.js'
import { Refpkg } from '../../src/refpkg/refpkg.js'
import { editManifest, manifestIn, TREE, withPackage } from './fixture.js'

const parse = (text: string) => parseManifest(text, 'CONTENTS.json')

describe('the manifest', () => {
  it.each([
    ['', /not valid JSON/],
    ['{"files": {},\n "md5": }', /CONTENTS.json:2:9: not valid JSON/],
    ['[]', /must be object/],
    ['{}', /required property 'files'/],
    ['{"files": {"tree": 3}}', /files.tree must be string/],
    ['{"files": {"tree": "a", "tree": "b"}}', /1:25: the key "tree" is repeated/],
    ['{"files": {}, "rollback": {"files": {}, "rollback": {}}}', /in rollback state 2/],
    ['{"files": {}, "rollforward": ["entry"]}', /rollforward must NOT have fewer/],
  ])('refuses %j', (text, message) => {
    expect(() => parse(text)).toThrow(message)
  })

  it('is written as taxit writes it', () => {
    const written = {
      files: { a: 'b' },
      md5: {},
      metadata: { x: [1, {}] },
      log: ['one'],
      rollback: null,
      rollforward: null,
    }
    expect(formatManifest(parse(JSON.stringify(written)))).toBe(`${JSON.stringify(written, null, 4)}\n`)
  })

  it('keeps what other tools wrote, to the digit, through every kind of change', async () => {
    const workspace = withPackage()
    const foreign = '"lab": {"version": 1.0, "serial": 12345678901234567890, "by": "Zo\\u00eb"},'
    workspace.write('p/CONTENTS.json', workspace.read('p/CONTENTS.json').replace('{', `{${foreign}`))
    const refpkg = await Refpkg.open(workspace.path('p'))
    await refpkg.updateMetadata({ a: 'b' })
    await refpkg.rollback()
    await refpkg.rollforward()
    await refpkg.strip()
    expect(workspace.read('p/CONTENTS.json').replace(/\s/g, '')).toContain(foreign.replace(/\s/g, ''))
  })

  it('keeps a key that was added outside any operation when it rolls back', async () => {
    const workspace = withPackage()
    const refpkg = await Refpkg.open(workspace.path('p'))
    await refpkg.updateMetadata({ a: 'b' })
    editManifest(workspace, (manifest) => (manifest.doi = 'pending'))
    await refpkg.rollback()
    await refpkg.updateMetadata({ c: 'd' })
    expect(manifestIn(workspace).doi).toBe('pending')
  })

  it('takes __proto__ and constructor for keys like any other', () => {
    const workspace = withPackage()
    expect(workspace.refused('rp p constructor')).toContain('[missing-key]')
    workspace.ok('update p __proto__=tree.nwk')
    workspace.ok('update p --metadata __proto__=x')
    const { files, metadata } = JSON.parse(workspace.ok('info p --json'))
    expect(Object.entries(metadata)).toContainEqual(['__proto__', 'x'])
    expect(Object.keys(files)).toContain('__proto__')
    expect(workspace.shell('cat "$(refpkg rp p __proto__)"').stdout).toBe(TREE)
  })

  it('reads and writes a history far deeper than the stack, in space that grows in step', () => {
    const depth = 30_000
    const text = `${'{"files": {}, "rollback": '.repeat(depth)}null${'}'.repeat(depth)}`
    const written = formatManifest(parse(text))
    expect(parse(written).past).toHaveLength(depth - 1)
    expect(written.length).toBeLessThan(depth * 100)
  })

  it('opens a package of 2010, and retires its old key when that is updated', async () => {
    const workspace = withPackage(
      { tree: undefined, tree_file: TREE },
      { log: undefined, rollback: undefined },
    )
    const refpkg = await Refpkg.open(workspace.path('p'))
    expect(await refpkg.resolve('tree')).toBe(workspace.path('p/tree_file'))
    await refpkg.updateFiles({ tree: workspace.path('tree.nwk') })
    expect([refpkg.files.get('tree'), refpkg.files.has('tree_file')]).toEqual(['tree.nwk', false])
  })

  it('gives a manifest that survives a round trip, or our own error, for any damage', () => {
    const state = { files: { tree: 't' }, md5: { tree: 'x' }, metadata: { n: 1.5 } }
    const sound = JSON.stringify({ ...state, log: ['a'], rollback: state, rollforward: ['b', state] })
    const splice = fc.tuple(
      fc.nat(sound.length),
      fc.nat(12),
      fc.oneof(fc.json({ maxDepth: 1 }), fc.constantFrom(...'{}[]",:\\', '1.0', '')),
    )
    const spliced = fc
      .array(splice, { maxLength: 2 })
      .map((edits) =>
        edits.reduce((text, [at, cut, insert]) => text.slice(0, at) + insert + text.slice(at + cut), sound),
      )
    const retyped = fc
      .dictionary(
        fc.constantFrom('files', 'md5', 'metadata', 'log', 'rollback', 'rollforward', 'x'),
        fc.jsonValue(),
      )
      .map((values) => JSON.stringify({ ...state, ...values }))
    fc.assert(
      fc.property(fc.oneof(spliced, retyped), (text) => {
        let written: string
        try {
          written = formatManifest(parse(text))
        } catch (error) {
          return void expect(error).toBeInstanceOf(RefpkgError)
        }
        expect(formatManifest(parse(written))).toBe(written)
      }),
      { numRuns: 3000 },
    )
  })
})
