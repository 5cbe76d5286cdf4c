import type { RefpkgError } from '../../io/errors.js'
import type { Contents } from '../contents.js'
import { allStates } from '../manifest.js'
import { refusalOf } from '../refusal.js'

export interface LostFile {
  key: string
  damage: RefpkgError
}

/** The files that only the history lists, and that are not as it recorded them. */
export async function lostFiles(refpkg: Contents): Promise<LostFile[]> {
  const { manifest } = refpkg
  const seen = new Set<string>()
  const lost: LostFile[] = []
  for (const state of allStates(manifest)) {
    const contents = refpkg.inState(state)
    for (const [key, name] of state.files) {
      const identity = `${contents.md5(key)} ${name}`
      if (seen.has(identity)) continue
      seen.add(identity)
      const damage = state === manifest.current ? undefined : await refusalOf(contents.input(key))
      if (damage) lost.push({ key, damage })
    }
  }
  return lost
}
