import { accessSync, constants, existsSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { aboutFile, RefpkgError } from '../../io/errors.js'
import { silent } from '../../io/reporter.js'
import type { SqlRow } from '../connection.js'
import { NAME_INDEX_STATEMENT, schemaStatements } from '../schema.js'
import type { Change, Fill, Opened, Store } from '../store.js'
import { readWholeTree } from '../tree.js'
import { SqliteConnection, type Access } from './connection.js'
import { copyOtherTables } from './other-tables.js'
import { readPacked, writePacked, type PackedTree } from './packed.js'
import { patchTree } from './patch-tree.js'

interface OpenedFile extends Opened {
  connection: SqliteConnection
  packed?: PackedTree
}

export class SqliteStore implements Store {
  readonly dialect = 'sqlite'

  constructor(
    readonly name: string,
    private readonly reporter = silent,
  ) {}

  read(): Promise<OpenedFile | undefined> {
    return aboutFile(this.name, () =>
      statSync(this.name, { throwIfNoEntry: false }) ? this.open('read') : undefined,
    )
  }

  change<T>(work: (change: Change) => Promise<T>): Promise<T> {
    return this.transaction(async ({ connection, packed }) => {
      const touched = new Set<string>()
      const result = await work({ connection, packed, touched, dialect: this.dialect })
      if (touched.size === 0) packed?.reseal()
      else if (packed) writePacked(connection, await patchTree(connection, packed, [...touched]))
      return result
    })
  }

  index(): Promise<void> {
    return this.transaction(async ({ connection }) => {
      const progress = this.reporter.progress('Indexing')
      const tree = await readWholeTree(connection)
      connection.runNow(NAME_INDEX_STATEMENT)
      writePacked(connection, tree)
      progress.finish()
    })
  }

  rebuild(fill: Fill): Promise<void> {
    return this.locked(async (target) => {
      const { replaceAtomically, syncPath } = await import('../../io/replace.js')
      await replaceAtomically(this.name, async (temporary) => {
        const old = await this.read()
        try {
          await this.build(temporary, fill, old)
        } finally {
          await old?.connection.close()
        }
        syncPath(temporary)
        // Opening the old file has settled its journal. One left over would be played onto the new file.
        for (const suffix of ['-journal', '-wal', '-shm']) rmSync(target + suffix, { force: true })
      })
    })
  }

  private async build(path: string, fill: Fill, old: OpenedFile | undefined): Promise<void> {
    writeFileSync(path, '', { flag: 'wx' })
    if (old) await copyOtherTables(old.connection, path)
    const { NodesAside } = await import('./nodes-aside.js')
    const connection = new SqliteConnection(path, 'build', this.name)
    const tables = new NodesAside(connection, `${path}.nodes`)
    try {
      const { before, after } = schemaStatements(this.dialect)
      for (const statement of before) connection.runNow(statement)
      const tree = await fill(tables, old)
      const progress = this.reporter.progress('Indexing')
      for (const statement of after) connection.runNow(statement)
      await tables.join()
      const isEmpty = connection.allNow('SELECT 1 FROM nodes LIMIT 1').length === 0
      if (!isEmpty) writePacked(connection, tree ?? (await readWholeTree(connection)))
      await connection.commit()
      progress.finish()
    } finally {
      await connection.close()
      await tables.discard()
    }
  }

  private async transaction<T>(work: (opened: OpenedFile) => Promise<T>): Promise<T> {
    if (!existsSync(this.name))
      throw new RefpkgError('database-not-found', 'no such database', { file: this.name })
    await aboutFile(this.name, () => accessSync(this.name, constants.W_OK))
    return this.locked(async () => {
      const opened = this.open('write')
      try {
        const result = await work(opened)
        await opened.connection.commit()
        return result
      } finally {
        await opened.connection.close()
      }
    })
  }

  /** SQLite's own lock is on the file, which a rebuild replaces. This one is on its name. */
  private async locked<T>(work: (target: string) => Promise<T>): Promise<T> {
    const [{ withLock }, { clearAbandoned, linkTarget }] = await Promise.all([
      import('../../io/lock.js'),
      import('../../io/replace.js'),
    ])
    const target = await aboutFile(this.name, () => linkTarget(this.name))
    const lock = join(dirname(target), `.${basename(target)}.lock`)
    return withLock(lock, { subject: this.name, reporter: this.reporter }, () => {
      clearAbandoned(dirname(target))
      return work(target)
    })
  }

  private open(access: Access): OpenedFile {
    const connection = new SqliteConnection(this.name, access)
    const replay = <Row extends SqlRow>(sql: string): Promise<Iterable<Row>> =>
      Promise.resolve({ [Symbol.iterator]: () => connection.iterate<Row>(sql) })
    return { connection, packed: readPacked(connection), replay }
  }
}
