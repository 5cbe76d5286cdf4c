import * as fs from 'node:fs'
import { dirname, join } from 'node:path'
import { aboutFile, RefpkgError } from './errors.js'
import { writeNewFile, writeOutput } from './output.js'
import { clearAbandoned, linkTarget, replaceAtomically, syncPath, temporaryIn } from './replace.js'
import { collectBytes, type Sink } from './sink.js'
import { listed } from './wording.js'

/** Files that belong together, by name. */
export type Bundle = Record<string, (sink: Sink) => void>

/** Writes a zip, a tar or a folder, as the suffix of `path` asks: all of it or none. */
export async function writeBundle(path: string, bundle: Bundle, mtime = new Date()): Promise<void> {
  const pack = /\.zip$/i.test(path) ? zipOf : /\.(tar(\.gz|\.bz2)?|tgz)$/.test(path) ? tarOf : undefined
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
  const fill = async (folder: string): Promise<void> => {
    fs.mkdirSync(folder)
    for (const [name, write] of Object.entries(bundle)) {
      await writeNewFile(join(folder, name), write, join(path, name))
      fs.utimesSync(join(folder, name), mtime, mtime)
    }
    syncPath(folder)
  }
  await aboutFile(path, async () => {
    if (!holdsEarlierCopy(path, bundle)) return replaceAtomically(path, fill)
    const target = linkTarget(path)
    fs.accessSync(target, fs.constants.W_OK)
    clearAbandoned(dirname(target))
    const temporary = temporaryIn(dirname(target))
    try {
      await fill(temporary)
      fs.chmodSync(temporary, fs.statSync(target).mode)
      await exchange(temporary, target)
      syncPath(dirname(target))
    } finally {
      fs.rmSync(temporary, { recursive: true, force: true })
    }
  })
}

/** A rename cannot replace a folder that has files. Most file systems can swap two in one step. */
async function exchange(fresh: string, target: string): Promise<void> {
  try {
    const { default: native } = await import('fs-native-extensions')
    return native.swapSync(fresh, target)
  } catch {
    const aside = temporaryIn(dirname(target))
    fs.renameSync(target, aside)
    fs.renameSync(fresh, target)
    fs.renameSync(aside, fresh)
  }
}

/** Refuses a path where anything would be lost but an earlier copy of the same files. */
function holdsEarlierCopy(path: string, bundle: Bundle): boolean {
  const existing = fs.statSync(path, { throwIfNoEntry: false })
  if (!existing) return false
  const entries = existing.isDirectory() ? fs.readdirSync(path, { withFileTypes: true }) : undefined
  const others = entries?.filter((entry) => entry.isDirectory() || !Object.hasOwn(bundle, entry.name))
  if (entries && others?.length === 0) return entries.length > 0
  const reason = others
    ? `holds other files: ${listed(
        others.map(({ name }) => name),
        3,
      )}`
    : 'is a file, where a folder would go'
  throw new RefpkgError('output-exists', reason, {
    file: path,
    hint: 'Name a new folder, a .zip or a .tar.gz.',
  })
}
