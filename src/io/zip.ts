import type { Entry, ZipFile } from 'yauzl'
import { promisify } from 'node:util'
import { crc32, createInflateRaw } from 'node:zlib'
import { inflate, INFLATE_OPTIONS } from './compression.js'
import { fileError, messageOf, RefpkgError, systemCode } from './errors.js'
import type { NamedBytes } from './input.js'
import { checkInflation, LIMITS, overLimit } from './limits.js'

const STORED = 0
const DEFLATED = 8
const FILE_TYPE_MASK = 0o170000
const SYMBOLIC_LINK = 0o120000

export interface ZipEntry {
  /** The path within the archive. It never leads outside: such an archive is refused. */
  path: string
  kind: 'file' | 'folder' | 'link'
  size: number
  modified: Date
  /** Checked against its CRC and size as it is read. */
  input: NamedBytes
}

export interface Zip {
  entries: ZipEntry[]
  close(): void
}

export async function openZip(file: string): Promise<Zip> {
  const { default: yauzl } = await import('yauzl')
  let zip: ZipFile | undefined
  try {
    const opened = (zip = await new Promise<ZipFile>((resolve, reject) =>
      yauzl.open(file, { autoClose: false, lazyEntries: true }, (error, result) =>
        error ? reject(error) : resolve(result),
      ),
    ))
    if (zip.entryCount > LIMITS.archiveEntries) {
      throw overLimit(`has more than ${LIMITS.archiveEntries} entries`, { file })
    }
    const entries = (await listEntries(zip)).map((entry) => describe(opened, entry, file))
    // Entries may overlap, so the limit is on their sum.
    const total = entries.reduce((sum, entry) => sum + entry.size, 0)
    checkInflation(zip.fileSize, total, file)
    return { entries, close: () => opened.close() }
  } catch (error) {
    zip?.close()
    throw unreadable(error, file)
  }
}

function listEntries(zip: ZipFile): Promise<Entry[]> {
  const entries: Entry[] = []
  return new Promise((resolve, reject) => {
    zip.on('entry', (entry: Entry) => {
      entries.push(entry)
      zip.readEntry()
    })
    zip.on('end', () => resolve(entries)).on('error', reject)
    zip.readEntry()
  })
}

function describe(zip: ZipFile, entry: Entry, file: string): ZipEntry {
  const name = `${file}!${entry.fileName}`
  const isLink = ((entry.externalFileAttributes >>> 16) & FILE_TYPE_MASK) === SYMBOLIC_LINK
  return {
    path: entry.fileName,
    kind: isLink ? 'link' : entry.fileName.endsWith('/') ? 'folder' : 'file',
    size: entry.uncompressedSize,
    modified: entry.getLastModDate(),
    input: { name, chunks: () => content(zip, entry, name) },
  }
}

async function* content(zip: ZipFile, entry: Entry, name: string): AsyncGenerator<Buffer> {
  try {
    if (entry.isEncrypted()) throw new Error('it is encrypted')
    if (![STORED, DEFLATED].includes(entry.compressionMethod)) throw new Error('only deflate is supported')
    const open = promisify(zip.openReadStream.bind(zip)) as (
      ...args: unknown[]
    ) => Promise<AsyncIterable<Buffer>>
    // yauzl would inflate in small pieces, and it checks no CRC.
    const stored = await open(entry, { decodeFileData: false })
    const deflated = entry.compressionMethod === DEFLATED
    let [size, crc] = [0, 0]
    for await (const chunk of deflated ? inflate(stored, createInflateRaw(INFLATE_OPTIONS), name) : stored) {
      if ((size += chunk.length) > entry.uncompressedSize) break
      crc = crc32(chunk, crc)
      yield chunk
    }
    if (size !== entry.uncompressedSize || crc !== entry.crc32) throw new Error('its checksum is wrong')
  } catch (error) {
    throw unreadable(error, name)
  }
}

function unreadable(error: unknown, file: string): unknown {
  if (error instanceof RefpkgError || systemCode(error)) return fileError(error, file)
  const message = messageOf(error)
  if (/^(invalid relative|absolute) path/.test(message)) {
    return new RefpkgError('unsafe-path', `an entry leads outside the archive (${message})`, { file })
  }
  return new RefpkgError('damaged-archive', `cannot be read as a zip: ${message}`, { file, cause: error })
}
