// How a change reaches the disk. Whenever the process is killed, the manifest is the old one or the
// new, every file that it lists is whole, and the journal tells `settle` which others to remove.
import fs from 'fs-extra'
import { basename, join } from 'node:path'
import { attempt, RefpkgError } from '../io/errors.js'
import { refuseCrowded } from '../io/exact-json.js'
import { LIMITS, MIB } from '../io/limits.js'
import { writeNewFile } from '../io/output.js'
import { inheritPermissions, syncPath } from '../io/replace.js'
import { formatManifest, MANIFEST, type Manifest } from './manifest.js'
import { suggest } from './suggest.js'

const PENDING = '.refpkg-pending-'
const JOURNAL = `${PENDING}journal`
const NEXT_MANIFEST = `${PENDING}manifest`

export interface Change {
  manifest: Manifest
  /** For each new name, the synced file from `pendingPath` that is to take it. */
  added: ReadonlyMap<string, string>
  removed: readonly string[]
}

/** A name with a fingerprint, so that a file that someone puts there later is not taken for it. */
type Entry = [name: string, fingerprint?: string]

interface Journal {
  added: Entry[]
  removed: Entry[]
}

export function pendingPath(folder: string, serial: number): string {
  return join(folder, PENDING + serial)
}

/** Needs the lock, and `settle` after it whether or not it succeeds. `file` names the manifest in messages. */
export async function commit(
  folder: string,
  { manifest, added, removed }: Change,
  file: string,
): Promise<void> {
  const [path, next] = [join(folder, MANIFEST), join(folder, NEXT_MANIFEST)]
  const text = formatManifest(manifest)
  // Never write what could not be read back.
  if (text.length > LIMITS.manifestBytes) {
    const hint = `Shrink its history with ${suggest('strip', folder)}.`
    throw new RefpkgError('limit-exceeded', `would pass ${LIMITS.manifestBytes / MIB} MiB`, {
      file,
      hint,
    })
  }
  refuseCrowded(text, file)
  await writeNewFile(next, (sink) => sink.write(text), file)
  const old = fs.statSync(path, { throwIfNoEntry: false })
  if (old) inheritPermissions(next, old)

  if (added.size + removed.length > 0) {
    const journal: Journal = {
      added: [...added].map(([name, pending]) => [name, fingerprint(pending)]),
      removed: removed.map((name) => [name, fingerprint(join(folder, name))]),
    }
    await writeNewFile(join(folder, JOURNAL), (sink) => sink.write(JSON.stringify(journal)), file)
    syncPath(folder)
    for (const [name, pending] of added) fs.renameSync(pending, join(folder, name))
    syncPath(folder)
  }
  fs.renameSync(next, path)
  // The change is made, so from here on nothing may report it as failed.
  attempt(() => syncPath(folder))
}

/** Ends a transaction, ours or a killed writer's: drops the files of the side that lost. Needs the lock. */
export function settle(folder: string): void {
  const pending = fs.readdirSync(folder).filter((name) => name.startsWith(PENDING))
  if (pending.includes(JOURNAL)) {
    const committed = !pending.includes(NEXT_MANIFEST)
    for (const [name, print] of readJournal(folder, committed ? 'removed' : 'added')) {
      if (print && fingerprint(join(folder, name)) === print) fs.unlinkSync(join(folder, name))
    }
    // This goes first: without the next manifest beside it, it would read as committed.
    fs.removeSync(join(folder, JOURNAL))
  }
  for (const name of pending) if (name !== JOURNAL) fs.removeSync(join(folder, name))
}

/** A journal that was cut short had not been acted on. One from a stranger can name nothing outside. */
function readJournal(folder: string, side: keyof Journal): Entry[] {
  const path = join(folder, JOURNAL)
  const stats = fs.lstatSync(path)
  if (!stats.isFile() || stats.size > LIMITS.manifestBytes) return []
  const text = fs.readFileSync(path, 'utf8')
  try {
    const entries = (JSON.parse(text) as Journal)[side]
    return entries.filter(([name]) => name === basename(name) && name !== MANIFEST && !name.includes('\0'))
  } catch {
    return []
  }
}

function fingerprint(path: string): string | undefined {
  const stats = attempt(() => fs.lstatSync(path, { bigint: true }))
  return stats && !stats.isDirectory() ? `${stats.size} ${stats.mtimeNs}` : undefined
}
