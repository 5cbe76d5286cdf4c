import { basename, resolve } from 'node:path'
import { RefpkgError } from '../io/errors.js'
import type { Input } from '../io/input.js'
import { silent, type Reporting } from '../io/reporter.js'
import { Contents } from './contents.js'
import type { CreateOptions } from './create.js'
import type { Draft } from './draft.js'
import { openPackage, refuseUnsafe } from './open.js'
import type { Assignments, LogOptions } from './update.js'

export { isPackage } from './storage.js'

export interface OpenOptions extends Reporting {
  /** Opens a package in which a key leads outside, so that it can be mended. That key stays unreadable. */
  lenient?: boolean
}

/**
 * A reference package, as it was when it was opened or last changed through this object. Each change
 * is one transaction on the latest state, under a lock. The code that writes is loaded on first use.
 */
export class Refpkg extends Contents {
  /** Opens a folder or a zip. There is nothing to close. */
  static async open(path: string, { reporter = silent, lenient }: OpenOptions = {}): Promise<Refpkg> {
    const opened = await openPackage(path, { reporter })
    if (!lenient) refuseUnsafe(opened)
    return new Refpkg(opened.storage, opened.manifest, reporter)
  }

  /** Opens a package for `read`, and starts again if a writer removes the files from under it. */
  static async reading<T>(
    path: string,
    options: OpenOptions,
    read: (refpkg: Refpkg) => T | Promise<T>,
  ): Promise<T> {
    for (;;) {
      const refpkg = await Refpkg.open(path, options)
      try {
        return await read(refpkg)
      } catch (error) {
        if (!(error instanceof RefpkgError && refpkg.storage.isOutdated())) throw error
      }
    }
  }

  /** Makes a package, which appears whole or not at all. */
  static async create(path: string, options: CreateOptions): Promise<Refpkg> {
    await (await import('./create.js')).create(path, options)
    return Refpkg.open(path, { reporter: options.reporter })
  }

  /** The absolute path of a verified file. One in a zip is first copied to a temporary folder. */
  async resolve(key: string): Promise<string> {
    const input = await this.input(key)
    if (!this.storage.zip) return resolve(this.path, this.fileName(key))
    return (await import('./extract.js')).extract(input, basename(this.fileName(key)))
  }

  /** Writes a zip that pplacer reads. The same package always gives the same bytes. */
  async pack(out: string): Promise<void> {
    return (await import('./pack.js')).pack(this, out)
  }

  /** Stores files by key, as one operation. A new tree_stats brings a new phylo_model. */
  async updateFiles(files: Assignments<Input>, options: LogOptions = {}): Promise<void> {
    const { updateFiles } = await import('./update.js')
    return this.change((draft) => updateFiles(draft, files, options))
  }

  /** Sets metadata, as one operation. */
  async updateMetadata(values: Assignments<string>): Promise<void> {
    const { updateMetadata } = await import('./update.js')
    return this.change((draft) => updateMetadata(draft, values))
  }

  async rollback(operations = 1): Promise<void> {
    const { roll } = await import('./roll.js')
    return this.change((draft) => roll(draft, 'back', operations))
  }

  async rollforward(operations = 1): Promise<void> {
    const { roll } = await import('./roll.js')
    return this.change((draft) => roll(draft, 'forward', operations))
  }

  /** Drops the history, and deletes the files that are not in use. Returns their names. */
  async strip(): Promise<string[]> {
    return this.change((await import('./strip.js')).strip)
  }

  /**
   * Makes one operation of whatever `edit` does to the draft. Read through the draft, since it has
   * the latest state. If `edit` throws or changes nothing, the package is left as it was.
   */
  transact<T>(logEntry: string, edit: (draft: Draft) => T | Promise<T>): Promise<T> {
    return this.change((draft) => draft.transact(logEntry, edit))
  }

  /** @internal */
  async change<T>(edit: (draft: Draft) => T | Promise<T>): Promise<T> {
    const { transaction } = await import('./transaction.js')
    const done = await transaction(this.storage, this.reporter, edit)
    this.storage = done.storage
    this.manifest = done.manifest
    return done.result
  }
}
