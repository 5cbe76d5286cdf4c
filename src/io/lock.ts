import * as fs from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { aboutFile, attempt, messageOf, RefpkgError, systemCode } from './errors.js'
import { silent, type Reporting } from './reporter.js'

const { O_CREAT, O_NOFOLLOW, O_RDWR } = fs.constants
const POLL_MS = 15
const PATIENCE_MS = 5000

/**
 * Runs `work` under an exclusive lock on the file `path`, which exists only while it is held.
 * The lock is the kernel's (fcntl): it dies with its process, and NFS passes it to the server.
 * `subject` is what the lock protects, for messages.
 */
export async function withLock<T>(
  path: string,
  { subject, reporter = silent }: Reporting & { subject: string },
  work: () => T | Promise<T>,
): Promise<T> {
  const slow = setTimeout(() => reporter.note('waiting for another writer', { file: subject }), PATIENCE_MS)
  const descriptor = await aboutFile(subject, () => acquire(path, subject, true)).finally(() =>
    clearTimeout(slow),
  )
  return holding(descriptor!, path, work)
}

/** Runs `work` under the lock, unless someone holds it. */
export async function ifUnlocked(path: string, work: () => void | Promise<void>): Promise<void> {
  const descriptor = await aboutFile(path, () => acquire(path, path, false))
  if (descriptor !== undefined) await holding(descriptor, path, work)
}

async function holding<T>(descriptor: number, path: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work()
  } finally {
    // A lock file that stays behind holds no lock, and the next writer takes it over.
    attempt(() => fs.unlinkSync(path))
    fs.closeSync(descriptor)
  }
}

async function acquire(path: string, subject: string, wait: boolean): Promise<number | undefined> {
  const { default: extensions } = await import('fs-native-extensions')
  for (;;) {
    const descriptor = await openShared(path)
    let locked: boolean
    try {
      while (!(locked = extensions.tryLock(descriptor)) && wait) await sleep(POLL_MS * (1 + Math.random()))
    } catch (error) {
      fs.closeSync(descriptor)
      throw new RefpkgError('lock-unavailable', `the file system refuses locks (${messageOf(error)})`, {
        file: subject,
        hint: 'Enable locks on this mount (NFS: without nolock; Lustre: with flock), or work on another disk.',
      })
    }
    // The last holder unlinks the file, and a lock on an unlinked file excludes no one.
    if (locked && isStillAt(descriptor, path)) return descriptor
    fs.closeSync(descriptor)
    if (!wait) return undefined
  }
}

/** Whoever may write to the folder must be able to lock, whatever the umask of the file's creator. */
async function openShared(path: string): Promise<number> {
  for (let tries = 0; ; tries++) {
    try {
      const descriptor = fs.openSync(path, O_RDWR | O_CREAT | O_NOFOLLOW)
      const { nlink, size } = fs.fstatSync(descriptor)
      if (nlink === 1 && size === 0) attempt(() => fs.fchmodSync(descriptor, 0o666))
      return descriptor
    } catch (error) {
      // Another user may be between creating the file and opening it up.
      if (systemCode(error) !== 'EACCES' || tries === 3) throw error
      await sleep(POLL_MS)
    }
  }
}

function isStillAt(descriptor: number, path: string): boolean {
  let named: number | undefined
  try {
    // Opening makes an NFS client ask the server, where stat may answer from its cache.
    named = fs.openSync(path, 'r')
    return fs.fstatSync(named, { bigint: true }).ino === fs.fstatSync(descriptor, { bigint: true }).ino
  } catch (error) {
    if (['ENOENT', 'ESTALE', 'EACCES'].includes(systemCode(error) ?? '')) return false
    throw error
  } finally {
    if (named !== undefined) fs.closeSync(named)
  }
}
