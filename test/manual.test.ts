import { spawnSync } from 'node:child_process'
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { ROOT, Workspace } from './support/workspace.js'

const read = (path: string) => readFileSync(join(ROOT, path), 'utf8')

test('the tutorial prints what it shows', () => {
  const work = new Workspace()
  cpSync(join(ROOT, 'examples/data'), work.path('data'), { recursive: true })
  const blocks = [...read('docs/tutorial.md').matchAll(/```console\n([^]*?)```/g)]
  const steps = blocks.flatMap(([, block]) => block.split(/^\$ /m).slice(1))
  expect(steps.length).toBeGreaterThan(15)
  for (const step of steps) {
    const [command, ...shown] = step.split('\n')
    const pattern = shown
      .map((line) => (line === '...' ? '[^]*' : line.replace(/[^\w\s]/g, '\\$&')))
      .join('\r?\n')
    const { status, stdout, stderr } = work.shell(command)
    expect(status, `${command}\n${stderr}`).toBe(0)
    expect(stdout, command).toMatch(new RegExp(`^${pattern}$`))
  }
})

test("the README's example runs, and runs again", () => {
  const work = new Workspace()
  for (let run = 0; run < 2; run++) {
    const { status, stdout, stderr } = work.shell(`bash '${ROOT}/examples/main-job/run.sh' out`)
    expect(status, stderr).toBe(0)
    expect(stdout).toMatch(/16S.refpkg: ok[^]*Stagnomonas lenta,131,species\r\n251\n252\n132\n/)
  }
})

test('the command reference is up to date', () => {
  const check = spawnSync(process.execPath, ['scripts/command-reference.mjs', '--check'], {
    cwd: ROOT,
    encoding: 'utf8',
  })
  expect(check.status, check.stderr).toBe(0)
})

test('every link leads to a file, and to a heading in it', () => {
  const pages = [
    'README.md',
    ...readdirSync(join(ROOT, 'docs'))
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ]
  const anchorsOf = (path) =>
    [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    )
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)]
      .filter(([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page
        return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor))
      })
      .map(([link]) => `${page}: ${link}`),
  )
  expect(broken).toEqual([])
})
