// What each kind of change does to the history. These touch no file.
import { RefpkgError } from '../io/errors.js'
import { counted } from '../io/wording.js'
import { foreignKeys, type Manifest, type State } from './manifest.js'
import { suggest } from './suggest.js'

/** Well short of the depth at which Python's JSON parser, and so taxit, gives up. */
const LONG_HISTORY = 200

/** A new operation, after which nothing can be rolled forward. */
export function advanced({ current, log, past }: Manifest, entry: string, next: State): Manifest {
  return { current: next, log: [entry, ...log], past: [current, ...past], future: [] }
}

export type Direction = 'back' | 'forward'

export function rolled(path: string, manifest: Manifest, direction: Direction, steps: number): Manifest {
  if (!Number.isInteger(steps) || steps < 0) {
    throw new RefpkgError('usage', `the number of operations cannot be ${steps}`)
  }
  const available = (direction === 'back' ? manifest.past : manifest.future).length
  if (steps > available) {
    const reason = `cannot roll ${direction} ${counted(steps, 'operation')}: the history holds ${available}`
    const hint = `${suggest('log', path)} shows what can be undone or redone.`
    throw new RefpkgError('no-history', reason, { file: path, hint })
  }
  const step = direction === 'back' ? rolledBack : rolledForward
  let result = manifest
  for (let done = 0; done < steps; done++) result = step(result)
  return result
}

function rolledBack({ current, log, past, future }: Manifest): Manifest {
  // The format has a state that awaits rollforward carry its own log.
  const undone = { ...current, others: new Map([...current.others, ['log', log]]) }
  return {
    current: restored(past[0]!, current),
    log: log.slice(1),
    past: past.slice(1),
    future: [{ entry: log[0] ?? '', state: undone }, ...future],
  }
}

function rolledForward(manifest: Manifest): Manifest {
  const { entry, state } = manifest.future[0]!
  return { ...advanced(manifest, entry, restored(state, manifest.current)), future: manifest.future.slice(1) }
}

export function stripped({ current, log }: Manifest, removedFiles: number): Manifest {
  return { current, log: [`Stripped refpkg (removed ${removedFiles} files)`, ...log], past: [], future: [] }
}

/** The same history, with some files under other names. */
export function withNames(manifest: Manifest, moves: ReadonlyMap<string, string>): Manifest {
  const renamed = (state: State): State => ({
    ...state,
    files: new Map([...state.files].map(([key, name]) => [key, moves.get(name) ?? name])),
  })
  const { current, log, past, future } = manifest
  return {
    current: renamed(current),
    log,
    past: past.map(renamed),
    future: future.map(({ entry, state }) => ({ entry, state: renamed(state) })),
  }
}

export function longHistoryAdvice(
  path: string,
  { past, future }: Manifest,
): { message: string; hint: string } | undefined {
  const operations = past.length + future.length
  if (operations < LONG_HISTORY) return undefined
  const message = `its history holds ${operations} operations, and other tools may fail on one so deep`
  return { message, hint: `${suggest('strip', path)} will shrink it.` }
}

/** A key that another tool added outside any operation belongs to no one state, so it comes along. */
function restored(state: State, from: State): State {
  return { ...state, others: new Map([...foreignKeys(from), ...foreignKeys(state)]) }
}
