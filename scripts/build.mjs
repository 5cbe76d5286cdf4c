// Builds the library (dist/), the executable's bundle (dist/bundle/) and oclif's manifest.
// --no-types skips the declaration files, which take most of the time.
import { Plugin } from '@oclif/core'
import { build } from 'esbuild'
import { execFileSync } from 'node:child_process'
import { readdirSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { writeBundle } from './bundle.mjs'
import { generateSources, REPORT_PAGE } from './generate-sources.mjs'

const root = fileURLToPath(new URL('..', import.meta.url))
process.chdir(root)

const target = { platform: 'node', target: 'node20', logLevel: 'warning' }
const withTypes = !process.argv.includes('--no-types')

if (withTypes) rmSync('dist', { recursive: true, force: true })
else rmSync('dist/commands', { recursive: true, force: true })
await generateSources()

const sources = readdirSync('src', { recursive: true })
  .map((file) => `src/${file.replaceAll(sep, '/')}`)
  .filter((file) => /(?<!\.d)\.[jt]s$/.test(file) && !file.startsWith(REPORT_PAGE))
await build({ ...target, entryPoints: sources, outdir: 'dist', format: 'esm' })

await writeBundle(target)

const plugin = new Plugin({ root, type: 'core', ignoreManifest: true, errorOnManifestCreate: true })
await plugin.load()
writeFileSync('oclif.manifest.json', JSON.stringify(plugin.manifest))

if (withTypes) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc')
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.library.json'], { stdio: 'inherit' })
}
