import fs from 'fs-extra'
import { join } from 'node:path'
import { attempt } from '../io/errors.js'
import type { Draft } from './draft.js'
import { stripped } from './history.js'
import { MANIFEST } from './manifest.js'
import { isWithin } from './storage.js'

/** Drops the history, and every file that the current state does not use. Returns their names. */
export function strip(draft: Draft): string[] {
  const removed = unusedFiles(draft.folder, [MANIFEST, ...draft.files.values()])
  draft.removed = removed
  draft.manifest = stripped(draft.manifest, removed.length)
  return removed
}

/**
 * These come from listing the folder and never from a manifest, so none can lie outside it.
 * Its folders are left alone, with links to them, and so is whatever a used name reaches through links.
 */
export function unusedFiles(folder: string, used: readonly string[]): string[] {
  const realPath = (name: string): string | undefined =>
    name.includes('\0') ? undefined : attempt(() => fs.realpathSync.native(join(folder, name)))
  const root = fs.realpathSync.native(folder)
  const needed = new Set(used.map(realPath))
  const isNeeded = (name: string): boolean => {
    const real = realPath(name)
    if (real === undefined || !isWithin(root, real)) return false
    return needed.has(real) || fs.statSync(real).isDirectory()
  }
  return fs
    .readdirSync(folder, { withFileTypes: true })
    .filter((entry) => !entry.isDirectory() && !isWorkingFile(entry.name) && !isNeeded(entry.name))
    .map(({ name }) => name)
    .sort()
}

/** The lock, and what a transaction has yet to commit. */
export function isWorkingFile(name: string): boolean {
  return /^\.refpkg-(lock$|pending-)/.test(name)
}
