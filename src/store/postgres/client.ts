import { existsSync } from 'node:fs'
import { userInfo } from 'node:os'
import pg from 'pg'
import { parse } from 'pg-connection-string'
import { attempt, messageOf, RefpkgError } from '../../io/errors.js'

const CONNECT_SECONDS = 5
const SOCKET_FOLDERS = ['/var/run/postgresql', '/tmp']

/** Connects as libpq would, which is what taxit used: the URL first, then the PG* variables. */
export async function connect(url: string, name: string): Promise<pg.Client> {
  const client = new pg.Client(settingsOf(url))
  // A lost connection also fails the next query, which is where it is reported.
  client.on('error', () => {})
  try {
    await client.connect()
    return client
  } catch (error) {
    void client.end()
    const cause = error instanceof AggregateError ? (error.errors[0] as unknown) : error
    const refused = error instanceof pg.DatabaseError || /password/i.test(messageOf(cause))
    const reason = /must be a (non-empty )?string/.test(messageOf(cause))
      ? 'a password is needed'
      : messageOf(cause)
    throw new RefpkgError(
      refused ? 'database-refused' : 'database-unreachable',
      `cannot connect to ${client.host}:${client.port}: ${reason}`,
      {
        file: name,
        hint: 'Check the URL, and the variables PGHOST, PGPORT, PGDATABASE, PGUSER and PGPASSWORD.',
      },
    )
  }
}

/** The URL without its password or parameters. */
export function displayName(url: string, schema?: string): string {
  const [, user, rest = ''] =
    /^postgresql:\/\/(?:([^:@]*).*@)?(.*)$/s.exec(url.replace(/[?&]password=.*/s, '')) ?? []
  return `postgresql://${user ? `${user}@` : ''}${rest.split('?')[0]}${schema ? ` (schema ${schema})` : ''}`
}

export function explained(error: unknown, name: string): unknown {
  if (error instanceof RefpkgError) return error
  const state = error instanceof pg.DatabaseError ? error : undefined
  const code = { '42501': 'permission-denied', '25006': 'permission-denied', '53100': 'disk-full' }[
    state?.code ?? ''
  ]
  const reason = [messageOf(error), state?.detail].filter(Boolean).join(': ')
  return new RefpkgError(code ?? 'database-error', reason, { file: name, cause: error })
}

function settingsOf(url: string): pg.ClientConfig {
  const { env } = process
  const sslMode =
    env.PGSSLMODE && !/[?&]sslmode=/.test(url)
      ? `${url.includes('?') ? '&' : '?'}sslmode=${env.PGSSLMODE}`
      : ''
  let given: ReturnType<typeof parse>
  try {
    given = parse(url + sslMode, { useLibpqCompat: true })
  } catch (error) {
    const reason =
      error instanceof TypeError || error instanceof URIError ? 'the URL is malformed' : messageOf(error)
    const hint =
      'The form is postgresql://user:password@host:port/database. Percent-encode special characters.'
    throw new RefpkgError('bad-url', `cannot use the PostgreSQL URL: ${reason}`, { hint })
  }
  const port = Number(given.port || env.PGPORT || 5432)
  return {
    ...(given as pg.ClientConfig),
    port,
    host:
      given.host || env.PGHOST || SOCKET_FOLDERS.find((folder) => existsSync(`${folder}/.s.PGSQL.${port}`)),
    user: given.user || env.PGUSER || attempt(() => userInfo().username),
    fallback_application_name: 'refpkg',
    connectionTimeoutMillis: 1000 * Number(given.connect_timeout ?? env.PGCONNECT_TIMEOUT ?? CONNECT_SECONDS),
  }
}
