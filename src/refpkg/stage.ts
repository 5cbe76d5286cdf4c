import fs from 'fs-extra'
import { createHash } from 'node:crypto'
import { RefpkgError } from '../io/errors.js'
import { inputName, rawChunks, tap, type Chunks, type Input, type NamedBytes } from '../io/input.js'
import { writeNewFile } from '../io/output.js'
import type { Reporter } from '../io/reporter.js'
import { preferredName } from './file-names.js'
import { planRewrite } from './normalise/plan.js'

/** A file that is on disk under a hidden name, ready to join a package. */
export interface Staged {
  path: string
  md5: string
  preferredName: string
  /** Where it came from, for messages. */
  origin: string
}

export interface StagingArea {
  /** The package, for messages. */
  path: string
  reporter: Reporter
  freshPath(): string
}

/** Copies, sums and inspects a file in one pass. Only one that pplacer would fail on takes a second. */
export async function stage(key: string, input: Input, area: StagingArea): Promise<Staged> {
  const { reporter } = area
  const [origin, name] = [inputName(input), preferredName(key, input)]
  const copy = await copyIn(input, area, (source) => planRewrite(key, name, source))
  const asGiven = { path: copy.path, md5: copy.md5, preferredName: name, origin }
  if (copy.outcome.status === 'rejected') {
    const fault: unknown = copy.outcome.reason
    if (!(fault instanceof RefpkgError) || fault.code === 'limit-exceeded') throw fault
    // Packages are built in steps, so a faulty file is for `check` to refuse.
    reporter.warn(`${fault.reason}; it is stored as ${key} all the same`, fault)
    return asGiven
  }
  const rewrite = copy.outcome.value
  if (!rewrite) return asGiven

  const chunks = (): Chunks => rewrite.chunks({ name: origin, chunks: () => rawChunks(copy.path) })
  const { path, md5 } = await copyIn({ name: origin, chunks }, area, () => {})
  fs.removeSync(copy.path)
  reporter.note(`stored in the form that pplacer reads, since it has ${rewrite.flaws.join(', and ')}`, {
    file: origin,
  })
  return { path, md5, preferredName: name.replace(/(?<=.)\.(gz|bz2)$/, ''), origin }
}

async function copyIn<T>(
  input: Input,
  area: StagingArea,
  inspect: (source: NamedBytes) => T | Promise<T>,
): Promise<{ path: string; md5: string; outcome: PromiseSettledResult<T> }> {
  const path = area.freshPath()
  const hash = createHash('md5')
  const progress = area.reporter.progress(`Storing ${inputName(input)}`)
  try {
    const outcome = await writeNewFile(
      path,
      (sink) => {
        const keep = (chunk: Buffer): void => {
          hash.update(chunk)
          sink.writeBytes(chunk)
          progress.advance(chunk.length)
        }
        return tap(input, keep, inspect)
      },
      // The slash keeps a package called x.gz from being taken for a file to compress.
      `${area.path}/`,
    )
    return { path, md5: hash.digest('hex'), outcome }
  } finally {
    progress.finish()
  }
}
