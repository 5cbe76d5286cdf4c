import fs from 'fs-extra'
import { aboutFile, RefpkgError, systemCode } from '../io/errors.js'
import type { Input } from '../io/input.js'
import { replaceAtomically } from '../io/replace.js'
import { silent, type Reporting } from '../io/reporter.js'
import type { TaxonomySource } from '../taxonomy/source.js'
import { clobber } from './clobber.js'
import { Draft } from './draft.js'
import { stripped } from './history.js'
import { EMPTY_MANIFEST, FORMAT_VERSION } from './manifest.js'
import { refusalOf } from './refusal.js'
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
  /** Lineage strings, from which both `taxonomy` and `seq_info` are made. */
  lineages?: Input
  /** The ranks, from the top down, of lineage strings that have no prefixes. */
  lineageRanks?: readonly string[]
  /** Where to look up the ids of `seq_info`, to make `taxonomy`. */
  taxonomySource?: TaxonomySource
  /** Whether to root the tree by its taxonomy, if there is a tree, a taxonomy and a seq_info. The default is true. */
  reroot?: boolean
  /** An external rppr to reroot with. */
  rppr?: string
  /** Replaces a package, or an empty folder, that is there already. */
  clobber?: boolean
}

export async function create(path: string, options: CreateOptions): Promise<void> {
  const { reporter = silent } = options
  if (path === '') throw new RefpkgError('usage', 'the package needs a name')
  const files = new Map(pairsOf(options.files))
  // Scripts pass an unset variable for a part that they lack.
  for (const [key, input] of files) {
    if (input === '' && files.delete(key))
      reporter.warn(`the name of the file for ${key} is empty, so it is left out`)
  }
  refuseRivals(files, options)
  const fill = (draft: Draft): Promise<void> => load(draft, files, options)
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

function refuseRivals(files: ReadonlyMap<string, Input>, { lineages, taxonomySource }: CreateOptions): void {
  const refuse = (reason: string): never => {
    throw new RefpkgError('usage', reason)
  }
  if (lineages && (taxonomySource || files.has('taxonomy') || files.has('seq_info'))) {
    refuse('lineage strings give both the taxtable and the seq_info, so neither can also come from elsewhere')
  }
  if (taxonomySource && (files.has('taxonomy') || !files.has('seq_info'))) {
    refuse('a taxonomy database gives the taxtable of a seq_info, so it needs a seq_info and no taxtable')
  }
}

async function load(draft: Draft, files: ReadonlyMap<string, Input>, options: CreateOptions): Promise<void> {
  await draft.transact('Loaded initial files into empty refpkg', async () => {
    const standard = { create_date: createDate(), format_version: FORMAT_VERSION, locus: options.locus }
    for (const [key, value] of [...pairsOf(standard), ...pairsOf(options.metadata)])
      draft.setMetadata(key, value)
    await storeFiles(draft, files, options)
    const { lineages, lineageRanks, taxonomySource } = options
    if (lineages) await (await import('./derive-tables.js')).tablesFromLineages(draft, lineages, lineageRanks)
    if (taxonomySource) await (await import('./derive-tables.js')).taxtableFromSeqInfo(draft, taxonomySource)
  })
  draft.manifest = stripped(draft.manifest, 0)
  if (options.reroot !== false) await rerootIfPossible(draft, options.rppr)
}

async function rerootIfPossible(draft: Draft, rppr?: string): Promise<void> {
  const { REROOTING_KEYS, rerootPackage } = await import('./reroot.js')
  if (!REROOTING_KEYS.every((key) => draft.has(key))) return
  const fault = await refusalOf(rerootPackage(draft, { rppr, logEntry: 'Rerooted' }))
  if (!fault) return
  // A failing disk is no fault of the inputs, and must not give a package that differs.
  if (['disk-full', 'io-error', 'permission-denied'].includes(fault.code)) throw fault
  draft.reporter.warn(`the tree is not rerooted: ${fault.reason}`, fault)
}

/** Another process made the folder while we were building ours. */
function lostRace(error: unknown): boolean {
  return error instanceof RefpkgError && ['ENOTEMPTY', 'EEXIST'].includes(systemCode(error.cause) ?? '')
}
