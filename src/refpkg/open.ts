import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { RefpkgError } from '../io/errors.js'
import type { TextOptions } from '../io/text.js'
import { MANIFEST, readManifest, type Manifest } from './manifest.js'
import { notAPackage, openStorage, type Storage } from './storage.js'

export const LOCK = '.refpkg-lock'

export interface Opened {
  storage: Storage
  manifest: Manifest
}

/** Readers take no lock: a change becomes visible by one rename, after its files are in place. */
export async function openPackage(path: string, options?: TextOptions): Promise<Opened> {
  const storage = await openStorage(path)
  const manifest = await manifestOf(storage, options)
  // A writer makes this file first and removes it last, so it is there if one was killed.
  if (existsSync(join(path, LOCK))) await (await import('./transaction.js')).tidyIfIdle(path)
  return { storage, manifest }
}

export async function manifestOf(storage: Storage, options?: TextOptions): Promise<Manifest> {
  const input = storage.find(MANIFEST)
  if (!input) throw notAPackage(storage.path, `has no ${MANIFEST}`)
  return readManifest(input, options)
}

/** Refuses a package in which some key leads outside, whichever key is wanted. */
export function refuseUnsafe({ storage, manifest }: Opened): void {
  for (const [key, name] of manifest.current.files) {
    try {
      storage.find(name)
    } catch (error) {
      if (!(error instanceof RefpkgError)) throw error
      if (error.code === 'unsafe-path') throw new RefpkgError(error.code, `${key}: ${error.reason}`, error)
    }
  }
}
