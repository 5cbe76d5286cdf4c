import { closeSync, openSync, readSync, statSync } from 'node:fs'

const MAGIC = 'SQLite format 3\0'
const WRITE_VERSION_AT = 18
const WRITE_AHEAD_LOG = 2
const CHANGE_COUNTER_AT = 24

export interface FileHeader {
  isSqlite: boolean
  /** SQLite moves it at every commit, by any program. A write-ahead log has none. */
  changeCounter?: number
  release(): void
}

// Closing any descriptor of a file drops all of the process's POSIX locks on it, SQLite's too.
// So each file has one descriptor, which stays open until its last connection has closed.
const held = new Map<string, { descriptor: number; users: number }>()

export function holdHeader(path: string): FileHeader {
  const { dev, ino } = statSync(path, { bigint: true })
  const identity = `${dev}:${ino}`
  const file = held.get(identity) ?? { descriptor: openSync(path, 'r'), users: 0 }
  held.set(identity, file)
  file.users++
  const release = (): void => {
    if (--file.users === 0 && held.delete(identity)) closeSync(file.descriptor)
  }
  const bytes = Buffer.alloc(CHANGE_COUNTER_AT + 4)
  try {
    readSync(file.descriptor, bytes, 0, bytes.length, 0)
  } catch (error) {
    release()
    throw error
  }
  return {
    isSqlite: bytes.toString('latin1').startsWith(MAGIC),
    changeCounter:
      bytes[WRITE_VERSION_AT] === WRITE_AHEAD_LOG ? undefined : bytes.readUInt32BE(CHANGE_COUNTER_AT),
    release,
  }
}

export function isSqliteFile(path: string): boolean {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false
  const header = holdHeader(path)
  header.release()
  return header.isSqlite
}
