import fs from 'fs-extra'
import { join } from 'node:path'
import { aboutFile, attempt, messageOf, RefpkgError } from '../io/errors.js'
import { ifUnlocked, withLock } from '../io/lock.js'
import type { Reporter } from '../io/reporter.js'
import { commit, settle } from './commit.js'
import { Draft } from './draft.js'
import { longHistoryAdvice } from './history.js'
import { MANIFEST } from './manifest.js'
import { LOCK, manifestOf, refuseUnsafe, type Opened } from './open.js'
import { folderStorage, type Storage } from './storage.js'

/** Lets `edit` change the latest state of a package, under its lock, wholly or not at all. */
export async function transaction<T>(
  { path, zip }: Storage,
  reporter: Reporter,
  edit: (draft: Draft) => T | Promise<T>,
): Promise<Opened & { result: T }> {
  if (zip) {
    const hint = 'Unzip it, change the folder, and zip it again with `refpkg pack`.'
    throw new RefpkgError('read-only-package', 'a zipped package cannot be changed', { file: path, hint })
  }
  return exclusively(path, reporter, async () => {
    const storage = folderStorage(path)
    const draft = new Draft(storage, await manifestOf(storage), reporter)
    const result = await applyEdit(draft, edit)
    return { result, storage: folderStorage(path), manifest: draft.manifest }
  })
}

/** Runs `work` as the only writer of a folder, once what a killed writer left has been cleared. */
export function exclusively<T>(folder: string, reporter: Reporter, work: () => Promise<T>): Promise<T> {
  return withLock(join(folder, LOCK), { subject: folder, reporter }, () =>
    aboutFile(folder, () => {
      // A rename would get round the protection of a read-only manifest.
      const manifest = join(folder, MANIFEST)
      if (fs.pathExistsSync(manifest)) fs.accessSync(manifest, fs.constants.W_OK)
      settle(folder)
      return work()
    }),
  )
}

/** Commits what `edit` makes of a draft. The caller is the only writer of `draft.folder`. */
export async function applyEdit<T>(draft: Draft, edit: (draft: Draft) => T | Promise<T>): Promise<T> {
  const { folder, manifest: before, reporter } = draft
  // An earlier edit under this lock may have failed to tidy, and its journal must not be taken for ours.
  settle(folder)
  try {
    const result = await edit(draft)
    if (draft.manifest === before) return result
    refuseUnsafe(draft)
    await commit(folder, draft.change(), draft.storage.nameOf(MANIFEST))
    const advice = longHistoryAdvice(draft.path, draft.manifest)
    if (advice) reporter.warn(`${advice.message}: ${advice.hint}`, { file: draft.path })
    return result
  } finally {
    try {
      settle(folder)
    } catch (error) {
      reporter.warn(`some files are left for the next change to remove (${messageOf(error)})`, {
        file: draft.path,
      })
    }
  }
}

/** Clears what a killed writer left, unless a live one is at work or we may not write. */
export async function tidyIfIdle(folder: string): Promise<void> {
  try {
    await ifUnlocked(join(folder, LOCK), () => attempt(() => settle(folder)))
  } catch (error) {
    if (!(error instanceof RefpkgError)) throw error
  }
}
