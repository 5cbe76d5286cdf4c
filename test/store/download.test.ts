import { createHash } from 'node:crypto'
import { createServer, type RequestListener } from 'node:http'
import type { AddressInfo } from 'node:net'
import { buffer } from 'node:stream/consumers'
import { expect, onTestFinished, test } from 'vitest'
import { ZipFile } from 'yazl'
import { dumpFiles, TAXA } from './dump.js'
import { Lab, sqliteTarget } from './lab.js'

const zip = new ZipFile()
for (const [path, text] of Object.entries(dumpFiles('dump', TAXA, { merged: [] })))
  zip.addBuffer(Buffer.from(text), path.slice('dump/'.length), { mtime: new Date(2024, 4, 17, 12) })
zip.end()
const DUMP = await buffer(zip.outputStream)
const MD5 = createHash('md5').update(DUMP).digest('hex')
const env = Object.fromEntries(
  Object.keys(process.env)
    .filter((name) => /proxy/i.test(name))
    .map((name) => [name, undefined]),
)

async function serve(listener: RequestListener) {
  const server = createServer(listener)
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve))
  onTestFinished(() => void server.close())
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`
}

const asNcbi: RequestListener = ({ url }, response) =>
  void response.end(url!.endsWith('.md5') ? `${MD5}  taxdmp.zip\n` : DUMP)

test("keeps the download, and records the dump's date and md5", async () => {
  const work = new Lab(sqliteTarget)
  const url = `${await serve(asNcbi)}/taxdmp.zip`
  expect(await work.start(`new_database DB -u ${url} -p kept/here`, { env })).toMatchObject({
    status: 0,
    stderr: '',
  })
  expect(work.list('kept/here')).toEqual(['taxdmp.zip'])
  expect(Object.fromEntries(await work.db.sql('SELECT name, value FROM refpkg_info'))).toMatchObject({
    dump_date: '2024-05-17',
    dump_md5: MD5,
    dump_source: url,
  })
  expect(work.refused('taxtable DB -t 99')).toContain('deleted as of the dump of 2024-05-17')
})

test('tries again after a cut connection and after a wrong md5', async () => {
  let tries = 0
  const base = await serve((request, response) => {
    if (request.url!.endsWith('.md5') || ++tries > 2) return asNcbi(request, response)
    if (tries === 2) return void response.end('something else')
    response
      .writeHead(200, { 'content-length': DUMP.length })
      .write(DUMP.subarray(0, 99), () => response.destroy())
  })
  const work = new Lab(sqliteTarget)
  const { status, stderr } = await work.start(`new_database DB -u ${base}/taxdmp.zip`, { env })
  expect(stderr).toMatch(/trying again\n.*but the .md5 file says.*trying again\n$/)
  expect(status).toBe(0)
  expect(work.list()).toEqual(['dump', 'first.db', 'taxdmp.zip'])
})

test('follows a redirect, needs no .md5, and does not retry a 404', async () => {
  const asked: string[] = []
  const base = await serve(({ url }, response) => {
    asked.push(url!)
    if (url === '/moved.zip') response.writeHead(302, { location: '/real.zip' }).end()
    else if (url === '/real.zip') response.end(DUMP)
    else response.writeHead(404).end()
  })
  const work = new Lab(sqliteTarget)
  expect((await work.start(`new_database DB -u ${base}/moved.zip`, { env })).status).toBe(0)
  expect((await work.start(`new_database DB -u ${base}/absent.zip`, { env })).stderr).toContain(
    'the server answered 404',
  )
  expect(asked.filter((url) => url === '/absent.zip')).toHaveLength(1)
  expect(work.lineage('90')).toBe('3;90')
})

test('goes through http_proxy, unless no_proxy names the host', async () => {
  const proxied: string[] = []
  const proxy = await serve((request, response) => {
    proxied.push(request.url!)
    asNcbi(request, response)
  })
  const url = `${await serve(asNcbi)}/taxdmp.zip`
  const work = new Lab(sqliteTarget)
  for (const no_proxy of ['', '127.0.0.1']) {
    expect(
      (await work.start(`new_database DB -u ${url}`, { env: { ...env, http_proxy: proxy, no_proxy } }))
        .stderr,
    ).toBe('')
  }
  expect(proxied).toEqual([`${url}.md5`, url])
})
