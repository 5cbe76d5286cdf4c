import { spawn, spawnSync } from 'node:child_process'
import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, onTestFinished } from 'vitest'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))
export const EXECUTABLE = join(ROOT, 'bin/run.js')

export interface RunOptions {
  input?: string | Buffer
  env?: Record<string, string | undefined>
}

export interface Result {
  status: number | null
  signal: string | null
  stdout: string
  stderr: string
}

const environment = (env = {}) => ({ ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...env })

/** A folder that is removed after the current test, and the real executable run within it. */
export class Workspace {
  readonly dir = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'refpkg-test-')))

  constructor(files: Record<string, string | Buffer> = {}) {
    onTestFinished(() => fs.rmSync(this.dir, { recursive: true, force: true }))
    for (const [name, content] of Object.entries(files)) this.write(name, content)
  }

  path(name: string) {
    return join(this.dir, name)
  }

  write(name: string, content: string | Buffer) {
    fs.mkdirSync(dirname(this.path(name)), { recursive: true })
    fs.writeFileSync(this.path(name), content)
    return this.path(name)
  }

  read(name: string) {
    return fs.readFileSync(this.path(name), 'utf8')
  }

  list(name = '.') {
    return fs.readdirSync(this.path(name)).sort()
  }

  /** `command` is split at spaces, unless it is an array. */
  run(command: string | string[], options: RunOptions = {}): Result {
    return this.spawn(process.execPath, [EXECUTABLE, ...words(command)], options)
  }

  /** Runs a command that must succeed, and returns its output. */
  ok(command: string | string[], options?: RunOptions) {
    const { status, stdout, stderr } = this.run(command, options)
    expect(status, stderr).toBe(0)
    return stdout
  }

  /** Runs a command that must fail with an error of our own, and returns the message. */
  refused(command: string | string[], options?: RunOptions & { status?: number }) {
    const { status, stderr } = this.run(command, options)
    expect(status, stderr).toBe(options?.status ?? 1)
    expect(stderr).not.toMatch(/^\s+at .*:\d+|\[internal\]/m)
    return stderr
  }

  /** Runs a bash script, in which `refpkg` is the executable. */
  shell(script: string, options: RunOptions = {}): Result {
    const prelude = 'set -eo pipefail; refpkg() { "$NODE" "$REFPKG" "$@"; }\n'
    const env = { ...options.env, NODE: process.execPath, REFPKG: EXECUTABLE }
    return this.spawn('bash', ['-c', prelude + script], { ...options, env })
  }

  /** `run` without blocking, for tests of concurrency and tests that serve. */
  start(command: string | string[], { input = '', env }: RunOptions = {}): Promise<Result> {
    const child = spawn(process.execPath, [EXECUTABLE, ...words(command)], {
      cwd: this.dir,
      env: environment(env),
    })
    const output = { stdout: '', stderr: '' }
    child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text))
    child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text))
    child.stdin.on('error', () => {}).end(input)
    return new Promise((resolve) =>
      child.on('close', (status, signal) => resolve({ status, signal, ...output })),
    )
  }

  private spawn(program: string, argv: string[], { input, env }: RunOptions): Result {
    const options = { cwd: this.dir, input, env: environment(env), maxBuffer: 1 << 28, timeout: 170_000 }
    return spawnSync(program, argv, { ...options, encoding: 'utf8' })
  }
}

function words(command: string | string[]) {
  return Array.isArray(command) ? command : command.split(' ').filter(Boolean)
}
