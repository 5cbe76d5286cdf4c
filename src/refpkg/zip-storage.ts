import { posix } from 'node:path'
import { openZip, type ZipEntry } from '../io/zip.js'
import { MANIFEST } from './manifest.js'
import { changedMeanwhile, notAPackage, refuseEscape, unsafePath, type Storage } from './storage.js'

export async function holdsManifest(path: string): Promise<boolean> {
  return manifestFolders(await listEntries(path)).length > 0
}

/** The archive is opened anew for each file, so that a package has nothing to close. */
export async function zipStorage(path: string): Promise<Storage> {
  const entries = await listEntries(path)
  const folders = manifestFolders(entries)
  if (folders.length !== 1) {
    throw notAPackage(path, folders.length === 0 ? `has no ${MANIFEST}` : `has more than one ${MANIFEST}`)
  }
  const byPath = new Map<string, ZipEntry>()
  for (const entry of entries) {
    const normal = posix.normalize(entry.path)
    if (entry.kind === 'link')
      throw unsafePath(path, entry.path, 'is a link, which a zipped package cannot hold')
    if (byPath.has(normal)) throw unsafePath(path, entry.path, 'is in the archive twice')
    byPath.set(normal, entry)
  }
  const folder = folders[0]!
  const nameOf = (name: string): string => `${path}!${posix.join(folder, name)}`
  return {
    path,
    zip: { entries: entries.map((entry) => entry.path), folder },
    nameOf,
    isOutdated: () => false,
    find(name) {
      refuseEscape(path, name)
      const entry = byPath.get(posix.join(folder, name))
      if (entry?.kind !== 'file') return undefined
      return { name: nameOf(name), chunks: () => content(path, entry.path) }
    },
  }
}

async function listEntries(path: string): Promise<ZipEntry[]> {
  const zip = await openZip(path)
  zip.close()
  return zip.entries
}

/** Only the shallowest count: a package may hold another among its files. */
function manifestFolders(entries: readonly ZipEntry[]): string[] {
  const manifests = entries
    .map(({ path }) => posix.normalize(path))
    .filter((path) => posix.basename(path) === MANIFEST)
  const depth = (path: string): number => path.split('/').length
  const least = manifests.reduce((least, path) => Math.min(least, depth(path)), Infinity)
  return manifests.filter((path) => depth(path) === least).map((path) => posix.dirname(path))
}

async function* content(path: string, entryPath: string): AsyncGenerator<Buffer> {
  const zip = await openZip(path)
  try {
    const entry = zip.entries.find((entry) => entry.path === entryPath)
    if (!entry) throw changedMeanwhile(path)
    yield* entry.input.chunks()
  } finally {
    zip.close()
  }
}
