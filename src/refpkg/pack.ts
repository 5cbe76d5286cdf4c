import { realpathSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { Readable } from 'node:stream'
import yazl from 'yazl'
import { attempt, RefpkgError } from '../io/errors.js'
import { memoryInput, rawChunks, type Input } from '../io/input.js'
import { writeOutput } from '../io/output.js'
import { compareText } from '../io/compare.js'
import type { TextTraits } from '../io/text.js'
import { refusalOf } from './refusal.js'
import type { Contents } from './contents.js'
import { freeName } from './file-names.js'
import { withNames } from './history.js'
import { allStates, formatManifest, MANIFEST } from './manifest.js'
import { textFlaws } from './normalise/text-flaws.js'
import { manifestOf } from './open.js'
import { changedMeanwhile } from './storage.js'

/** A zip holds local time. The same wall clock in every zone gives the same bytes everywhere. */
const ENTRY = { mtime: new Date(1980, 0, 1, 12), forceDosTimestamp: true }

/**
 * Writes the one shape of zip that pplacer accepts: a single folder entry, holding the manifest and
 * the files. The same package always gives the same bytes. Files that nothing lists are left out.
 */
export async function pack(refpkg: Contents, out: string): Promise<void> {
  const files = await verifiedFiles(refpkg)
  refuseOwnFile(refpkg.path, [MANIFEST, ...files.keys()], out)
  const moves = flatNames([...files.keys()])
  const folder = basename(resolve(refpkg.path))
    .replace(/\.zip$/i, '')
    .replace(/[\\:]|^\.*$/g, '_')
  const manifest = await manifestInput(refpkg, moves)
  if (!refpkg.has('phylo_model')) {
    refpkg.reporter.warn('has no phylo_model, and in a zip pplacer cannot use tree_stats instead', {
      file: refpkg.path,
    })
  }

  await writeOutput(out, async (sink) => {
    const zip = new yazl.ZipFile()
    const output = zip.outputStream as Readable
    const fail = (error: Error): void => void output.destroy(error)
    zip.on('error', fail)
    zip.addEmptyDirectory(folder, { ...ENTRY, mode: 0o40755 })
    for (const [name, input] of [[MANIFEST, manifest] as const, ...files]) {
      zip.addReadStreamLazy(`${folder}/${moves.get(name) ?? name}`, { ...ENTRY, mode: 0o100644 }, (give) =>
        give(null, Readable.from(rawChunks(input), { objectMode: false }).on('error', fail)),
      )
    }
    zip.end()
    for await (const chunk of output as AsyncIterable<Buffer>) sink.writeBytes(chunk)
    if (refpkg.storage.isOutdated()) throw changedMeanwhile(refpkg.path)
  })
}

function refuseOwnFile(folder: string, names: readonly string[], out: string): void {
  const realPath = (path: string): string | undefined => attempt(() => realpathSync.native(path))
  const target = realPath(out)
  if (target === undefined || !names.some((name) => realPath(join(folder, name)) === target)) return
  throw new RefpkgError('output-exists', 'is a file of the package itself', {
    file: out,
    hint: 'Choose another name.',
  })
}

/** By name, in order. Damage is refused in the current state, and only warned of in the history. */
async function verifiedFiles(refpkg: Contents): Promise<Map<string, Input>> {
  const files = new Map<string, Input | undefined>()
  for (const state of allStates(refpkg.manifest)) {
    for (const [key, name] of state.files) {
      const isCurrent = state === refpkg.manifest.current
      if (!isCurrent && files.has(name)) continue
      const verifying = refpkg.inState(state).input(key)
      const damage = isCurrent ? undefined : await refusalOf(verifying)
      if (damage?.code === 'package-changed') throw damage
      if (damage) refpkg.reporter.warn(`left out of the history: ${damage.reason}`, damage)
      files.set(name, damage ? undefined : await verifying)
    }
  }
  const sound = [...files].filter(
    (file): file is [string, Input] => file[1] !== undefined && file[0] !== MANIFEST,
  )
  return new Map(sound.sort(([a], [b]) => compareText(a, b)))
}

/** New names for the files that lie in folders of their own, which pplacer cannot read in a zip. */
function flatNames(names: readonly string[]): Map<string, string> {
  const moves = new Map<string, string>()
  for (const name of names) {
    if (/[\\/]/.test(name))
      moves.set(name, freeName(basename(name).replaceAll('\\', '_'), [...names, ...moves.values()]))
  }
  return moves
}

/** The manifest as it was written, unless pplacer needs it otherwise. */
async function manifestInput(
  { storage, manifest }: Contents,
  moves: ReadonlyMap<string, string>,
): Promise<Input> {
  const traits: TextTraits = {}
  await manifestOf(storage, { traits })
  const isFit = moves.size === 0 && textFlaws(MANIFEST, MANIFEST, traits).length === 0
  return isFit ? storage.find(MANIFEST)! : memoryInput(MANIFEST, formatManifest(withNames(manifest, moves)))
}
