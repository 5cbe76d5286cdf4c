// Builds the library (dist/), the executable's bundle (dist/bundle/cli.cjs) and oclif's manifest.
// --no-types skips the declaration files, which take most of the time.
import { Plugin } from '@oclif/core'
import { build } from 'esbuild'
import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { generateSources, REPORT_PAGE } from './generate-sources.mjs'

const root = fileURLToPath(new URL('..', import.meta.url))
process.chdir(root)

// Most commands need these at once. Every other dependency is loaded when it is first used.
const BUNDLED = ['@oclif/core', 'fs-extra', 'fastest-levenshtein']
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'))
const target = { platform: 'node', target: 'node20', logLevel: 'warning' }
const withTypes = !process.argv.includes('--no-types')

if (withTypes) rmSync('dist', { recursive: true, force: true })
else rmSync('dist/commands', { recursive: true, force: true })
await generateSources()

const sources = readdirSync('src', { recursive: true })
  .map((file) => `src/${file.replaceAll(sep, '/')}`)
  .filter((file) => /(?<!\.d)\.[jt]s$/.test(file) && !file.startsWith(REPORT_PAGE))
await build({ ...target, entryPoints: sources, outdir: 'dist', format: 'esm' })

await build({
  ...target,
  entryPoints: ['src/main.ts'],
  // Two folders deep, like every module, so that `../../` is the package root in both.
  outfile: 'dist/bundle/cli.cjs',
  bundle: true,
  format: 'cjs',
  minifyWhitespace: true,
  external: ['typescript', ...Object.keys(dependencies).filter((name) => !BUNDLED.includes(name))],
  define: { 'import.meta.url': 'bundleUrl' },
  banner: { js: `'use strict';const bundleUrl=require('node:url').pathToFileURL(__filename).href;` },
})

const plugin = new Plugin({ root, type: 'core', ignoreManifest: true, errorOnManifestCreate: true })
await plugin.load()
writeFileSync('oclif.manifest.json', JSON.stringify(plugin.manifest))

if (withTypes) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc')
  const flags = ['--noCheck', '--noEmit', 'false', '--declaration', '--emitDeclarationOnly']
  execFileSync(process.execPath, [tsc, ...flags], { stdio: 'inherit' })
}
