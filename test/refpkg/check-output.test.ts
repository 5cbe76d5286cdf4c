import { SaxesParser } from 'saxes'
import { describe, expect, it } from 'vitest'
import { validate } from '../../src/generated/validate-check-output.js'
import { FASTA, withPackage, writePackage } from './fixture.js'

const HOSTILE = `it's $(x), 100%:<b>&"\n::error::forged\x1b[2J`

/** `p` is sound, `w` has a warning, and HOSTILE has an error. */
function threePackages() {
  const workspace = withPackage()
  writePackage(workspace, 'w', { aln_sto: undefined })
  writePackage(workspace, HOSTILE, { tree: undefined })
  return workspace
}

describe('the check command', () => {
  it('fails on errors, and on warnings only when strict', () => {
    const workspace = threePackages()
    expect(workspace.ok('check p w')).toMatch(
      /^p: ok\nw\/CONTENTS.json: warning: .*\[no-aln-sto\]\n {2}Add.*\nw: ok \(0 errors, 1 warning\)\n$/,
    )
    expect(workspace.run('check --strict p w').status).toBe(1)
    workspace.ok('check --strict --ignore no-tree,no-aln-sto p w')
    expect(workspace.run('check absent p')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/p: ok\n$/),
    })
    expect(workspace.refused('check --ignore no-alnsto p', { status: 2 })).toContain(
      'Did you mean no-aln-sto?',
    )
  })

  it('prints JSON that fits its schema, with commands that are safe to paste', () => {
    const workspace = threePackages()
    const output = JSON.parse(workspace.run(['check', '--json', 'p', 'w', 'absent', HOSTILE]).stdout)
    expect(validate(output), JSON.stringify(validate.errors)).toBe(true)
    expect(output.packages.map(({ ok }) => ok)).toEqual([true, true, false, false])
    const command = /`(.*)`/s.exec(output.packages[3].findings[0].hint)![1]
    expect(workspace.shell(command.replace('FILE', 'tree.nwk')).stderr).toBe('')
    workspace.ok(['check', HOSTILE])
  })

  it('prints JUnit XML in which names stay text', () => {
    const { stdout } = threePackages().run(['check', '--format', 'junit', 'p', 'w', HOSTILE])
    const tags: { name: string; attributes: object }[] = []
    const parser = new SaxesParser()
    parser.on('opentag', (tag) => tags.push(tag))
    parser.write(stdout).close()
    expect(tags[0].attributes).toMatchObject({ tests: '4', failures: '1' })
    expect(new Set(tags.map(({ name }) => name))).toEqual(
      new Set(['testsuites', 'testsuite', 'testcase', 'system-out', 'failure']),
    )
  })

  it('prints GitHub annotations that a name cannot forge', () => {
    const lines = threePackages()
      .run(['check', '--format', 'github', 'w', HOSTILE])
      .stdout.trimEnd()
      .split('\n')
    expect(lines.map((line) => line.split(' ')[0])).toEqual(['::warning', '::notice', '::error', '::notice'])
    expect(lines[0]).toMatch(/^::warning file=w\/CONTENTS.json,title=no-aln-sto::has no aln_sto.*%0AAdd it/)
    expect(lines[2]).toContain('$(x)%2C 100%25%3A<b>')
  })

  it('abridges a flood of one kind, except in JSON', () => {
    const strays = Array.from({ length: 50 }, (_, at) => `>x${at}\nACGTAC\n`).join('')
    const workspace = withPackage({ aln_fasta: FASTA + strays })
    expect(workspace.run('check p').stdout).toMatch(/and 30 more of this kind[^]*failed \(50 errors/)
    expect(JSON.parse(workspace.run('check p --json').stdout).packages[0].findings).toHaveLength(50)
  })
})
