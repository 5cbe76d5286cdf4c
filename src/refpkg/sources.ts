import type { Input } from '../io/input.js'
import type { ReadOptions } from '../taxonomy/format-options.js'
import { memorySource, type TaxonomySource } from '../taxonomy/source.js'
import type { Taxonomy } from '../taxonomy/taxonomy.js'

export interface SourceOptions extends ReadOptions {
  /** The PostgreSQL schema that holds the tables. */
  schema?: string
}

/** Opens a database, a package or a file of any format for questions. Close it after use. */
export async function openSource(input: Input, options: SourceOptions = {}): Promise<TaxonomySource> {
  return memorySource(await loadTaxonomy(input, options))
}

/** Runs `use` on a source, and closes it. */
export async function withSource<T>(
  input: Input,
  options: SourceOptions,
  use: (source: TaxonomySource) => Promise<T>,
): Promise<T> {
  const source = await openSource(input, options)
  try {
    return await use(source)
  } finally {
    await source.close()
  }
}

/** Reads into memory the taxonomy of a database, a package or a file of any format. */
export async function loadTaxonomy(input: Input, options: SourceOptions = {}): Promise<Taxonomy> {
  const { readTaxonomy } = await import('../taxonomy/read.js')
  return readTaxonomy(input, options)
}
