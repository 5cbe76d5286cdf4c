// Writes the executable as one script with its V8 code cache, which halves the time to start.
import { build } from 'esbuild'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { setFlagsFromString } from 'node:v8'

// Most commands need these at once. Every other dependency is loaded when it is first used.
const BUNDLED = ['@oclif/core', 'fs-extra', 'fastest-levenshtein']
// `require` is quicker than `import()`, but before Node 20.19 it cannot load these.
const MODULES_ONLY = ['execa', 'bzip2-wasm']

export async function writeBundle(target) {
  const { BUNDLE, CODE_CACHE, compile } = await import('../dist/cli/launch.js')
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'))
  const { outputFiles } = await build({
    ...target,
    entryPoints: ['src/main.ts'],
    bundle: true,
    write: false,
    format: 'cjs',
    minifyWhitespace: true,
    supported: { 'dynamic-import': false },
    external: ['typescript', ...Object.keys(dependencies).filter((name) => !BUNDLED.includes(name))],
    // The bundle lies two folders deep, like the modules, so `../../` is the package root in both.
    define: { 'import.meta.url': 'bundleUrl', __dirname: '"."', __filename: '"cli.js"' },
  })
  const code = MODULES_ONLY.reduce(importedAgain, outputFiles[0].text)
  mkdirSync('dist/bundle', { recursive: true })
  writeFileSync(BUNDLE, `(function (require, importModule, bundleUrl) {'use strict';${code}\n})\n`)

  // V8 would otherwise cache only the outermost function.
  setFlagsFromString('--no-lazy')
  const script = compile()
  setFlagsFromString('--lazy')
  writeFileSync(CODE_CACHE, script.createCachedData())
}

/** A cached script has no `import()` of its own, so the launcher lends it one. */
function importedAgain(code, name) {
  const changed = code.replaceAll(`__toESM(require("${name}"),1)`, `importModule("${name}")`)
  if (changed.includes(`require("${name}")`)) throw new Error(`${name} must be loaded by import()`)
  return changed
}
