import { isUrlOrConfig } from '../store/location.js'
import { buildDatabase, copyDatabase, type BuildOptions } from '../store/build.js'
import { md5OfRelease } from '../store/new-database.js'
import { isDatabase } from '../store/open.js'
import { upgradeDatabase, type Misfit } from '../store/upgrade.js'
import { withoutPasswords } from '../io/redact.js'
import { loadTaxonomy, type SourceOptions } from './sources.js'

export interface ImportOptions extends SourceOptions {
  /** Moves an existing database to this release, and keeps its custom nodes, names and attributes. */
  update?: boolean
  /** Replaces a database even if it holds any of those. */
  clobber?: boolean
  /** The schema of a PostgreSQL source, if it is not `schema`. */
  sourceSchema?: string
}

/** Makes a database from any source. Under `update` it returns what no longer fits. */
export async function importTaxonomy(
  source: string,
  database: string,
  options: ImportOptions = {},
): Promise<Misfit[]> {
  const { update, clobber, reporter, schema, sourceSchema = schema } = options
  const target: BuildOptions = { reporter, schema, onCustomData: clobber ? 'warn' : 'refuse' }
  if (!update && isDatabase(source)) {
    await copyDatabase({ spec: source, schema: sourceSchema }, database, target)
    return []
  }
  const taxonomy = await loadTaxonomy(source, { ...options, schema: sourceSchema })
  const md5 = source === '-' || isUrlOrConfig(source) ? undefined : await md5OfRelease(source)
  const release = { taxonomy, md5, from: withoutPasswords(source) }
  if (update) return upgradeDatabase(database, release, target)
  await buildDatabase(database, release, target)
  return []
}
