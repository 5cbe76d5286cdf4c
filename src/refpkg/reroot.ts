import { basename } from 'node:path'
import { memoryInput } from '../io/input.js'
import { counted } from '../io/wording.js'
import { rerootTree, type Rerooting } from '../phylo/reroot/reroot.js'
import { formatNewick } from '../tree/newick.js'
import type { Contents } from './contents.js'
import type { Editable } from './draft.js'

/** The keys that rerooting reads. */
export const REROOTING_KEYS = ['tree', 'taxonomy', 'seq_info'] as const

export interface RerootPackageOptions {
  /** An external rppr, to run in place of our own code. */
  rppr?: string
  /** Changes nothing. */
  pretend?: boolean
  logEntry?: string
}

export interface PackageRerooting extends Rerooting {
  /** What happened, in a line. */
  description: string
}

/** Roots a package's tree by its taxonomy, as one operation. */
export async function rerootPackage(
  refpkg: Editable,
  { rppr, pretend = false, logEntry = 'Rerooting refpkg' }: RerootPackageOptions = {},
): Promise<PackageRerooting> {
  const rerooting = pretend
    ? await reroot(refpkg, rppr)
    : await refpkg.transact(logEntry, async (draft) => {
        const result = await reroot(draft, rppr)
        const name = basename(draft.fileName('tree')).replace(/\.(gz|bz2)$/, '')
        if (result.moved) await draft.setFile('tree', memoryInput(name, formatNewick(result.tree)))
        // It is an operation even so, or a script's `rollback` would undo the one before.
        else draft.amend({})
        return result
      })
  return { ...rerooting, description: describe(rerooting, pretend) }
}

async function reroot(contents: Contents, rppr?: string): Promise<Rerooting> {
  const { reporter } = contents
  for (const key of REROOTING_KEYS) contents.fileName(key)
  const progress = reporter.progress('Rerooting')
  try {
    if (rppr !== undefined) return await (await import('./rppr.js')).rerootWithRppr(contents, rppr)
    return rerootTree(await contents.tree(), await contents.taxonomy(), await contents.seqInfo(), {
      reporter,
    })
  } finally {
    progress.finish()
  }
}

function describe({ moved, rank, discordant }: Rerooting, pretend: boolean): string {
  const outcome = `the root ${moved ? (pretend ? 'would move' : 'moved') : pretend ? 'would stay' : 'stayed'}`
  if (rank === undefined) return outcome
  return `${outcome}, going by ${rank}; ${counted(discordant.length, 'leaf disagrees', 'leaves disagree')} with the tree`
}
