import Sqlite from 'better-sqlite3'
import { Workspace, type RunOptions } from '../support/workspace.js'
import { dumpFiles } from './dump.js'

/** One database, wherever it is kept. */
export interface Target {
  /** What stands for it on a command line. */
  words: string[]
  sql(statement: string): Promise<unknown[][]>
}

export type MakeTarget = (workspace: Workspace, name: string) => Target

export const sqliteTarget: MakeTarget = (workspace, name) => ({
  words: [`${name}.db`],
  async sql(text) {
    const database = new Sqlite(workspace.path(`${name}.db`))
    try {
      const statement = database.prepare(text)
      if (statement.reader) return statement.raw().all() as unknown[][]
      statement.run()
      return []
    } finally {
      database.close()
    }
  },
})

/** A workspace with a dump, in whose command lines DB and OTHER stand for two databases. */
export class Lab extends Workspace {
  readonly db: Target
  readonly other: Target

  constructor(makeTarget: MakeTarget, files: Record<string, string | Buffer> = {}) {
    super({ ...dumpFiles(), ...files })
    this.db = makeTarget(this, 'first')
    this.other = makeTarget(this, 'second')
  }

  /** With DB built from the dump. */
  loaded() {
    this.ok('new_database DB -z dump')
    return this
  }

  /** The ids from below the root down, as `2;5;10`. */
  lineage(id: string, database = 'DB') {
    return this.ok(`tax lineage ${database} --ids ${id}`).trim().split('\t')[1]
  }

  override run(command: string | string[], options?: RunOptions) {
    return super.run(this.expand(command), options)
  }

  override start(command: string | string[], options?: RunOptions) {
    return super.start(this.expand(command), options)
  }

  private expand(command: string | string[]) {
    const words = Array.isArray(command) ? command : command.split(' ')
    return words.flatMap((word) =>
      word === 'DB' ? this.db.words : word === 'OTHER' ? this.other.words : word,
    )
  }
}

export const crlf = (...lines: string[]) => lines.map((line) => `${line}\r\n`).join('')

export const GROUP_YAML = `type: node
tax_id: lab_1
parent_id: 20
rank: species group
source_name: lab
names:
  - {tax_name: "Alba'; DROP TABLE nodes; --", is_primary: yes}
  - {tax_name: 'White \\ group'}
children: [21]
---
type: name
tax_id: "31"
source_name: lab
names: [{tax_name: Stagna tarda, is_primary: true}]
`
