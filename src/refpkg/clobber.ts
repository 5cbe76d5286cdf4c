// Replaces a package in place, by the same commit as any other change. Swapping two folders takes
// two renames, and between them there would be no package at all.
import fs from 'fs-extra'
import { join } from 'node:path'
import { attempt, fileError, RefpkgError } from '../io/errors.js'
import { LIMITS } from '../io/limits.js'
import { syncPath } from '../io/replace.js'
import type { Reporter } from '../io/reporter.js'
import { readText } from '../io/text.js'
import { listed } from '../io/wording.js'
import { Draft } from './draft.js'
import { freeName } from './file-names.js'
import { withNames } from './history.js'
import { EMPTY_MANIFEST, MANIFEST, parseManifest } from './manifest.js'
import { folderStorage } from './storage.js'
import { isWorkingFile, unusedFiles } from './strip.js'
import { applyEdit, exclusively } from './transaction.js'

export async function clobber(
  path: string,
  reporter: Reporter,
  fill: (draft: Draft) => Promise<void>,
): Promise<void> {
  if (!fs.statSync(path).isDirectory()) throw notOursToDelete(path, 'is not a folder')
  await exclusively(path, reporter, async () => {
    await refuseOtherFolder(path)
    const draft = new Draft(folderStorage(path), EMPTY_MANIFEST, reporter)
    draft.removed = unusedFiles(path, []).filter((name) => name !== MANIFEST)
    await applyEdit(draft, fill)
    try {
      await reclaimNames(draft)
    } catch (error) {
      const fault = fileError(error, path)
      if (!(fault instanceof RefpkgError)) throw fault
      reporter.warn(`the package is whole, but some files keep numbered names (${fault.reason})`, {
        file: path,
      })
    }
    const folders = fs.readdirSync(path, { withFileTypes: true }).filter((entry) => entry.isDirectory())
    const names = listed(folders.map(({ name }) => name))
    if (names) reporter.note(`kept the folders within it: ${names}`, { file: path })
  })
}

async function refuseOtherFolder(path: string): Promise<void> {
  if (fs.readdirSync(path).every(isWorkingFile)) return
  const input = folderStorage(path).find(MANIFEST)
  if (!input) throw notOursToDelete(path, `has no ${MANIFEST}`)
  const text = await readText(input, { limit: LIMITS.manifestBytes })
  // A manifest that is empty or cut short is still a manifest: a killed taxit leaves such.
  if (text.trim() === '' || /"(md5|rollback|format_version)"\s*:|^\s*\{\s*"files"\s*:\s*\{/.test(text)) return
  try {
    parseManifest(text, input.name)
  } catch {
    throw notOursToDelete(path, `has a ${MANIFEST} of some other kind`)
  }
}

function notOursToDelete(path: string, why: string): RefpkgError {
  return new RefpkgError(
    'not-a-package',
    `${why}, and --clobber replaces only a package or an empty folder`,
    {
      file: path,
      hint: 'Choose another name, or remove it yourself.',
    },
  )
}

/**
 * New files whose names the old package held had to take numbered ones. Now that the old files are
 * gone, a second commit gives them the names that they would have had in an empty folder.
 */
async function reclaimNames({ path, manifest, reporter, staged }: Draft): Promise<void> {
  const present = fs.readdirSync(path)
  const taken = present.filter((name) => !staged.has(name))
  const moves = new Map<string, string>()
  for (const [name, { preferredName }] of staged) {
    if (!present.includes(name)) continue
    const proper = freeName(preferredName, taken)
    taken.push(proper)
    if (proper !== name) moves.set(name, proper)
  }
  // One file may want the name that another has yet to leave, so they move in rounds.
  for (let draft = new Draft(folderStorage(path), manifest, reporter); ;) {
    const ready = new Map([...moves].filter(([, proper]) => !fs.pathExistsSync(join(path, proper))))
    if (ready.size === 0) return
    await applyEdit(draft, () => rename(draft, ready))
    for (const name of ready.keys()) moves.delete(name)
    draft = new Draft(folderStorage(path), draft.manifest, reporter)
  }
}

function rename(draft: Draft, moves: ReadonlyMap<string, string>): void {
  for (const [name, proper] of moves) {
    const [from, path] = [join(draft.folder, name), draft.freshPath()]
    // Not every file system has hard links.
    attempt(() => fs.linkSync(from, path))
    if (!fs.pathExistsSync(path)) fs.copySync(from, path)
    syncPath(path)
    draft.staged.set(proper, { path, md5: '', preferredName: proper, origin: from })
  }
  draft.manifest = withNames(draft.manifest, moves)
  draft.removed = [...moves.keys()]
}
