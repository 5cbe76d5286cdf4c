import { createHash } from 'node:crypto'
import { mkdirSync } from 'node:fs'
import { basename, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { Agent, ProxyAgent, request, type Dispatcher } from 'undici'
import { aboutFile, messageOf, RefpkgError } from '../io/errors.js'
import { writeNewFile } from '../io/output.js'
import { withoutPasswords } from '../io/redact.js'
import { replaceAtomically } from '../io/replace.js'
import { silent, type Reporter, type Reporting } from '../io/reporter.js'
import { getProxyForUrl } from 'proxy-from-env'

const RETRY_DELAYS_MS = [500, 2000, 6000]
const SILENCE_MS = 60_000
const MOST_REDIRECTS = 5

class HttpError extends Error {
  constructor(readonly status: number) {
    super(`the server answered ${status}`)
  }

  get isFinal(): boolean {
    return this.status < 500 && ![408, 429].includes(this.status)
  }
}

/** Downloads a file into a folder, checks it against the `.md5` beside it, and returns its path. */
export async function download(
  address: string,
  folder: string,
  { reporter = silent }: Reporting = {},
): Promise<string> {
  const url = parseAddress(address)
  if (url.protocol === 'file:') return fileURLToPath(url)
  const path = join(folder, basename(url.pathname) || 'taxdmp.zip')
  const file = withoutPasswords(url.href)
  await aboutFile(folder, () => mkdirSync(folder, { recursive: true }))
  for (let failures = 0; ; failures++) {
    try {
      await downloadOnce(url, path, reporter)
      return path
    } catch (error) {
      // Our own errors are about the disk, and another try would meet them again.
      if (error instanceof RefpkgError) throw error
      const reason = messageOf(error)
      const delay = RETRY_DELAYS_MS[failures]
      if (delay === undefined || (error instanceof HttpError && error.isFinal)) {
        const hint = 'Behind a proxy, set https_proxy. Or fetch the dump another way, and give it with -z.'
        throw new RefpkgError('download-failed', `the download failed: ${reason}`, {
          file,
          hint,
          cause: error,
        })
      }
      reporter.warn(`${reason}; trying again`, { file })
      await sleep(delay)
    }
  }
}

async function downloadOnce(url: URL, path: string, reporter: Reporter): Promise<void> {
  const expected = await publishedMd5(url)
  await replaceAtomically(path, (temporary) =>
    writeNewFile(temporary, (sink) =>
      get(url, async ({ headers, body }) => {
        const progress = reporter.progress(
          `Downloading ${basename(path)}`,
          Number(headers['content-length']) || undefined,
        )
        const hash = createHash('md5')
        for await (const chunk of body as AsyncIterable<Buffer>) {
          hash.update(chunk)
          sink.writeBytes(chunk)
          progress.advance(chunk.length)
        }
        progress.finish()
        const found = hash.digest('hex')
        if (expected && found !== expected)
          throw new Error(`its md5 is ${found}, but the .md5 file says ${expected}`)
      }),
    ),
  )
}

async function publishedMd5(url: URL): Promise<string | undefined> {
  const beside = new URL(url)
  beside.pathname += '.md5'
  try {
    return await get(beside, async ({ body }) => {
      for await (const chunk of body as AsyncIterable<Buffer>)
        return /^[0-9a-f]{32}\b/i.exec(chunk.toString())?.[0].toLowerCase()
      return undefined
    })
  } catch (error) {
    if (error instanceof HttpError && error.isFinal) return undefined
    throw error
  }
}

async function get<T>(
  url: URL,
  read: (response: Dispatcher.ResponseData) => Promise<T>,
  redirects = 0,
): Promise<T> {
  const proxy = getProxyForUrl(url.href)
  // Many proxies refuse to tunnel plain HTTP.
  const dispatcher = proxy ? new ProxyAgent({ uri: proxy, proxyTunnel: false }) : new Agent()
  const credentials = Buffer.from(decodeURIComponent(`${url.username}:${url.password}`)).toString('base64')
  const headers = { 'user-agent': 'refpkg', ...(url.username && { authorization: `Basic ${credentials}` }) }
  try {
    const response = await request(url, {
      dispatcher,
      headers,
      headersTimeout: SILENCE_MS,
      bodyTimeout: SILENCE_MS,
    })
    const {
      statusCode,
      headers: { location },
      body,
    } = response
    body.on('error', () => {})
    if (statusCode === 200) return await read(response)
    if (statusCode >= 400 || typeof location !== 'string' || redirects === MOST_REDIRECTS)
      throw new HttpError(statusCode)
    return await get(new URL(location, url), read, redirects + 1)
  } catch (error) {
    // A network error carries a system code, and must not be mistaken for one about the file.
    throw error instanceof RefpkgError || error instanceof HttpError
      ? error
      : new Error(messageOf(error instanceof AggregateError ? error.errors[0] : error))
  } finally {
    await dispatcher.destroy()
  }
}

function parseAddress(address: string): URL {
  // Old scripts name NCBI's FTP site, which serves the same paths by HTTPS.
  const rewritten = address.replace(/^ftp:\/\/ftp\.ncbi\.(nlm\.)?nih\.gov\//, 'https://ftp.ncbi.nlm.nih.gov/')
  if (/^(https?|file):/.test(rewritten) && URL.canParse(rewritten)) return new URL(rewritten)
  const hint = 'Give an https, http or file URL. A dump that is already here goes with -z.'
  throw new RefpkgError('bad-url', `cannot download ${withoutPasswords(address)}`, { hint })
}
