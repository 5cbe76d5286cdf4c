import { createHash } from 'node:crypto'
import { RefpkgError } from '../io/errors.js'
import { formatExactJson } from '../io/exact-json.js'
import { tap, type NamedBytes } from '../io/input.js'
import type { Reporter } from '../io/reporter.js'
import { didYouMean, listed } from '../io/wording.js'
import type { SeqInfo } from '../taxonomy/seq-info.js'
import type { Taxonomy } from '../taxonomy/taxonomy.js'
import type { ParsedNewick } from '../tree/newick.js'
import { rolled } from './history.js'
import { OLD_KEYS, type Manifest, type State } from './manifest.js'
import { changedMeanwhile, type Storage } from './storage.js'
import { suggest } from './suggest.js'

/** What a package holds, in one state. Every file is checked against its md5 as it is read. */
export class Contents {
  /** @internal */
  constructor(
    /** @internal */
    public storage: Storage,
    /** @internal */
    public manifest: Manifest,
    readonly reporter: Reporter,
  ) {}

  get path(): string {
    return this.storage.path
  }

  /** The name of each key's file. */
  get files(): ReadonlyMap<string, string> {
    return this.manifest.current.files
  }

  /** A value that another tool wrote as something other than text is given as JSON. */
  get metadata(): ReadonlyMap<string, string> {
    const text = (value: unknown): string =>
      typeof value === 'string' ? value : formatExactJson(value, { indent: false })
    return new Map([...this.manifest.current.metadata].map(([key, value]) => [key, text(value)]))
  }

  /** An entry for each operation, newest first. */
  get log(): readonly string[] {
    return this.manifest.log
  }

  /** `tree` and `phylo_model` are also found under their names of 2010, here and in what follows. */
  has(key: string): boolean {
    return this.files.has(this.writtenKey(key))
  }

  fileName(key: string): string {
    const name = this.files.get(this.writtenKey(key))
    if (name !== undefined) return name
    const keys = [...this.files.keys()].sort()
    throw new RefpkgError('missing-key', `has no ${key}; its keys are: ${listed(keys, 20) || 'none'}`, {
      file: this.path,
      hint: didYouMean(key, keys) ?? `Add it with ${suggest('update', this.path, `${key}=FILE`)}.`,
    })
  }

  /** The checksum that the manifest records, if it records one. */
  md5(key: string): string | undefined {
    return this.manifest.current.md5.get(this.writtenKey(key))?.toLowerCase()
  }

  /** Parses and verifies a file in one pass. A wrong checksum outranks whatever `parse` makes of it. */
  async read<T>(key: string, parse: (input: NamedBytes) => T | Promise<T>): Promise<T> {
    const hash = createHash('md5')
    const input = this.unverified(key)
    const outcome = await tap(input, (chunk) => hash.update(chunk), parse).catch((error: unknown) => {
      throw this.storage.isOutdated() ? changedMeanwhile(this.path) : error
    })
    const [recorded, found] = [this.md5(key), hash.digest('hex')]
    if (recorded === undefined) {
      this.reporter.warn(`the manifest has no md5 to verify ${key} by`, { file: input.name })
    } else if (found !== recorded) {
      const accept = suggest('update', this.path, `${key}=${input.name}`)
      const reason = `${key} has changed since it was stored: its md5 is ${found}, not ${recorded}`
      throw this.damage(
        'changed-file',
        reason,
        input.name,
        `Restore the file, or accept it as it is with ${accept}.`,
      )
    }
    if (outcome.status === 'rejected') throw outcome.reason
    return outcome.value
  }

  /** Verifies a file, and then gives it in the form that every reader takes. */
  async input(key: string): Promise<NamedBytes> {
    await this.read(key, () => {})
    return this.unverified(key)
  }

  async taxonomy(): Promise<Taxonomy> {
    const { readTaxtable } = await import('../taxonomy/formats/taxtable.js')
    return this.read('taxonomy', (input) => readTaxtable(input, { reporter: this.reporter }))
  }

  async seqInfo(): Promise<SeqInfo> {
    const { readSeqInfo } = await import('../taxonomy/seq-info.js')
    return this.read('seq_info', (input) => readSeqInfo(input, { reporter: this.reporter }))
  }

  async tree(): Promise<ParsedNewick> {
    const { readNewick } = await import('../tree/newick.js')
    return this.read('tree', (input) => readNewick(input, { reporter: this.reporter }))
  }

  /** The package as it was some operations ago. Nothing is changed. */
  earlier(operations: number): Contents {
    return new Contents(this.storage, rolled(this.path, this.manifest, 'back', operations), this.reporter)
  }

  /** @internal */
  inState(current: State): Contents {
    return new Contents(this.storage, { ...this.manifest, current }, this.reporter)
  }

  /** @internal */
  unverified(key: string): NamedBytes {
    const name = this.fileName(key)
    const input = this.storage.find(name)
    if (input) return input
    const hint = `Restore the file, or store another with ${suggest('update', this.path, `${key}=FILE`)}.`
    throw this.damage('missing-file', `the file of ${key} is missing`, this.storage.nameOf(name), hint)
  }

  /** @internal */
  writtenKey(key: string): string {
    const old = OLD_KEYS.get(key)
    return old !== undefined && !this.files.has(key) && this.files.has(old) ? old : key
  }

  /** What looks like damage is not, if a writer has since removed the state that we are reading. */
  private damage(code: string, reason: string, file: string, hint: string): RefpkgError {
    return this.storage.isOutdated()
      ? changedMeanwhile(this.path)
      : new RefpkgError(code, reason, { file, hint })
  }
}
