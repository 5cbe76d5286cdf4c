import { dirname } from 'node:path'
import { md5Of } from '../io/checksum.js'
import { containerKind } from '../io/members.js'
import { withoutPasswords } from '../io/redact.js'
import { readNcbi } from '../taxonomy/formats/ncbi.js'
import { appendRelease, buildDatabase, stateOf, type Release } from './build.js'
import { locate, type DatabaseOptions } from './location.js'
import { schemaStatements } from './schema.js'

export const NCBI_DUMP_URL = 'https://ftp.ncbi.nlm.nih.gov/pub/taxonomy/taxdmp.zip'

export interface NewDatabaseOptions extends DatabaseOptions {
  /** A dump that is already here: a zip, a tar.gz or a folder. Without it, `url` is downloaded. */
  dump?: string
  url?: string
  /** By default the database's own folder. */
  downloadFolder?: string
  /** Keeps what an existing database holds, and adds what it lacks. */
  keepExisting?: boolean
  /** Makes the tables, and loads nothing. */
  empty?: boolean
}

/** Builds a database from NCBI's dump. */
export async function newDatabase(spec: string, options: NewDatabaseOptions = {}): Promise<void> {
  // Asked first, so that a wrong URL or file is refused before a long download.
  const state = await stateOf(spec, options)
  const keeps = options.keepExisting && state !== 'absent'
  if (options.empty && keeps) return
  const release = options.empty ? undefined : await fetchRelease(spec, options)
  if (release && keeps && state === 'filled') return appendRelease(spec, release, options)
  return buildDatabase(spec, release, { ...options, onCustomData: 'warn' })
}

/** The SQL that makes the tables of this kind of database. */
export async function schemaSql(spec: string): Promise<string> {
  const { before, after } = schemaStatements((await locate(spec)).kind)
  return [...before, ...after].map((statement) => `${statement};\n`).join('')
}

/** The md5 of a release that is one file. */
export async function md5OfRelease(path: string): Promise<string | undefined> {
  return ['zip', 'tar'].includes((await containerKind(path)) ?? '') ? md5Of(path) : undefined
}

async function fetchRelease(spec: string, options: NewDatabaseOptions): Promise<Release> {
  const { dump, url = NCBI_DUMP_URL } = options
  const location = await locate(spec)
  const folder = options.downloadFolder ?? (location.kind === 'sqlite' ? dirname(location.path) : '.')
  const path = dump ?? (await (await import('./download.js')).download(url, folder, options))
  return {
    taxonomy: await readNcbi(path, options),
    from: dump ?? withoutPasswords(url),
    md5: await md5OfRelease(path),
  }
}
