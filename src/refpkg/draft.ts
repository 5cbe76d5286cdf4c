import fs from 'fs-extra'
import { aboutFile } from '../io/errors.js'
import { rawChunks, type Input } from '../io/input.js'
import type { Reporter } from '../io/reporter.js'
import { pendingPath, type Change } from './commit.js'
import { Contents } from './contents.js'
import { freeName } from './file-names.js'
import { advanced } from './history.js'
import { OLD_KEYS, type Manifest, type State } from './manifest.js'
import { stage, type Staged } from './stage.js'
import type { Storage } from './storage.js'

/** A package that is being changed. It reads as it will be, and nobody else sees it until the end. */
export class Draft extends Contents {
  /** @internal The files that will be added, by name. */
  readonly staged = new Map<string, Staged>()
  /** @internal The files that will be deleted. */
  removed: readonly string[] = []
  private serial = 0
  /** The manifest before the operation that is under way. */
  private recorded: Manifest

  /** @internal `folder` is not the package's path while a new package is built aside. */
  constructor(
    storage: Storage,
    manifest: Manifest,
    reporter: Reporter,
    readonly folder = storage.path,
  ) {
    super(storage, manifest, reporter)
    this.recorded = manifest
    this.storage = {
      ...storage,
      find: (name) => {
        const file = this.staged.get(name)
        return file ? { name: file.origin, chunks: () => rawChunks(file.path) } : storage.find(name)
      },
    }
  }

  /** Stores a file under a key, in the form that pplacer reads. The file that was there is kept. */
  async setFile(key: string, input: Input): Promise<void> {
    const file = await aboutFile(this.path, () => stage(key, input, this))
    // A file that no operation has recorded yet gives up its name to the one that replaces it.
    const recorded = listedNames([this.recorded.current, ...this.recorded.past])
    const replaced = this.files.get(key)
    // A file that is named after its forerunner wants what that one wanted, not the number that it got.
    if (file.preferredName === replaced)
      file.preferredName = this.staged.get(replaced)?.preferredName ?? replaced
    if (replaced !== undefined && !recorded.has(replaced)) this.staged.delete(replaced)
    const name = freeName(file.preferredName, [...fs.readdirSync(this.folder), ...this.staged.keys()])
    this.staged.set(name, file)
    this.setEntry(key, name, file.md5)
  }

  /** Takes a key out of the package. Its file is kept until the package is stripped. */
  deleteFile(key: string): void {
    const without = (map: State['files']): State['files'] =>
      new Map([...map].filter(([written]) => written !== key && written !== OLD_KEYS.get(key)))
    const { files, md5 } = this.manifest.current
    this.amend({ files: without(files), md5: without(md5) })
  }

  setMetadata(key: string, value: string): void {
    this.amend({ metadata: new Map(this.manifest.current.metadata).set(key, value) })
  }

  /**
   * Records what `edit` does as one operation, or nothing if it changes nothing. This is
   * `Refpkg.transact` for a package that is already being changed, as it is during `create`.
   */
  async transact<T>(logEntry: string, edit: (draft: Draft) => T | Promise<T>): Promise<T> {
    const before = (this.recorded = this.manifest)
    try {
      const result = await edit(this)
      if (this.manifest !== before) this.manifest = advanced(before, logEntry, this.manifest.current)
      return result
    } catch (error) {
      this.manifest = before
      throw error
    }
  }

  /** @internal Points a key at a file that is there already. */
  setEntry(key: string, name: string, checksum: string | undefined): void {
    if (this.writtenKey(key) !== key) this.deleteFile(key)
    const { files, md5 } = this.manifest.current
    this.amend({
      files: new Map(files).set(key, name),
      md5: checksum ? new Map(md5).set(key, checksum) : md5,
    })
  }

  /** @internal */
  amend(parts: Partial<State>): void {
    this.manifest = { ...this.manifest, current: { ...this.manifest.current, ...parts } }
  }

  /** @internal */
  freshPath(): string {
    return pendingPath(this.folder, this.serial++)
  }

  /** @internal */
  change(): Change {
    const { manifest, removed } = this
    const listed = listedNames([manifest.current, ...manifest.past])
    const added = [...this.staged].filter(([name]) => listed.has(name))
    return { manifest, removed, added: new Map(added.map(([name, { path }]) => [name, path])) }
  }
}

function listedNames(states: readonly State[]): Set<string> {
  return new Set(states.flatMap(({ files }) => [...files.values()]))
}

/** What a function that changes a package should take: both a `Refpkg` and a `Draft` are one. */
export type Editable = Contents & Pick<Draft, 'transact'>
