import { mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { ROOT, Workspace } from '../support/workspace.js'

test('the examples of docs/library.md run against the built package, in silence', () => {
  const page = readFileSync(join(ROOT, 'docs/library.md'), 'utf8')
  const examples = Array.from(page.matchAll(/^```js\n([^]*?)^```/gm), ([, code]) => code)
  const work = new Workspace({ 'examples.mjs': examples.join('\n') })
  mkdirSync(work.path('node_modules'))
  symlinkSync(ROOT, work.path('node_modules/refpkg'))
  symlinkSync(join(ROOT, 'node_modules/newick-js'), work.path('node_modules/newick-js'))
  expect(work.shell('"$NODE" examples.mjs')).toMatchObject({ status: 0, stdout: '', stderr: '' })
  expect(work.list()).toContain('my.refpkg')
})
