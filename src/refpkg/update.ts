import { RefpkgError } from '../io/errors.js'
import { inputName, type Input } from '../io/input.js'
import type { ModelOptions } from '../phylo/models/read-model.js'
import type { Draft } from './draft.js'

/** How to read a new tree_stats. */
export type LogOptions = Pick<ModelOptions, 'statsType' | 'frequencyType'>

/** A record, or pairs in which a later value for a key wins. */
export type Assignments<T> = Readonly<Record<string, T | undefined>> | Iterable<readonly [string, T]>

export function pairsOf<T>(assignments: Assignments<T> = []): (readonly [string, T])[] {
  const pairs = Symbol.iterator in assignments ? [...assignments] : Object.entries(assignments)
  if (pairs.some(([key]) => key === '')) throw new RefpkgError('usage', 'a key cannot be empty')
  return pairs.filter((pair): pair is [string, T] => pair[1] !== undefined)
}

export function updateMetadata(draft: Draft, values: Assignments<string>): Promise<void> {
  const pairs = pairsOf(values)
  return draft.transact(`Updated metadata: ${pairs.map((pair) => pair.join('=')).join(', ')}`, () => {
    for (const [key, value] of pairs) draft.setMetadata(key, value)
  })
}

export function updateFiles(draft: Draft, files: Assignments<Input>, options: LogOptions): Promise<void> {
  const pairs = pairsOf(files)
  const blank = pairs.find(([, input]) => input === '')
  if (blank) throw new RefpkgError('usage', `no file is given for ${blank[0]}`)
  const entry = `Updates files: ${pairs.map(([key, input]) => `${key}=${inputName(input)}`).join(', ')}`
  return draft.transact(entry, () => storeFiles(draft, new Map(pairs), options))
}

/** A new tree_stats brings a new phylo_model, unless one is given with it. */
export async function storeFiles(
  draft: Draft,
  files: ReadonlyMap<string, Input>,
  { statsType, frequencyType }: LogOptions,
): Promise<void> {
  // The log goes first, so that a bad one is refused before an alignment has been copied.
  const isAboutModel = (key: string): boolean => key === 'tree_stats' || key === 'model'
  for (const [key, input] of files) if (isAboutModel(key)) await draft.setFile(key, input)
  if (files.has('tree_stats') && !files.has('phylo_model')) {
    const { derivedModel } = await import('./derive-model.js')
    const bestModel = files.has('model') ? await draft.input('model') : undefined
    await draft.setFile('phylo_model', await derivedModel(draft, { statsType, frequencyType, bestModel }))
  }
  for (const [key, input] of files) if (!isAboutModel(key)) await draft.setFile(key, input)
}
