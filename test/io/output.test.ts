import fc from 'fast-check'
import * as fs from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { describe, expect, it } from 'vitest'
import { ifUnlocked, withLock } from '../../src/io/lock.js'
import { writeOutput, writeText } from '../../src/io/output.js'
import { temporaryIn } from '../../src/io/replace.js'
import { Sink } from '../../src/io/sink.js'
import { TAXTABLE } from '../refpkg/fixture.js'
import { Workspace } from '../support/workspace.js'

const LONELY = 'tax_name,tax_id,rank\r\nBeta sola,21,species\r\n'

describe('an output file', () => {
  it('is left as it was if the writer fails', async () => {
    const workspace = new Workspace({ out: 'old' })
    const writing = writeOutput(workspace.path('out'), (sink) => {
      sink.write('x'.repeat(1 << 20))
      throw new Error('halfway')
    })
    await expect(writing).rejects.toThrow('halfway')
    expect([workspace.list(), workspace.read('out')]).toEqual([['out'], 'old'])
  })

  it('keeps its permissions, and the link that leads to it', async () => {
    const workspace = new Workspace({ real: 'old' })
    fs.chmodSync(workspace.path('real'), 0o640)
    fs.symlinkSync('real', workspace.path('link'))
    await writeText(workspace.path('link'), 'new')
    expect([workspace.read('real'), fs.statSync(workspace.path('real')).mode & 0o777]).toEqual(['new', 0o640])
  })

  it("clears a dead process's temporary file, and spares a live one's", async () => {
    const workspace = new Workspace()
    const live = temporaryIn(workspace.dir)
    const dead = live.replace(`-${process.pid}-`, `-${workspace.shell('echo $$').stdout.trim()}-`)
    for (const path of [live, dead]) fs.writeFileSync(path, '')
    await writeText(workspace.path('out'), '')
    expect([fs.existsSync(live), fs.existsSync(dead)]).toEqual([true, false])
  })

  it.each([
    ['the input', 'refpkg lonelynodes t.csv -o t.csv; cat t.csv'],
    ['/dev/stdout', 'refpkg lonelynodes t.csv -o /dev/stdout | cat'],
    ['a FIFO', 'mkfifo f; refpkg lonelynodes t.csv -o f & cat f; wait $!; test -p f'],
    ['a process', 'refpkg lonelynodes t.csv -o >(cat) | cat'],
  ])('may be %s', (_, script) => {
    expect(new Workspace({ 't.csv': TAXTABLE }).shell(script)).toMatchObject({ status: 0, stdout: LONELY })
  })
})

describe('a sink', () => {
  it('delivers text and bytes in order, whatever the size of its blocks', () =>
    fc.assert(
      fc.property(
        fc.array(fc.oneof(fc.string({ unit: 'grapheme' }), fc.uint8Array({ size: 'large' }), fc.nat(255))),
        fc.integer({ min: 1, max: 99 }),
        (parts, size) => {
          const blocks: Buffer[] = []
          const sink = new Sink((block) => blocks.push(Buffer.from(block)), size)
          for (const part of parts) {
            if (typeof part === 'string') sink.write(part)
            else if (typeof part === 'number') sink.writeByte(part)
            else sink.writeBytes(Buffer.from(part))
          }
          sink.flush()
          expect(Buffer.concat(blocks)).toEqual(
            Buffer.concat(parts.map((part) => Buffer.from(typeof part === 'number' ? [part] : part))),
          )
        },
      ),
    ))
})

describe('a lock', () => {
  it('admits one holder at a time, and leaves no file even if the work fails', async () => {
    const workspace = new Workspace({ lock: '' })
    const events: string[] = []
    const hold = () =>
      withLock(workspace.path('lock'), { subject: 'it' }, async () => {
        events.push('in')
        await ifUnlocked(workspace.path('lock'), () => void events.push('intruder'))
        await sleep(5)
        events.push('out')
        throw new Error('failed')
      })
    await Promise.allSettled([hold(), hold(), hold()])
    expect([events.join(' '), workspace.list()]).toEqual(['in out in out in out', []])
  })
})
