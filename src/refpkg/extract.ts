import fs from 'fs-extra'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { md5Of } from '../io/checksum.js'
import { aboutFile, RefpkgError } from '../io/errors.js'
import { rawChunks, type Input } from '../io/input.js'
import { writeNewFile } from '../io/output.js'
import { replaceAtomically } from '../io/replace.js'

/**
 * Gives a file of a zipped package a path that outlives this process. The path goes by content,
 * so that a pipeline that asks a thousand times makes one copy.
 */
export async function extract(input: Input, name: string): Promise<string> {
  const md5 = await md5Of(input)
  const folder = join(await privateFolder(), md5)
  const path = join(folder, name)
  if (fs.pathExistsSync(path) && (await md5Of(path)) === md5) return path
  await aboutFile(folder, () => fs.ensureDirSync(folder))
  await replaceAtomically(path, (temporary) =>
    writeNewFile(temporary, async (sink) => {
      for await (const chunk of rawChunks(input)) sink.writeBytes(chunk)
    }),
  )
  return path
}

async function privateFolder(): Promise<string> {
  const user = process.getuid?.()
  const folder = join(tmpdir(), `refpkg-${user ?? 'unzipped'}`)
  const stats = await aboutFile(folder, () => {
    fs.ensureDirSync(folder, 0o700)
    return fs.lstatSync(folder)
  })
  if (user !== undefined && (!stats.isDirectory() || stats.uid !== user || (stats.mode & 0o022) !== 0)) {
    const hint = 'Set TMPDIR to a folder of your own.'
    throw new RefpkgError('unsafe-path', 'could be written by another user', { file: folder, hint })
  }
  return folder
}
