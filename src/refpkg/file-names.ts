import { basename } from 'node:path'
import { inputName, type Input } from '../io/input.js'
import { MANIFEST } from './manifest.js'

/** Leaves room for a number within the 255 bytes that file systems allow. */
const LONGEST_NUMBERED_STEM = 56

/** The name that a file would like in a package. A pipe has none, and is called after its key. */
export function preferredName(key: string, input: Input): string {
  const given = inputName(input)
  const isNameless = input === '-' || /^\/(dev\/(stdin$|fd\/)|proc\/\w+\/fd\/)/.test(given)
  const name = isNameless ? key.replace(/[^\w-]/g, '_') : basename(given)
  return name.replace(/^\.(?=refpkg-)|^\.*$|[\\\p{Cc}]/gu, '_')
}

/**
 * `tree.nwk`, or else `tree.2.nwk`, `tree.3.nwk` and so on: never a random name. Names that differ
 * only in case count as one, since packages travel to systems where they are.
 */
export function freeName(preferred: string, taken: Iterable<string>): string {
  const folded = new Set([MANIFEST, ...taken].map((name) => name.toLowerCase()))
  const [, stem, suffix] = /^(.+?)((?:\.\w{1,10})?(?:\.gz|\.bz2)?)$/s.exec(preferred)!
  let name = preferred
  for (let serial = 2; folded.has(name.toLowerCase()); serial++) {
    name = `${[...stem!].slice(0, LONGEST_NUMBERED_STEM).join('')}.${serial}${suffix}`
  }
  return name
}
