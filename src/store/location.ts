import { RefpkgError } from '../io/errors.js'
import type { Reporting } from '../io/reporter.js'
import { readText } from '../io/text.js'

export interface DatabaseOptions extends Reporting {
  /** The PostgreSQL schema. SQLite has none, and ignores it. */
  schema?: string
}

export type Location = { kind: 'sqlite'; path: string } | { kind: 'postgres'; url: string; schema?: string }

const SCHEME = /^([a-z][a-z0-9]*)(\+\w+)?:\/\//i
const CONFIG_FILE = /\.(conf|cfg)$/

export function isUrlOrConfig(spec: string): boolean {
  return SCHEME.test(spec) || CONFIG_FILE.test(spec)
}

/** Reads a path, an SQLAlchemy URL, or a .conf file that holds one. */
export async function locate(spec: string, { schema }: DatabaseOptions = {}): Promise<Location> {
  const url = CONFIG_FILE.test(spec) && !SCHEME.test(spec) ? await urlInConfig(spec) : spec
  const [prefix, scheme] = SCHEME.exec(url) ?? []
  if (prefix === undefined) return { kind: 'sqlite', path: url }
  const rest = url.slice(prefix.length)
  if (/^postgres(ql)?$/i.test(scheme!)) return { kind: 'postgres', url: `postgresql://${rest}`, schema }
  if (/^sqlite$/i.test(scheme!) && /^\/./.test(rest)) return { kind: 'sqlite', path: rest.slice(1) }
  throw new RefpkgError('bad-url', `cannot use this ${scheme} URL as a database`, {
    hint: 'Give a path, sqlite:///relative/path, sqlite:////absolute/path or postgresql://host/database.',
  })
}

async function urlInConfig(file: string): Promise<string> {
  let section = ''
  for (const line of (await readText(file)).split('\n')) {
    section = /^\s*\[(.*)\]/.exec(line)?.[1] ?? section
    const url = /^\s*url\s*[=:](.+)/i.exec(line)?.[1]
    // Python's configparser needs a percent sign doubled.
    if (url && section === 'sqlalchemy') return url.trim().replaceAll('%%', '%')
  }
  throw new RefpkgError('bad-url', 'has no `url = ...` line under [sqlalchemy]', { file })
}
