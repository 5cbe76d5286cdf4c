import { existsSync, readFileSync, rmSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import type { Result, RunOptions, Workspace } from './workspace.js'

const PRELOAD = fileURLToPath(new URL('fault-preload.cjs', import.meta.url))

export type Fault = 'SIGKILL' | 'ENOSPC' | 'EACCES' | 'EIO'

export interface FaultyRun extends Result {
  /** The call that was struck, such as `renameSync`. Absent if the command made too few. */
  struck?: string
}

/**
 * Runs the real executable, and strikes its nth call that changes the disk, counting from 1.
 * A write is struck halfway. Writes made by native code, such as SQLite's, are not seen.
 */
export function runWithFault(
  workspace: Workspace,
  command: string | string[],
  fault: Fault,
  nth: number,
  options: RunOptions = {},
): FaultyRun {
  const report = `${workspace.dir}.struck`
  const env = {
    ...options.env,
    NODE_OPTIONS: `--require ${JSON.stringify(PRELOAD)}`,
    FAULT: JSON.stringify({ fault, nth, report }),
  }
  const result = workspace.run(command, { ...options, env })
  const struck = existsSync(report) ? readFileSync(report, 'utf8') : undefined
  rmSync(report, { force: true })
  return { ...result, struck }
}

/**
 * Strikes each step of a command in turn, with `reset` before every run and `verify` after every
 * one that was struck. Returns the number of steps.
 */
export async function atEveryStep(
  workspace: Workspace,
  command: string | string[],
  fault: Fault,
  hooks: RunOptions & { reset(): unknown; verify(run: FaultyRun, step: string): unknown },
): Promise<number> {
  for (let nth = 1; ; nth++) {
    await hooks.reset()
    const run = runWithFault(workspace, command, fault, nth, hooks)
    if (run.struck === undefined) {
      if (run.status !== 0) throw new Error(`the command fails even with no fault: ${run.stderr}`)
      return nth - 1
    }
    await hooks.verify(run, `${fault} at step ${nth}, ${run.struck}`)
    // The test runner needs its event loop now and then.
    await new Promise(setImmediate)
  }
}
