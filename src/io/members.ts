import { appendFileSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { Readable } from 'node:stream'
import { decompress, SIGNATURE_BYTES, signatureOf } from './compression.js'
import { aboutFile, messageOf, RefpkgError } from './errors.js'
import { peek, rawChunks, type Chunks, type Input } from './input.js'

const TAR_MAGIC_AT = 257

export interface Member {
  /** The base name. */
  name: string
  modified: Date
  /** Can be read only until the next member is asked for. */
  input: Input
}

/** Whether a path holds several files, and how. It reads the start of the file, so not for pipes. */
export async function containerKind(path: string): Promise<'folder' | 'zip' | 'tar' | undefined> {
  const stats = await aboutFile(path, () => statSync(path))
  if (!stats.isFile()) return stats.isDirectory() ? 'folder' : undefined
  const { head, chunks } = await peek((await decompress(rawChunks(path), path)).chunks, 512)
  await chunks.next()
  await chunks.return(undefined)
  return archiveKind(head)
}

/** The archive that these decompressed bytes begin. */
export function archiveKind(head: Buffer): 'zip' | 'tar' | undefined {
  if (signatureOf(head.subarray(0, SIGNATURE_BYTES)) === 'zip') return 'zip'
  return head.toString('latin1', TAR_MAGIC_AT, TAR_MAGIC_AT + 5) === 'ustar' ? 'tar' : undefined
}

/** The files of a folder, a zip or a (compressed) tar, in no promised order. */
export async function* members(path: string): AsyncGenerator<Member> {
  const kind = await containerKind(path)
  if (!kind) throw new RefpkgError('damaged-archive', 'is not a folder, a zip or a tar.gz', { file: path })
  yield* { folder: folderMembers, zip: zipMembers, tar: tarMembers }[kind](path)
}

/** Gives an archive that comes down a pipe a path, since a zip is read from its end. */
export async function withSpooled<T>(
  chunks: Chunks,
  name: string,
  use: (path: string) => Promise<T>,
): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'refpkg-'))
  const path = join(folder, basename(name))
  try {
    await aboutFile(path, async () => {
      for await (const chunk of chunks) appendFileSync(path, chunk)
    })
    return await use(path)
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

function* folderMembers(folder: string): Generator<Member> {
  for (const name of readdirSync(folder).sort()) {
    const stats = statSync(join(folder, name), { throwIfNoEntry: false })
    if (stats?.isFile()) yield { name, modified: stats.mtime, input: join(folder, name) }
  }
}

async function* zipMembers(file: string): AsyncGenerator<Member> {
  const zip = await (await import('./zip.js')).openZip(file)
  try {
    for (const { path, kind, modified, input } of zip.entries) {
      if (kind === 'file') yield { name: basename(path), modified, input }
    }
  } finally {
    zip.close()
  }
}

async function* tarMembers(file: string): AsyncGenerator<Member> {
  const entries = (await import('tar-stream')).default.extract()
  const feed = Readable.from((await decompress(rawChunks(file), file)).chunks, { highWaterMark: 1 })
  feed.on('error', (error) => entries.destroy(error)).pipe(entries)
  const damaged = (error: unknown): RefpkgError =>
    error instanceof RefpkgError
      ? error
      : new RefpkgError('damaged-archive', `cannot be read as a tar: ${messageOf(error)}`, { file })
  try {
    for await (const entry of entries) {
      const { name, type, mtime = new Date(0) } = entry.header
      async function* chunks(): AsyncGenerator<Buffer> {
        try {
          yield* entry as AsyncIterable<Buffer>
        } catch (error) {
          throw damaged(error)
        }
      }
      if (type === 'file')
        yield { name: basename(name), modified: mtime, input: { name: `${file}!${name}`, chunks } }
      entry.resume()
    }
  } catch (error) {
    throw damaged(error)
  } finally {
    feed.destroy()
  }
}
