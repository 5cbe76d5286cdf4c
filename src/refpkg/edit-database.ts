import { applyEdits, parseEdits, type Edit } from '../store/edits.js'
import type { DatabaseOptions } from '../store/location.js'
import { loadTaxonomy } from './sources.js'

export const DEFAULT_SOURCE_NAME = 'custom'

export interface EditDatabaseOptions extends DatabaseOptions {
  /** The source to record, by which `extract_nodes` finds the changes. */
  sourceName?: string
}

/** An operation of `tax edit` with its words, such as `['move', '1280', 'lab_1']`. */
export type EditWords = readonly [operation: Edit['operation'], ...words: string[]]

/** Applies edits to a database, as one transaction. */
export async function editDatabase(
  database: string,
  edits: readonly (Edit | EditWords)[],
  options: EditDatabaseOptions = {},
): Promise<void> {
  const { reporter, sourceName = DEFAULT_SOURCE_NAME } = options
  const parsed = edits.flatMap((edit) => ('operation' in edit ? edit : parseEdits(edit)))
  await applyEdits(database, parsed, {
    ...options,
    sourceName,
    load: (path) => loadTaxonomy(path, { reporter }),
  })
}
