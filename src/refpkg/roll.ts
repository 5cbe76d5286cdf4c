import { RefpkgError } from '../io/errors.js'
import { counted } from '../io/wording.js'
import type { Draft } from './draft.js'
import { rolledBack, rolledForward } from './history.js'
import { suggest } from './suggest.js'

/** Undoes or redoes operations: all that were asked for, or none. */
export function roll(draft: Draft, direction: 'back' | 'forward', steps: number): void {
  if (!Number.isInteger(steps) || steps < 0) {
    throw new RefpkgError('usage', `the number of operations cannot be ${steps}`)
  }
  const available = (direction === 'back' ? draft.manifest.past : draft.manifest.future).length
  if (steps > available) {
    const reason = `cannot roll ${direction} ${counted(steps, 'operation')}: the history holds ${available}`
    const hint = `${suggest('log', draft.path)} shows what can be undone or redone.`
    throw new RefpkgError('no-history', reason, { file: draft.path, hint })
  }
  const step = direction === 'back' ? rolledBack : rolledForward
  for (let done = 0; done < steps; done++) draft.manifest = step(draft.manifest)
  for (const [key, name] of draft.files) {
    if (draft.storage.find(name)) continue
    draft.reporter.warn(`the file of ${key} is missing`, { file: draft.storage.nameOf(name) })
  }
}
