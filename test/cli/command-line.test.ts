import { Flags } from '@oclif/core'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { sortWords, type FlagTable } from '../../src/cli/argparse.js'
import { printable } from '../../src/cli/terminal.js'
import { Lab, sqliteTarget } from '../store/lab.js'
import { ROOT, Workspace } from '../support/workspace.js'

describe('words are sorted as argparse sorts them', () => {
  const table = {
    'tax-ids': Flags.string({ char: 't', multiple: true }),
    'seq-info': Flags.string({ char: 'i' }),
    taxonomy: Flags.string(),
    'taxonomy-db': Flags.string(),
    clobber: Flags.boolean({ char: 'c' }),
  } as FlagTable
  const sorted = (...argv: string[]) => {
    const { flags, positionals } = sortWords(argv, table)
    return { ...Object.fromEntries(flags), positionals }
  }

  test.each([
    ['a -t 1 2 -c b', { 'tax-ids': ['1', '2'], clobber: [], positionals: ['a', 'b'] }],
    ['-i x a --seq_info=y=z', { 'seq-info': ['y=z'], positionals: ['a'] }],
    ['-cix', { clobber: [], 'seq-info': ['x'], positionals: [] }],
    ['--taxon t --seq - -5', { taxonomy: ['t'], 'seq-info': ['-'], positionals: ['-5'] }],
    ['--seq-info= -- -c', { 'seq-info': [''], positionals: ['-c'] }],
  ])('%s', (line, expected) => expect(sorted(...line.split(' '))).toEqual(expected))

  test.each([
    ['--tax 1', 'could be --tax-ids or --taxonomy'],
    ['-i -c', '-i needs a value'],
    ['--clobber=yes', 'takes no value'],
  ])('%s is refused', (line, message) => expect(() => sorted(...line.split(' '))).toThrow(message))
})

test('a value may begin with a dash', () => {
  const work = new Workspace()
  work.ok(['create', '-P', 'p', '--locus=-l', '-d', '-a note'])
  expect(JSON.parse(work.read('p/CONTENTS.json')).metadata).toMatchObject({
    locus: '-l',
    description: '-a note',
  })
})

test('wrong usage exits 2, and suggests what was meant', () => {
  const work = new Workspace()
  expect(work.refused('taxtabel', { status: 2 })).toContain('Did you mean taxtable?')
  expect(work.refused('lca', { status: 2 })).toContain('Did you mean tax lca?')
  expect(work.refused('tax linage x', { status: 2 })).toContain('Did you mean tax lineage?')
  expect(work.refused('rollback --quite p', { status: 2 })).toContain('Did you mean --quiet?')
  expect(work.refused('rp', { status: 2 })).toContain('See `refpkg rp --help`')
})

test('help and version work in all the ways that taxit takes them', () => {
  const work = new Workspace()
  expect(work.ok('-V')).toMatch(/^refpkg \d+\.\d+\.\d+\n$/)
  expect(work.ok('help taxtable')).toBe(work.ok('-v taxtable x.db -h'))
  expect(work.ok('tax')).toContain('tax index')
})

test('every command has a summary and examples', () => {
  const commands = Object.values<Record<string, string>>(
    JSON.parse(readFileSync(join(ROOT, 'oclif.manifest.json'), 'utf8')).commands,
  )
  expect(commands.length).toBeGreaterThan(30)
  expect(
    commands.filter(({ summary, examples }) => !summary || !examples?.length).map(({ id }) => id),
  ).toEqual([])
})

test('the default database may be left out before a required argument', () => {
  const work = new Lab(sqliteTarget)
  work.ok('new_database -z dump')
  expect(work.ok('get_descendants 21')).toBe('21\n24\n')
  expect(work.ok('get_lineage 1')).toBe('1,1,,root,root\r\n')
})

test('a closed pipe ends the run quietly', () => {
  const work = new Lab(sqliteTarget, { 'ids.txt': '24\n'.repeat(100_000) }).loaded()
  expect(work.shell('refpkg tax lineage first.db -f ids.txt | head -c 2')).toMatchObject({
    status: 0,
    stdout: '24',
    stderr: '',
  })
})

test('progress shows on a terminal, and not in a pipe', () => {
  const work = new Lab(sqliteTarget)
  const command = '"$NODE" "$REFPKG" new_database t.db -z dump'
  const onTerminal = work.shell(`python3 -c 'import pty, sys; pty.spawn(sys.argv[1:])' ${command}`, {
    env: { TERM: 'xterm' },
  })
  expect(onTerminal.stdout).toContain('Reading nodes.dmp...')
  expect(work.shell(command).stderr).not.toContain('Reading')
})

test('a message cannot steer the terminal', () => {
  expect(printable('a\x1b[2J\rb\n')).toBe('a\\x1b[2J\\rb\n')
})

test.each([
  ['refpkg roll', 'rollback rollforward'],
  ['refpkg -q tax l', 'lca lineage'],
  ['taxit taxtable db --tax', '--tax-id-file --tax-ids'],
  ['refpkg update_taxids x -a ""', 'drop error ignore'],
  ['refpkg check my', ''],
])('bash completes %s', (line, expected) => {
  const script = `source <(refpkg completion bash); COMP_WORDS=(${line}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1))
    _refpkg || true; echo "\${COMPREPLY[@]}"`
  expect(new Workspace().shell(script).stdout.trim().split(' ').sort().join(' ')).toBe(expected)
})
