import { execFileSync } from 'node:child_process'

/** Tests run the real executable, so it must not be older than the source. */
export function setup() {
  execFileSync(process.execPath, ['scripts/build.mjs', '--no-types'], { stdio: 'inherit' })
}
