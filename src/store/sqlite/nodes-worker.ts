// The thread that `NodesAside` starts. It answers once: with nothing, or with why it failed.
import { writeFileSync } from 'node:fs'
import { parentPort, workerData } from 'node:worker_threads'
import { fileError, RefpkgError } from '../../io/errors.js'
import { NodeRows } from '../node-rows.js'
import { columnsOf, PARENT_INDEX_STATEMENT, tableStatements } from '../schema.js'
import { SqliteConnection } from './connection.js'
import type { NodesJob, Refusal } from './nodes-aside.js'

async function writeNodes({ columns, path, name }: NodesJob): Promise<void> {
  writeFileSync(path, '', { flag: 'wx' })
  const connection = new SqliteConnection(path, 'build', name)
  try {
    connection.runNow(tableStatements('nodes', 'sqlite').before)
    await connection.insert('nodes', columnsOf('nodes'), new NodeRows(columns))
    connection.runNow(PARENT_INDEX_STATEMENT)
    await connection.commit()
  } finally {
    await connection.close()
  }
}

function refusalOf(error: unknown): Refusal {
  if (!(error instanceof RefpkgError)) throw error
  const { code, reason, file, hint } = error
  return { code, reason, file, hint }
}

const job = workerData as NodesJob
parentPort!.postMessage(await writeNodes(job).catch((error) => refusalOf(fileError(error, job.name))))
