import { RefpkgError } from '../io/errors.js'
import { inputName, type Input } from '../io/input.js'
import { silent, type Reporting } from '../io/reporter.js'
import { isDatabase, loadDatabase, openDatabase } from '../store/open.js'
import type { ReadOptions } from '../taxonomy/format-options.js'
import { memorySource, type TaxonomySource } from '../taxonomy/source.js'
import { Taxonomy } from '../taxonomy/taxonomy.js'

export interface SourceOptions extends ReadOptions {
  /** The PostgreSQL schema that holds the tables. */
  schema?: string
}

/** Opens a database, a package or a file of any format for questions. Close it after use. */
export async function openSource(input: Input, options: SourceOptions = {}): Promise<TaxonomySource> {
  return namesDatabase(input) ? openDatabase(input, options) : memorySource(await loadFile(input, options))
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
  return namesDatabase(input) ? loadDatabase(input, options) : loadFile(input, options)
}

function namesDatabase(input: Input): input is string {
  return typeof input === 'string' && input !== '-' && isDatabase(input)
}

async function loadFile(input: Input, options: ReadOptions): Promise<Taxonomy> {
  const { readIdentified, withFormat } = await import('../taxonomy/read.js')
  return withFormat(input, options, (found) =>
    found.format === 'package'
      ? taxonomyOfPackage(inputName(found.input), options)
      : readIdentified(found, options),
  )
}

/** Its taxtable, with the sequences of its seq_info. Questions about taxa do not depend on those. */
async function taxonomyOfPackage(path: string, { reporter = silent }: Reporting): Promise<Taxonomy> {
  const [{ Refpkg }, { recordsByName }] = await Promise.all([
    import('./refpkg.js'),
    import('../taxonomy/seq-info.js'),
  ])
  return Refpkg.reading(path, { reporter }, async (refpkg) => {
    const data = { ...(await refpkg.taxonomy()).data, isPackage: true }
    if (!refpkg.has('seq_info')) return new Taxonomy(data)
    try {
      const records = recordsByName(await refpkg.seqInfo()).values()
      return new Taxonomy({
        ...data,
        assignments: new Map(Array.from(records, ({ name, taxId }) => [name, taxId])),
      })
    } catch (error) {
      if (!(error instanceof RefpkgError) || error.code === 'package-changed') throw error
      reporter.warn(`${error.reason}; so its sequences are left out`, error)
      return new Taxonomy(data)
    }
  })
}
