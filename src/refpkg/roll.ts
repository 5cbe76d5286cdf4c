import type { Draft } from './draft.js'
import { rolled, type Direction } from './history.js'

/** Undoes or redoes operations: all that were asked for, or none. */
export function roll(draft: Draft, direction: Direction, steps: number): void {
  draft.manifest = rolled(draft.path, draft.manifest, direction, steps)
  for (const [key, name] of draft.files) {
    if (draft.storage.find(name)) continue
    draft.reporter.warn(`the file of ${key} is missing`, { file: draft.storage.nameOf(name) })
  }
}
