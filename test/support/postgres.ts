import { execFileSync } from 'node:child_process'
import * as fs from 'node:fs'
import { createServer, type AddressInfo } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

const DEBIAN_HOME = '/usr/lib/postgresql'

export async function freePort() {
  const server = createServer()
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve))
  const { port } = server.address() as AddressInfo
  await new Promise((resolve) => server.close(resolve))
  return port
}

/** Starts a PostgreSQL server of its own on loopback, which asks for a password and sorts text as English. */
export async function startPostgres() {
  const version =
    fs.existsSync(DEBIAN_HOME) && fs.readdirSync(DEBIAN_HOME).sort((a, b) => Number(b) - Number(a))[0]
  const folder = fs.mkdtempSync(join(tmpdir(), 'refpkg-postgres-'))
  const [user, password, port] = ['curator', 's3cr@t/word', await freePort()]
  // The server refuses to run as root.
  const idOf = (flag) => Number(execFileSync('id', [flag, 'postgres']))
  const owner = process.getuid!() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : undefined
  if (owner) fs.chownSync(folder, owner.uid, owner.gid)
  const run = (program, ...argv) =>
    execFileSync(version ? join(DEBIAN_HOME, version, 'bin', program) : program, argv, {
      ...owner,
      cwd: folder,
      stdio: 'pipe',
    })

  fs.writeFileSync(join(folder, 'password'), password, { mode: 0o644 })
  const locale = ['--encoding=UTF8', '--locale=C', '--locale-provider=icu', '--icu-locale=en']
  run('initdb', '-D', 'data', '-U', user, '--pwfile=password', '--auth=scram-sha-256', '--no-sync', ...locale)
  run('pg_ctl', '-D', 'data', '-l', 'log', '-w', '-o', `-h 127.0.0.1 -p ${port} -k '' -F`, 'start')
  return {
    user,
    password,
    port,
    url: `postgresql://${user}:${encodeURIComponent(password)}@127.0.0.1:${port}/postgres`,
    stop() {
      run('pg_ctl', '-D', 'data', '-m', 'immediate', 'stop')
      fs.rmSync(folder, { recursive: true })
    },
  }
}
