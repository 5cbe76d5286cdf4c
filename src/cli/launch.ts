import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'
import { Script } from 'node:vm'

export const BUNDLE = fileURLToPath(new URL('../bundle/cli.js', import.meta.url))
export const CODE_CACHE = `${BUNDLE}.cache`

/** The bundle is one function, so that it can be compiled ahead and still load what it needs. */
type Bundle = (
  require: NodeJS.Require,
  importModule: (name: string) => Promise<unknown>,
  bundleUrl: string,
) => void

export function compile(cachedData?: Buffer): Script {
  return new Script(readFileSync(BUNDLE, 'utf8'), { filename: BUNDLE, cachedData })
}

/** Runs the command line. V8 ignores a code cache that another version of Node wrote. */
export function launch(script = compile(readFileSync(CODE_CACHE))): void {
  const bundle = script.runInThisContext() as Bundle
  bundle(createRequire(BUNDLE), (name) => import(name), new URL('../bundle/cli.js', import.meta.url).href)
}
