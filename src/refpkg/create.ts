import fs from 'fs-extra'
import { aboutFile, RefpkgError, systemCode } from '../io/errors.js'
import type { Input } from '../io/input.js'
import { replaceAtomically } from '../io/replace.js'
import { silent, type Reporting } from '../io/reporter.js'
import { clobber } from './clobber.js'
import { Draft } from './draft.js'
import { stripped } from './history.js'
import { EMPTY_MANIFEST, FORMAT_VERSION } from './manifest.js'
import { folderStorage } from './storage.js'
import { createDate } from './timestamp.js'
import { applyEdit } from './transaction.js'
import { pairsOf, storeFiles, type Assignments, type LogOptions } from './update.js'

export interface CreateOptions extends Reporting, LogOptions {
  locus: string
  /** Such as `author`, `description` and `package_version`. */
  metadata?: Assignments<string>
  /** By key, such as `tree` and `aln_fasta`. */
  files?: Assignments<Input>
  /** Replaces a package, or an empty folder, that is there already. */
  clobber?: boolean
}

export async function create(path: string, options: CreateOptions): Promise<void> {
  const { reporter = silent } = options
  const fill = (draft: Draft): Promise<void> => load(draft, options)
  const exists = (): boolean => fs.statSync(path, { throwIfNoEntry: false }) !== undefined
  if (!(await aboutFile(path, exists))) {
    try {
      return await replaceAtomically(path, (aside) => {
        fs.mkdirSync(aside)
        return applyEdit(new Draft(folderStorage(path), EMPTY_MANIFEST, reporter, aside), fill)
      })
    } catch (error) {
      if (!lostRace(error)) throw error
    }
  }
  if (!options.clobber) {
    const hint = 'Choose another name, or replace it with --clobber.'
    throw new RefpkgError('package-exists', 'exists already', { file: path, hint })
  }
  await clobber(path, reporter, fill)
}

async function load(draft: Draft, options: CreateOptions): Promise<void> {
  await draft.transact('Loaded initial files into empty refpkg', async () => {
    const standard = { create_date: createDate(), format_version: FORMAT_VERSION, locus: options.locus }
    for (const [key, value] of [...pairsOf(standard), ...pairsOf(options.metadata)])
      draft.setMetadata(key, value)
    await storeFiles(draft, new Map(pairsOf(options.files)), options)
  })
  draft.manifest = stripped(draft.manifest, 0)
}

/** Another process made the folder while we were building ours. */
function lostRace(error: unknown): boolean {
  return error instanceof RefpkgError && ['ENOTEMPTY', 'EEXIST'].includes(systemCode(error.cause) ?? '')
}
