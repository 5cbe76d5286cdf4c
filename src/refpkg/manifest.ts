import { validate } from '../generated/validate-manifest.js'
import { RefpkgError } from '../io/errors.js'
import { formatExactJson, parseExactJson } from '../io/exact-json.js'
import { inputName, type Input } from '../io/input.js'
import { LIMITS } from '../io/limits.js'
import { violations } from '../io/schema.js'
import { readText, type TextOptions } from '../io/text.js'
import { listed } from '../io/wording.js'

export const MANIFEST = 'CONTENTS.json'
export const FORMAT_VERSION = '1.1'

/** What packages of 2010 call two of the keys. */
export const OLD_KEYS: ReadonlyMap<string, string> = new Map([
  ['tree', 'tree_file'],
  ['phylo_model', 'phylo_model_file'],
])

/** A package at one point of its history. Maps, so that `__proto__` is a key like any other. */
export interface State {
  readonly files: ReadonlyMap<string, string>
  readonly md5: ReadonlyMap<string, string>
  readonly metadata: ReadonlyMap<string, unknown>
  /** Whatever else was written in this state. */
  readonly others: ReadonlyMap<string, unknown>
}

/** CONTENTS.json, with its two nested chains laid flat. */
export interface Manifest {
  readonly current: State
  /** Newest first. */
  readonly log: readonly string[]
  /** The states to roll back to, nearest first. */
  readonly past: readonly State[]
  /** The operations to roll forward, nearest first. */
  readonly future: readonly { entry: string; state: State }[]
  /** The keys that were written with null for a file. They are not written again. */
  readonly nullKeys?: readonly string[]
}

interface WrittenState {
  files: Record<string, string | null>
  md5?: Record<string, string | null>
  metadata?: Record<string, unknown>
  log?: string[] | null
  rollback?: object | null
  rollforward?: [string, object] | null
}

export const EMPTY_MANIFEST: Manifest = {
  current: { files: new Map(), md5: new Map(), metadata: new Map(), others: new Map() },
  log: [],
  past: [],
  future: [],
}

const OWN_KEYS = ['files', 'md5', 'metadata']
const HISTORY_KEYS = ['log', 'rollback', 'rollforward']

export async function readManifest(input: Input, options?: TextOptions): Promise<Manifest> {
  return parseManifest(await readText(input, { ...options, limit: LIMITS.manifestBytes }), inputName(input))
}

export function parseManifest(text: string, file: string): Manifest {
  const top = validated(parseExactJson(text, file, 'bad-manifest'), file, '')
  const past: State[] = []
  for (let link = top.rollback; link;) {
    const written = validated(link, file, `in rollback state ${past.length + 1}, `)
    past.push(stateOf(written, ['rollback']))
    link = written.rollback
  }
  const future: { entry: string; state: State }[] = []
  for (let link = top.rollforward; link;) {
    const written = validated(link[1], file, `in rollforward state ${future.length + 1}, `)
    future.push({ entry: link[0], state: stateOf(written, ['rollforward']) })
    link = written.rollforward
  }
  const nullKeys = Object.keys(top.files).filter((key) => top.files[key] === null)
  return { current: stateOf(top, HISTORY_KEYS), log: top.log ?? [], past, future, nullKeys }
}

export function formatManifest({ current, log, past, future }: Manifest): string {
  const written = (state: State, links: object): Map<string, unknown> =>
    new Map<string, unknown>([
      ['files', state.files],
      ['md5', state.md5],
      ['metadata', state.metadata],
      ...state.others,
      ...Object.entries(links),
    ])
  const rollback = past.reduceRight<unknown>((rollback, state) => written(state, { rollback }), null)
  const rollforward = future.reduceRight<unknown>(
    (rollforward, { entry, state }) => [entry, written(state, { rollforward })],
    null,
  )
  return `${formatExactJson(written(current, { log, rollback, rollforward }))}\n`
}

/** The keys of a state that are neither ours nor about its place in the history. */
export function foreignKeys({ others }: State): [string, unknown][] {
  return [...others].filter(([key]) => !HISTORY_KEYS.includes(key))
}

export function allStates({ current, past, future }: Manifest): State[] {
  return [current, ...past, ...future.map(({ state }) => state)]
}

function validated(value: unknown, file: string, where: string): WrittenState {
  const faults = violations(validate, value, 'the manifest').map(({ message }) => message)
  if (faults.length === 0) return value as WrittenState
  const hint =
    'Restore it from a copy, or mend it in an editor: schemas/manifest.schema.json gives its shape.'
  throw new RefpkgError('bad-manifest', where + listed(faults, 5), { file, hint })
}

function stateOf(written: WrittenState, links: readonly string[]): State {
  const withoutNulls = (record: Record<string, string | null> = {}): Map<string, string> =>
    new Map(Object.entries(record).filter((entry): entry is [string, string] => entry[1] !== null))
  return {
    files: withoutNulls(written.files),
    md5: withoutNulls(written.md5),
    metadata: new Map(Object.entries(written.metadata ?? {})),
    others: new Map(
      Object.entries(written).filter(([key]) => !OWN_KEYS.includes(key) && !links.includes(key)),
    ),
  }
}
