import { existsSync, rmSync } from 'node:fs'
import { resolve } from 'node:path'
import { Worker } from 'node:worker_threads'
import { RefpkgError, type ErrorDetails } from '../../io/errors.js'
import { PACKAGE_ROOT } from '../../io/package-root.js'
import type { SqlRow, TableWriter } from '../connection.js'
import { NodeRows, type NodeColumns } from '../node-rows.js'
import type { SqliteConnection } from './connection.js'

/** Below this a worker takes longer to start than it saves. */
const NODES_WORTH_A_WORKER = 100_000
/** A program that bundles this library may leave it behind. */
const WORKER_SCRIPT = new URL('dist/store/sqlite/nodes-worker.js', PACKAGE_ROOT)

export interface NodesJob {
  columns: NodeColumns
  path: string
  /** The database's name, for messages. */
  name: string
}

/** A `RefpkgError`, as it crosses between threads. */
export interface Refusal extends ErrorDetails {
  code: string
  reason: string
}

/**
 * Fills a new database on two cores. A file takes one writer, so a worker writes and indexes `nodes`
 * in a file of its own, whose pages SQLite then copies in a fraction of that time.
 */
export class NodesAside implements TableWriter {
  private worker?: Worker
  private failure?: Promise<Error | undefined>

  constructor(
    private readonly connection: SqliteConnection,
    private readonly path: string,
  ) {}

  async insert(table: string, columns: readonly string[], rows: Iterable<SqlRow>): Promise<void> {
    const isLarge = rows instanceof NodeRows && rows.columns.order.length >= NODES_WORTH_A_WORKER
    if (!isLarge || !existsSync(WORKER_SCRIPT)) return this.connection.insert(table, columns, rows)
    const workerData: NodesJob = { columns: rows.columns, path: this.path, name: this.connection.name }
    const worker = (this.worker = new Worker(WORKER_SCRIPT, { workerData, execArgv: [] }))
    this.failure = new Promise((settle) => {
      worker.once('error', settle)
      worker.once('message', (refusal?: Refusal) =>
        settle(refusal && new RefpkgError(refusal.code, refusal.reason, refusal)),
      )
    })
  }

  /** Brings the worker's rows in. The table must have its indexes by now, for them to be copied too. */
  async join(): Promise<void> {
    if (!this.worker) return
    const failure = await this.failure
    if (failure) throw failure
    this.connection.runNow('ATTACH ? AS aside', resolve(this.path))
    this.connection.runNow('INSERT INTO main.nodes SELECT * FROM aside.nodes')
  }

  async discard(): Promise<void> {
    await this.worker?.terminate()
    rmSync(this.path, { force: true })
  }
}
