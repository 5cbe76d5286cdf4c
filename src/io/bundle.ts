import { mkdirSync, readdirSync, statSync, utimesSync } from 'node:fs'
import { join } from 'node:path'
import { aboutFile, RefpkgError } from './errors.js'
import { writeNewFile, writeOutput } from './output.js'
import { replaceAtomically, syncPath } from './replace.js'
import { collectBytes, type Sink } from './sink.js'
import { listed } from './wording.js'

/** Files that belong together, by name. */
export type Bundle = Record<string, (sink: Sink) => void>

/** Writes a zip, a tar or a folder, as the suffix of `path` asks: all of it or none. `-` is a tar. */
export async function writeBundle(path: string, bundle: Bundle, mtime = new Date()): Promise<void> {
  const pack = /\.zip$/i.test(path) ? zipOf : /^-$|\.(tar(\.gz|\.bz2)?|tgz)$/.test(path) ? tarOf : undefined
  if (!pack) return writeFolder(path, bundle, mtime)
  await writeOutput(path, async (sink) => {
    for await (const chunk of await pack(bundle, mtime)) sink.writeBytes(chunk)
  })
}

async function zipOf(bundle: Bundle, mtime: Date): Promise<AsyncIterable<Buffer>> {
  const zip = new (await import('yazl')).default.ZipFile()
  for (const [name, write] of Object.entries(bundle)) zip.addBuffer(collectBytes(write), name, { mtime })
  zip.end()
  return zip.outputStream as AsyncIterable<Buffer>
}

async function tarOf(bundle: Bundle, mtime: Date): Promise<AsyncIterable<Buffer>> {
  const tar = (await import('tar-stream')).default.pack()
  for (const [name, write] of Object.entries(bundle)) tar.entry({ name, mtime }, collectBytes(write))
  tar.finalize()
  return tar as AsyncIterable<Buffer>
}

async function writeFolder(path: string, bundle: Bundle, mtime: Date): Promise<void> {
  await aboutFile(path, () => refuseUnrelated(path, bundle))
  await replaceAtomically(path, async (folder) => {
    mkdirSync(folder)
    for (const [name, write] of Object.entries(bundle)) {
      await writeNewFile(join(folder, name), write, join(path, name))
      utimesSync(join(folder, name), mtime, mtime)
    }
    syncPath(folder)
  })
}

/** A folder is replaced only if nothing would be lost but an earlier copy of the same files. */
function refuseUnrelated(path: string, bundle: Bundle): void {
  const existing = statSync(path, { throwIfNoEntry: false })
  if (!existing) return
  const others = existing.isDirectory()
    ? readdirSync(path, { withFileTypes: true })
        .filter((entry) => entry.isDirectory() || !Object.hasOwn(bundle, entry.name))
        .map(({ name }) => name)
    : undefined
  if (others?.length === 0) return
  const reason = others ? `holds other files: ${listed(others, 3)}` : 'is a file, where a folder would go'
  throw new RefpkgError('output-exists', reason, {
    file: path,
    hint: 'Name a new folder, a .zip or a .tar.gz.',
  })
}
