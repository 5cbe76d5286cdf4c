import { pathToFileURL } from 'node:url'
import type { Browser, Page } from 'playwright-core'
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest'
import { ALL_PARTS, CREATE, HOSTILE, reportWorkspace } from '../phylo/report-packages.js'
import { launchChromium } from '../support/browser.mjs'
import type { Workspace } from '../support/workspace.js'

let browser: Browser
beforeAll(async () => void (browser = await launchChromium()))
afterAll(() => browser.close())

/** Opens a new package's report. The test fails if the page logs an error or asks for another file. */
async function open(space: Workspace, parts = ALL_PARTS) {
  space.ok(`${CREATE} ${parts}`)
  space.ok('report p -o report.html')
  const url = pathToFileURL(space.path('report.html')).href
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } })
  const trouble: string[] = []
  page.on('pageerror', (error) => trouble.push(error.message))
  page.on('console', (message) => trouble.push(message.text()))
  page.on('request', (request) => request.url() === url || trouble.push(request.url()))
  onTestFinished(async () => {
    await page.close()
    expect(trouble).toEqual([])
  })
  await page.goto(url)
  return page
}

/** Waits for the frame that the last action asked for. */
const frame = (page: Page) => page.evaluate('new Promise((done) => requestAnimationFrame(() => done()))')

async function texts(page: Page, selector: string) {
  await frame(page)
  return page.locator(selector).allTextContents()
}

async function picture(page: Page) {
  await frame(page)
  return page.evaluate('document.querySelector("canvas").toDataURL()')
}

it('colours by the chosen rank, and names the leaf that disagrees', async () => {
  const page = await open(reportWorkspace())
  expect(await texts(page, '#composition .name')).toEqual(['Dura', 'Alba', 'Bruna', 'Cana'])
  expect(await texts(page, '.misfit')).toEqual(['strayDura beside Alba'])
  expect(await texts(page, '.leaf.stray')).toEqual(['stray Dura'])
  const byGenus = await picture(page)

  await page.selectOption('#rank', 'phylum')
  expect(await texts(page, '.share')).toEqual(['Secunda7', 'Prima6'])
  const byPhylum = await picture(page)
  expect(byPhylum).not.toBe(byGenus)
  await page.uncheck('#lengths')
  expect(await picture(page)).not.toBe(byPhylum)
})

it('keeps labels as text', async () => {
  const page = await open(reportWorkspace(3, HOSTILE))
  expect(await texts(page, '.leaf')).toContain(`${HOSTILE} ${HOSTILE}`)
  await page.hover('canvas', { position: { x: 100, y: 85 } })
  expect(await texts(page, '#tooltip > *')).toEqual([HOSTILE, `Prima › ${HOSTILE}`])
  expect(await page.evaluate('[window.hacked, document.images.length]')).toEqual([undefined, 0])
})

it('searches, zooms and scrolls among 50,000 leaves', async () => {
  const page = await open(reportWorkspace(12_500))
  expect((await texts(page, '.clade')).sort()).toEqual(['Alba', 'Bruna', 'Cana', 'Dura'])

  await page.fill('#search', 'secunda')
  expect(await texts(page, '#matches')).toEqual(['25,001 leaves'])
  await page.press('#search', 'Enter')
  expect(await texts(page, '.leaf')).toContain('stray Dura')

  await page.fill('#search', 'S2_7777')
  const found = await texts(page, '.leaf')
  expect(found).toContain('s2_7777 Cana')
  expect(found.length).toBeLessThan(60)

  await page.hover('canvas', { position: { x: 100, y: 400 } })
  await page.mouse.down()
  await page.hover('canvas', { position: { x: 100, y: 20 } })
  await page.mouse.up()
  expect(await texts(page, '.leaf')).toContain('s2_7800 Cana')

  await page.press('#view', '-')
  expect(await texts(page, '#labels > *')).toEqual(['Cana'])
  await page.click('#fit')
  expect(await texts(page, '.clade')).toHaveLength(4)
  await page.click('.misfit')
  expect(await texts(page, '.leaf.stray')).toEqual(['stray Dura'])
})

it('draws a ladder 50,000 deep that has no taxonomy', async () => {
  const space = reportWorkspace()
  const rungs = Array.from({ length: 50_000 }, (_, at) => `(s${at},`)
  space.write('tree.nwk', `${rungs.join('')}last${')'.repeat(rungs.length)};\n`)
  const page = await open(space, '-t tree.nwk')
  await page.fill('#search', 'last')
  expect(await texts(page, '.leaf')).toContain('last ')
  expect(await texts(page, '#composition .gap')).toEqual(['Not shown: the package has no taxonomy.'])
})

it('gives the composition of a package that has no tree', async () => {
  const page = await open(reportWorkspace(), '-T taxtable.csv -i seq_info.csv')
  expect(await texts(page, '.share')).toEqual(['Dura4', 'Alba3', 'Bruna3', 'Cana3'])
})

it('opens for an empty package', async () => {
  const page = await open(reportWorkspace(), '')
  expect(await texts(page, '#tree .gap')).toEqual(['Not shown: the package has no tree.'])
})
