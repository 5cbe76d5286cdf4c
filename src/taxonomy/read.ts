import { existsSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { decompress } from '../io/compression.js'
import { refuseBinary } from '../io/encoding.js'
import { RefpkgError } from '../io/errors.js'
import { inputName, peek, rawChunks, type Input } from '../io/input.js'
import { archiveKind, containerKind, members, withSpooled } from '../io/members.js'
import { formatOfMember, formatOfText } from './parsing/detect.js'
import { FORMAT_NAMES, type FormatName, type ReadOptions } from './format-options.js'
import { loadFormat } from './formats.js'
import type { Taxonomy } from './taxonomy.js'

const HEAD_BYTES = 64 * 1024
const NAME_A_FORMAT = `--from names the format: ${FORMAT_NAMES.join(', ')}.`

export interface Identified {
  format: FormatName | 'package'
  /** To read in place of what was given, since a pipe can be read only once. */
  input: Input
}

export async function readIdentified({ format, input }: Identified, options: ReadOptions): Promise<Taxonomy> {
  if (format !== 'package') return (await loadFormat(format)).read(input, options)
  throw new RefpkgError('unknown-format', 'is a reference package', { file: inputName(input) })
}

/** Finds what an input holds from its content. The answer can be read only within `use`. */
export async function withFormat<T>(
  input: Input,
  options: ReadOptions,
  use: (found: Identified) => Promise<T>,
): Promise<T> {
  const { from } = options
  const file = inputName(input)
  const isPath = typeof input === 'string' && input !== '-'
  if (isPath && (await containerKind(input))) {
    const isPackage = existsSync(join(input, 'CONTENTS.json'))
    return use({ format: isPackage ? 'package' : (from ?? (await formatOfContainer(input))), input })
  }
  const { head, chunks } = await peek((await decompress(rawChunks(input), file)).chunks, HEAD_BYTES)
  try {
    if (archiveKind(head)) return await withSpooled(chunks, file, (path) => withFormat(path, options, use))
    refuseBinary(head, file)
    const format = from ?? formatOfText(head, options)
    if (!format) {
      if (!/[!-~]/.test(head.toString('latin1')))
        throw new RefpkgError('empty-taxonomy', 'is empty', { file })
      throw new RefpkgError('unknown-format', 'is in no known format of taxonomy', {
        file,
        hint: NAME_A_FORMAT,
      })
    }
    // nodes.dmp or taxonomy.tsv stands for the folder that holds its companions.
    const isPart = isPath && formatOfMember(basename(input)) === format
    return await use({ format, input: isPart ? dirname(input) : { name: file, chunks: () => chunks } })
  } finally {
    await chunks.return(undefined)
  }
}

async function formatOfContainer(path: string): Promise<Identified['format']> {
  let found: Identified['format'] | undefined
  for await (const { name } of members(path)) {
    const format = formatOfMember(name)
    // Packages and dumps may hold a taxonomy.tsv of their own, so that name decides last.
    if (format && format !== 'ott') return format
    found ??= format
  }
  if (found) return found
  throw new RefpkgError('unknown-format', 'holds no nodes.dmp, taxonomy.tsv or CONTENTS.json', {
    file: path,
    hint: 'A folder or archive must be an NCBI dump, an Open Tree taxonomy or a package. Save a workbook as CSV.',
  })
}
