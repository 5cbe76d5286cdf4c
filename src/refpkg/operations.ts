import type { Contents } from './contents.js'

/** An entry of the log, with the way to the state on its other side. */
export interface Operation {
  entry: string
  /** Set if it can be undone: how many to roll back, this one included. */
  rollback?: number
  /** Set if it has been undone: how many to roll forward, this one included. */
  rollforward?: number
}

/** Newest first, beginning with those that have been undone. */
export function listOperations(contents: Contents): Operation[] {
  const { log, past, future } = contents.manifest
  const undone = future.map(({ entry }, at) => ({ entry, rollforward: at + 1 })).reverse()
  // Another tool may have kept more states than entries.
  const done = Array.from({ length: Math.max(log.length, past.length) }, (_, at) => ({
    entry: log[at] ?? '',
    rollback: at < past.length ? at + 1 : undefined,
  }))
  return [...undone, ...done]
}
