import { spawnSync } from 'node:child_process'
import * as fs from 'node:fs'
import { describe, expect, it } from 'vitest'
import { Refpkg } from '../../src/refpkg/refpkg.js'
import { CREATE, INPUTS, manifestIn, snapshot, wholeStates, withPackage } from '../refpkg/fixture.js'
import { EXECUTABLE, Workspace } from '../support/workspace.js'

const SIXTEEN = Array.from({ length: 16 }, (_, at) => at)

describe('many at once', () => {
  it('keeps the change of each of sixteen writers', async () => {
    const workspace = withPackage()
    for (const at of SIXTEEN) workspace.write(`${at}/same-name.txt`, `writer ${at}`)
    const results = await Promise.all(
      SIXTEEN.map((at) => workspace.start(`update p k${at}=${at}/same-name.txt`)),
    )
    expect(results.map(({ status }) => status)).toEqual(SIXTEEN.map(() => 0))
    const { files } = manifestIn(workspace)
    for (const at of SIXTEEN) expect(workspace.read(`p/${files[`k${at}`]}`)).toBe(`writer ${at}`)
    expect(wholeStates(workspace.path('p')).past).toHaveLength(16)
    expect(workspace.list('p').filter((name) => name.startsWith('.'))).toEqual([])
  })

  it('lets one of sixteen creators win, or with --clobber all of them', async () => {
    const workspace = new Workspace(INPUTS)
    const race = (flags: string) =>
      Promise.all(SIXTEEN.map(() => workspace.start(`create -l x -t tree.nwk ${flags}`)))
    const [plain, clobbering] = [await race('-P p'), await race('-c -P q')]
    expect(plain.filter(({ status }) => status === 0)).toHaveLength(1)
    expect(plain.filter(({ stderr }) => stderr.includes('[package-exists]'))).toHaveLength(15)
    expect(clobbering.map(({ status }) => status)).toEqual(SIXTEEN.map(() => 0))
    for (const name of ['p', 'q']) expect(workspace.list(name)).toEqual(['CONTENTS.json', 'tree.nwk'])
  })

  it('never shows a reader half a change, even as files are replaced and deleted', async () => {
    const workspace = new Workspace(INPUTS)
    workspace.ok(CREATE)
    const path = workspace.path('p')
    let reading = true
    const writer = (async () => {
      while (reading) {
        const refpkg = await Refpkg.open(path)
        await refpkg.updateFiles({
          tree: workspace.path('tree.nwk'),
          seq_info: workspace.path('seq_info.csv'),
        })
        await refpkg.strip()
        await workspace.start(`${CREATE} --clobber`)
      }
    })()
    const reader = async (command: string) => {
      for (let round = 0; round < 15; round++)
        expect(await workspace.start(command)).toMatchObject({ status: 0, stderr: '' })
    }
    await Promise.all(['check --strict p', 'info -t p', 'pack p'].map(reader)).finally(
      () => (reading = false),
    )
    await writer
  })
})

describe('permissions', () => {
  const mode = (path: string) => (fs.statSync(path).mode & 0o7777).toString(8)

  it.each([
    ['077', '700', '600'],
    ['002', '775', '664'],
  ])('follow the umask %s', (umask, folderMode, fileMode) => {
    const workspace = new Workspace(INPUTS)
    expect(
      workspace.shell(`umask ${umask}; chmod 400 tree.nwk; refpkg ${CREATE}; refpkg update p mask=log.txt`)
        .status,
    ).toBe(0)
    expect(mode(workspace.path('p'))).toBe(folderMode)
    expect(new Set(workspace.list('p').map((name) => mode(workspace.path(`p/${name}`))))).toEqual(
      new Set([fileMode]),
    )
  })

  // Root may do anything, so it runs these as others, if they can reach the executable.
  const isRoot = process.getuid?.() === 0
  const GROUP = 64_000
  const runAs = (uid: number, cwd: string, command: string, umask = '002') =>
    spawnSync('sh', ['-c', `umask ${umask}; exec "$0" "$1" ${command}`, process.execPath, EXECUTABLE], {
      cwd,
      encoding: 'utf8',
      ...(isRoot && { uid, gid: GROUP + (uid % 2) }),
    })
  const canSwitch = isRoot && runAs(64_002, '/', '--version').status === 0

  it.skipIf(isRoot && !canSwitch)('let a read-only package be read, and not changed', () => {
    const workspace = withPackage()
    const before = snapshot(workspace.path('p'))
    workspace.shell('chmod 755 .; chmod -R a+rX,a-w p')
    for (const command of ['info p', 'rp p tree', 'check --strict --fix p', 'log p']) {
      expect(runAs(64_002, workspace.dir, command)).toMatchObject({ status: 0, stderr: '' })
    }
    for (const command of ['update p mask=log.txt', 'strip p', 'create -c -P p -l x']) {
      expect(runAs(64_002, workspace.dir, command).stderr).toMatch(/^refpkg: error: p: permission denied/)
    }
    workspace.shell('chmod -R u+w p')
    expect(snapshot(workspace.path('p'))).toEqual(before)
  })

  it.skipIf(!canSwitch)('let the members of a group share a package in a setgid folder', () => {
    const workspace = new Workspace(INPUTS)
    fs.chownSync(workspace.dir, 0, GROUP)
    fs.chmodSync(workspace.dir, 0o2777)
    // The first user's own group is another, so the files can have this one only by inheriting it.
    expect(runAs(64_001, workspace.dir, CREATE).stderr).toBe('')
    for (const command of ['update p tree=tree.nwk', 'strip p'])
      expect(runAs(64_002, workspace.dir, command, '022').stderr).toBe('')
    expect([mode(workspace.path('p')), mode(workspace.path('p/CONTENTS.json'))]).toEqual(['2775', '664'])
    expect(new Set(workspace.list('p').map((name) => fs.statSync(workspace.path(`p/${name}`)).gid))).toEqual(
      new Set([GROUP]),
    )
  })
})
