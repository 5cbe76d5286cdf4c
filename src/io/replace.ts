import { createHash, randomBytes } from 'node:crypto'
import * as fs from 'node:fs'
import { hostname } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { aboutFile, attempt, systemCode } from './errors.js'

const TEMPORARY = /^\.refpkg-(?<host>[0-9a-f]{8})-(?<pid>\d+)-[0-9a-f]{8}\.tmp/
const ABANDONED_AFTER_MS = 24 * 3600 * 1000

/**
 * Builds a file or folder beside `path` and renames it into place, so that `path` is at all times
 * the old thing or the new, whole. `build` creates the temporary path and syncs what it writes.
 */
export async function replaceAtomically<T>(
  path: string,
  build: (temporary: string) => T | Promise<T>,
): Promise<T> {
  return aboutFile(path, async () => {
    const target = linkTarget(path)
    const folder = dirname(target)
    const old = fs.statSync(target, { throwIfNoEntry: false })
    // A rename would get round the protection of a read-only file.
    if (old) fs.accessSync(target, fs.constants.W_OK)
    fs.accessSync(folder, fs.constants.W_OK)
    clearAbandoned(folder)
    const temporary = temporaryIn(folder)
    try {
      const result = await build(temporary)
      if (old) inheritPermissions(temporary, old)
      fs.renameSync(temporary, target)
      // The change is made, so from here on nothing may report it as failed.
      attempt(() => syncPath(folder))
      return result
    } finally {
      attempt(() => fs.rmSync(temporary, { recursive: true, force: true }))
    }
  })
}

/** A fresh hidden name that says which process owns it. */
export function temporaryIn(folder: string): string {
  return join(folder, `.refpkg-${hostTag()}-${process.pid}-${randomBytes(4).toString('hex')}.tmp`)
}

/** Removes what killed processes left in a folder. Another host's files get a day's grace. */
export function clearAbandoned(folder: string): void {
  for (const name of attempt(() => fs.readdirSync(folder)) ?? []) {
    const owner = TEMPORARY.exec(name)?.groups
    if (!owner) continue
    const path = join(folder, name)
    attempt(() => {
      const abandoned =
        owner.host === hostTag()
          ? !isRunning(Number(owner.pid))
          : Date.now() - fs.lstatSync(path).mtimeMs > ABANDONED_AFTER_MS
      if (abandoned) fs.rmSync(path, { recursive: true, force: true })
    })
  }
}

/** Puts a file's content, or a folder's names, on disk. */
export function syncPath(path: string): void {
  let descriptor: number | undefined
  try {
    descriptor = fs.openSync(path, 'r')
    fs.fsyncSync(descriptor)
  } catch (error) {
    // Some file systems cannot sync a folder, and a drop box cannot be opened.
    if (!['EINVAL', 'ENOTSUP', 'EPERM', 'EACCES', 'EISDIR'].includes(systemCode(error) ?? '')) throw error
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor)
  }
}

/** Follows symbolic links, even to a file that is not there yet, so that they are not replaced. */
export function linkTarget(path: string): string {
  if (fs.statSync(path, { throwIfNoEntry: false })) return fs.realpathSync.native(path)
  const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()
  return isLink ? linkTarget(resolve(fs.realpathSync.native(dirname(path)), fs.readlinkSync(path))) : path
}

export function inheritPermissions(path: string, old: fs.Stats): void {
  attempt(() => fs.chownSync(path, -1, old.gid))
  attempt(() => fs.chmodSync(path, old.mode & 0o7777))
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return systemCode(error) !== 'ESRCH'
  }
}

/** Containers can share a host name and a folder, and yet not see each other's processes. */
function hostTag(): string {
  const pidNamespace = attempt(() => fs.readlinkSync('/proc/self/ns/pid')) ?? ''
  return createHash('sha1').update(`${hostname()} ${pidNamespace}`).digest('hex').slice(0, 8)
}
