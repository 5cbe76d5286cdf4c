import fs from 'fs-extra'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { aboutFile, RefpkgError } from '../io/errors.js'
import { writeOutput } from '../io/output.js'
import type { Rerooting } from '../phylo/reroot/reroot.js'
import { formatNewick, readNewick, type NewickTree } from '../tree/newick.js'
import type { Contents } from './contents.js'
import { compareTrees } from './diff/trees.js'
import { FORMAT_VERSION, MANIFEST } from './manifest.js'
import { REROOTING_KEYS } from './reroot.js'

const OUTPUT = 'rerooted.nwk'
const LAST_WORDS = 500

/** Runs `rppr reroot` on a copy of what it needs, so that it also serves a package still being made. */
export async function rerootWithRppr(contents: Contents, program: string): Promise<Rerooting> {
  const before = await contents.tree()
  const folder = await aboutFile(tmpdir(), () => fs.mkdtemp(join(tmpdir(), 'refpkg-rppr-')))
  try {
    await copyPackage(contents, folder)
    const tree = await run(program, folder)
    const { shape, lengthsChanged } = compareTrees(rounded(before), rounded(tree))
    if (shape === 'topology' || leafNames(tree) !== leafNames(before)) {
      throw failure(program, 'wrote a tree with other leaves or another topology')
    }
    if (lengthsChanged) {
      const message = 'moved branch lengths, and so changed the distances between leaves'
      contents.reporter.warn(`${message}. Without --rppr they are kept`, { file: program })
    }
    return { tree, moved: formatNewick(tree) !== formatNewick(before), discordant: [] }
  } finally {
    await fs.remove(folder)
  }
}

/** rppr prints six digits, and that alone is no cause for a warning. */
function rounded(tree: NewickTree): NewickTree {
  return { ...tree, lengths: tree.lengths.map((length) => Number(length).toPrecision(6)) }
}

function leafNames({ topology, labels }: NewickTree): string {
  return JSON.stringify(
    topology
      .leaves()
      .map((leaf) => labels[leaf])
      .sort(),
  )
}

async function copyPackage(contents: Contents, folder: string): Promise<void> {
  for (const key of REROOTING_KEYS) {
    await contents.read(key, (input) =>
      writeOutput(join(folder, key), async (sink) => {
        for await (const chunk of input.chunks()) sink.writeBytes(chunk)
      }),
    )
  }
  await fs.writeJson(join(folder, MANIFEST), {
    files: Object.fromEntries(REROOTING_KEYS.map((key) => [key, key])),
    md5: Object.fromEntries(REROOTING_KEYS.map((key) => [key, contents.md5(key)])),
    metadata: { format_version: FORMAT_VERSION },
  })
}

async function run(program: string, folder: string): Promise<NewickTree> {
  const output = join(folder, OUTPUT)
  const { execa } = await import('execa')
  const result = await execa(program, ['reroot', '-c', folder, '-o', output], {
    reject: false,
    stdin: 'ignore',
    all: true,
    // The released binaries abort on the locale files of a newer C library.
    env: { LC_ALL: 'C' },
  })
  const said = result.all?.trim() ? `: ${result.all.trim().slice(-LAST_WORDS)}` : ''
  if (result.signal) throw failure(program, `was ended by ${result.signal}${said}`)
  if (result.exitCode === undefined) throw failure(program, `could not be run (${result.code})`)
  if (result.failed) throw failure(program, `failed with status ${result.exitCode}${said}`)
  // rppr reports some faults of a taxtable and then exits 0.
  if (!(await fs.pathExists(output))) throw failure(program, `wrote no tree${said}`)
  try {
    return await readNewick(output)
  } catch (error) {
    throw error instanceof RefpkgError
      ? failure(program, `wrote no usable tree (${error.reason})${said}`)
      : error
  }
}

function failure(program: string, reason: string): RefpkgError {
  return new RefpkgError('rppr-failed', reason, {
    file: program,
    hint: 'Leave out --rppr: refpkg needs no rppr.',
  })
}
