import { endianness } from 'node:os'
import { RefpkgError } from '../../io/errors.js'
import { CodeColumn, StringColumn } from '../../taxonomy/columns.js'
import { IdIndex } from '../../taxonomy/id-index.js'
import { Topology } from '../../tree/topology.js'
import type { Tree } from '../tree.js'
import type { SqliteConnection } from './connection.js'

export const PACKED_TABLE = 'refpkg_packed'
const LAYOUT = `1 ${endianness()}`
const PART_BYTES = 256 * 1024

/** Vouches for the arrays. docs/database.md argues why no write can leave it standing. */
interface Seal {
  layout: string
  schemaVersion: number
  changeCounter?: number
  byteLengths: Record<string, number>
  rankValues: readonly string[]
}

/** A copy of the tree's arrays as blobs in the same file, for queries that touch much of it. */
export function writePacked(connection: SqliteConnection, tree: Tree): void {
  const index = tree.index ?? IdIndex.of(tree.ids)
  const arrays: Record<string, ArrayBufferView> = {
    parent: tree.topology.parent,
    listedOrder: tree.listedOrder ?? tree.topology.parent.map((_, node) => node),
    ranks: tree.ranks.codes,
    idBytes: tree.ids.bytes,
    idOffsets: tree.ids.offsets,
    nameBytes: tree.names.bytes,
    nameOffsets: tree.names.offsets,
    byNumber: index.byNumber,
    byText: Int32Array.from(index.byText.values()),
  }
  connection.runNow(
    `CREATE TABLE IF NOT EXISTS ${PACKED_TABLE} (name TEXT, part INTEGER, data BLOB, PRIMARY KEY (name, part))`,
  )
  connection.runNow(`DELETE FROM ${PACKED_TABLE}`)
  for (const table of ['nodes', 'names']) {
    for (const event of ['insert', 'update', 'delete']) {
      const trigger = `${PACKED_TABLE}_${table}_${event}`
      connection.runNow(`DROP TRIGGER IF EXISTS ${trigger}`)
      connection.runNow(
        `CREATE TRIGGER ${trigger} AFTER ${event} ON ${table} BEGIN DELETE FROM ${PACKED_TABLE} WHERE name = 'seal'; END`,
      )
    }
  }
  const byteLengths: Record<string, number> = {}
  for (const [name, { buffer, byteOffset, byteLength }] of Object.entries(arrays)) {
    byteLengths[name] = byteLength
    for (let start = 0; start < byteLength; start += PART_BYTES) {
      const part = Buffer.from(buffer, byteOffset + start, Math.min(PART_BYTES, byteLength - start))
      connection.runNow(`INSERT INTO ${PACKED_TABLE} VALUES (?, ?, ?)`, name, start / PART_BYTES, part)
    }
  }
  seal(connection, { byteLengths, rankValues: tree.ranks.values })
}

/** The packed tree, if there is one and nothing has been written since. Each array is read on first use. */
export function readPacked(connection: SqliteConnection): PackedTree | undefined {
  if (!connection.relations.has(PACKED_TABLE)) return undefined
  const [row] = connection.allNow<[string]>(`SELECT data FROM ${PACKED_TABLE} WHERE name = 'seal'`)
  const found = row && (JSON.parse(row[0]) as Seal)
  const isCurrent =
    found?.layout === LAYOUT &&
    found.schemaVersion === schemaVersion(connection) &&
    found.changeCounter === connection.changeCounter
  return isCurrent ? new PackedTree(connection, found) : undefined
}

export class PackedTree implements Tree {
  private readonly loaded: { -readonly [Part in keyof Tree]?: Tree[Part] } = {}

  constructor(
    private readonly connection: SqliteConnection,
    private readonly found: Seal,
  ) {}

  get topology(): Topology {
    return (this.loaded.topology ??= new Topology(new Int32Array(this.read('parent'))))
  }

  get listedOrder(): Int32Array {
    return (this.loaded.listedOrder ??= new Int32Array(this.read('listedOrder')))
  }

  get ranks(): CodeColumn {
    return (this.loaded.ranks ??= new CodeColumn(new Uint16Array(this.read('ranks')), this.found.rankValues))
  }

  get ids(): StringColumn {
    return (this.loaded.ids ??= this.readStrings('id'))
  }

  get names(): StringColumn {
    return (this.loaded.names ??= this.readStrings('name'))
  }

  get index(): IdIndex {
    return (this.loaded.index ??= new IdIndex(
      new Int32Array(this.read('byNumber')),
      new Map(Array.from(new Int32Array(this.read('byText')), (node) => [this.ids.get(node), node])),
    ))
  }

  /** For a transaction that changes neither nodes nor names. */
  reseal(): void {
    seal(this.connection, this.found)
  }

  private readStrings(name: string): StringColumn {
    return new StringColumn(
      Buffer.from(this.read(`${name}Bytes`)),
      new Uint32Array(this.read(`${name}Offsets`)),
    )
  }

  private read(name: string): ArrayBuffer {
    const bytes = Buffer.allocUnsafeSlow(this.found.byteLengths[name]!)
    let filled = 0
    const parts = this.connection.iterate<[Buffer]>(
      `SELECT data FROM ${PACKED_TABLE} WHERE name = ? ORDER BY part`,
      name,
    )
    for (const [part] of parts) filled += part.copy(bytes, filled)
    if (filled === bytes.length) return bytes.buffer
    const hint = '`refpkg tax index` makes them again.'
    throw new RefpkgError('damaged-database', 'its packed arrays are cut short', {
      file: this.connection.name,
      hint,
    })
  }
}

function seal(connection: SqliteConnection, content: Pick<Seal, 'byteLengths' | 'rankValues'>): void {
  const before = connection.changeCounter
  const changeCounter = before === undefined ? undefined : (before + 1) >>> 0
  const sealed: Seal = { ...content, layout: LAYOUT, schemaVersion: schemaVersion(connection), changeCounter }
  connection.runNow(`INSERT OR REPLACE INTO ${PACKED_TABLE} VALUES ('seal', 0, ?)`, JSON.stringify(sealed))
}

function schemaVersion(connection: SqliteConnection): number {
  return connection.allNow<[number]>('PRAGMA schema_version')[0]![0]
}
