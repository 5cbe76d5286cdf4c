import { closeSync, lstatSync, openSync, readSync, realpathSync, statSync } from 'node:fs'
import { isAbsolute, join, sep } from 'node:path'
import { SIGNATURE_BYTES, signatureOf } from '../io/compression.js'
import { aboutFile, attempt, fileError, RefpkgError, systemCode } from '../io/errors.js'
import { rawChunks, type NamedBytes } from '../io/input.js'
import { quoted } from '../io/wording.js'
import { MANIFEST } from './manifest.js'

/** Where a package's files are kept: a folder or a zip. */
export interface Storage {
  readonly path: string
  /** Set for a zip: the path of every entry, and the folder that holds the manifest. */
  readonly zip?: { entries: readonly string[]; folder: string }
  /** What to call a file in a message. */
  nameOf(name: string): string
  /** A file's bytes, or undefined if it is absent. A name that leads outside is refused. */
  find(name: string): NamedBytes | undefined
  /** Whether a writer has committed since this was opened. */
  isOutdated(): boolean
}

/** Whether `path` is a folder or a zip with a CONTENTS.json. It does not read the manifest. */
export async function isPackage(path: string): Promise<boolean> {
  if (hasManifest(path)) return true
  return signatureAt(path) === 'zip' && (await import('./zip-storage.js')).holdsManifest(path)
}

export async function openStorage(path: string): Promise<Storage> {
  const stats = await aboutFile(path, () => statSync(path))
  if (stats.isDirectory()) {
    if (await aboutFile(path, () => lstatSync(join(path, MANIFEST), { throwIfNoEntry: false }))) {
      return folderStorage(path)
    }
    throw notAPackage(path, `has no ${MANIFEST}`)
  }
  const signature = signatureAt(path)
  if (signature === 'zip') return (await import('./zip-storage.js')).zipStorage(path)
  throw notAPackage(path, 'is neither a folder nor a zip', signature && 'If it is a tar archive, unpack it.')
}

export function folderStorage(path: string): Storage {
  const version = (): string | undefined => {
    const stats = attempt(() => lstatSync(join(path, MANIFEST), { bigint: true }))
    return stats && `${stats.ino} ${stats.ctimeNs} ${stats.size}`
  }
  const opened = version()
  return {
    path,
    nameOf: (name) => join(path, name),
    isOutdated: () => version() !== opened,
    find(name) {
      const real = fileWithin(path, name)
      return real === undefined ? undefined : { name: join(path, name), chunks: () => rawChunks(real) }
    },
  }
}

function hasManifest(folder: string): boolean {
  return attempt(() => lstatSync(join(folder, MANIFEST))) !== undefined
}

export function notAPackage(path: string, why: string, hint?: string): RefpkgError {
  return new RefpkgError('not-a-package', `is not a reference package: it ${why}`, { file: path, hint })
}

export function changedMeanwhile(path: string): RefpkgError {
  return new RefpkgError('package-changed', 'was changed while it was being read', {
    file: path,
    hint: 'Try again.',
  })
}

export function unsafePath(path: string, name: string, why = 'leads outside the package'): RefpkgError {
  return new RefpkgError('unsafe-path', `${quoted(name)} ${why}`, {
    file: path,
    hint: 'A package must hold its own files. If you trust this one, store a copy with `refpkg update`.',
  })
}

/** Refuses a name that leads outside on any system, whatever is there. */
export function refuseEscape(path: string, name: string): void {
  if (isAbsolute(name) || /^\\|^[a-z]:[\\/]|(^|[\\/])\.\.($|[\\/])|\0/i.test(name))
    throw unsafePath(path, name)
}

export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep)
}

function fileWithin(folder: string, name: string): string | undefined {
  refuseEscape(folder, name)
  try {
    const real = realpathSync.native(join(folder, name))
    if (!isWithin(realpathSync.native(folder), real)) {
      throw unsafePath(folder, name, 'is a link that leads outside the package')
    }
    // Reading a FIFO or a device might never end.
    if (!statSync(real).isFile()) throw unsafePath(folder, name, 'is not a regular file')
    return real
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG'].includes(systemCode(error) ?? '')) return undefined
    throw fileError(error, join(folder, name))
  }
}

function signatureAt(path: string): ReturnType<typeof signatureOf> {
  return attempt(() => {
    // The bytes of a pipe would be lost to whoever reads it next.
    if (!statSync(path).isFile()) return undefined
    const head = Buffer.alloc(SIGNATURE_BYTES)
    const descriptor = openSync(path, 'r')
    try {
      readSync(descriptor, head)
    } finally {
      closeSync(descriptor)
    }
    return signatureOf(head)
  })
}
