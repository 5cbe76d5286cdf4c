import { RefpkgError } from '../io/errors.js'
import { didYouMean } from '../io/wording.js'
import { namesOfRank, normalRank } from '../taxonomy/ranks.js'
import type { Taxonomy } from '../taxonomy/taxonomy.js'
import { whyMissing } from '../taxonomy/unknown-ids.js'
import { NONE } from '../tree/topology.js'
import { isIn, type Connection } from './connection.js'
import { Database } from './database.js'
import type { DatabaseOptions } from './location.js'
import { checkPlacement } from './placement.js'
import { storeRanks } from './rank-table.js'
import { storeFor } from './store.js'
import { belowQuery } from './tree.js'

export interface NewName {
  name: string
  source: string
  nameClass?: string
  uniqueName?: string
  isPrimary?: boolean
  isClassified?: boolean
}

export interface NodeChange {
  parent?: string
  rank?: string
  isValid?: boolean
  source: string
}

/** Runs edits as one transaction: all of them apply, or none. */
export async function withEditor(
  spec: string,
  options: DatabaseOptions,
  work: (editor: Editor) => Promise<void>,
): Promise<void> {
  const store = await storeFor(spec, options)
  await store.change(async ({ connection, touched }) =>
    work(new Editor(await Database.on(connection), touched)),
  )
}

/** The primitive edits. None can make an orphan or a cycle. */
export class Editor {
  private readonly connection: Connection
  private readonly sourceIds = new Map<string, number>()

  constructor(
    private database: Database,
    private readonly touched: Set<string>,
  ) {
    this.connection = database.connection
  }

  async has(id: string): Promise<boolean> {
    return (await this.connection.all('SELECT 1 FROM nodes WHERE tax_id = ?', id)).length > 0
  }

  /** The id itself, or its successor if it was merged. */
  async current(id: string): Promise<string> {
    if (await this.has(id)) return id
    const taxonomy = await this.database.lineages([id])
    const node = taxonomy.nodeOf(id)
    if (node !== NONE && (await this.has(taxonomy.idOf(node)))) return taxonomy.idOf(node)
    const why = whyMissing(taxonomy, id)
    throw new RefpkgError('unknown-id', `${id} is not in ${this.connection.name}${why && ` (${why})`}`)
  }

  async add(
    id: string,
    { parent, rank, isValid = true, source }: NodeChange & { parent: string; rank: string },
  ): Promise<void> {
    const { connection } = this
    const [merged] = await connection.all<[string]>('SELECT new_tax_id FROM merged WHERE old_tax_id = ?', id)
    if (merged || (await this.has(id))) {
      const hint = "Ids that begin with a letter cannot collide with NCBI's."
      throw new RefpkgError(
        'duplicate-id',
        `the id ${id} is taken${merged ? `: it was merged into ${merged[0]}` : ''}`,
        { hint },
      )
    }
    const row = [
      id,
      await this.current(parent),
      await this.knownRank(rank),
      await this.sourceId(source),
      isValid,
    ]
    await connection.run(
      'INSERT INTO nodes (tax_id, parent_id, rank, source_id, is_valid) VALUES (?, ?, ?, ?, ?)',
      ...row,
    )
    this.touched.add(id)
    await checkPlacement(this.database, id)
  }

  /** Moves or re-ranks a node, with all below it. It takes the source of the change. */
  async update(id: string, { parent, rank, isValid, source }: NodeChange): Promise<void> {
    const [before] = await this.connection.all<[string | null, string]>(
      'SELECT parent_id, rank FROM nodes WHERE tax_id = ?',
      id,
    )
    const [parentNow, rankNow] = [
      parent === undefined ? before![0] : await this.current(parent),
      rank === undefined ? before![1] : await this.knownRank(rank),
    ]
    await this.connection.run(
      'UPDATE nodes SET parent_id = ?, rank = ?, is_valid = coalesce(?, is_valid), source_id = ? WHERE tax_id = ?',
      ...[parentNow, rankNow, isValid ?? null, await this.sourceId(source), id],
    )
    this.touched.add(id)
    if (parentNow !== before![0] || rankNow !== before![1]) await checkPlacement(this.database, id)
  }

  /** A new primary name demotes the old. A name that is already there keeps what is not said of it. */
  async addName(
    id: string,
    { name, source, nameClass, uniqueName, isPrimary, isClassified }: NewName,
  ): Promise<void> {
    const { connection } = this
    const key = [id, name, nameClass ?? 'synonym']
    const isThisName = 'tax_id = ? AND tax_name = ? AND name_class = ?'
    const [twin] = await connection.all<[boolean]>(`SELECT is_primary FROM names WHERE ${isThisName}`, ...key)
    this.touched.add(id)
    if (isPrimary)
      await connection.run('UPDATE names SET is_primary = FALSE WHERE tax_id = ? AND is_primary', id)
    if (!twin) {
      const row = [uniqueName ?? null, await this.sourceId(source), isPrimary ?? false, isClassified ?? null]
      const columns = 'tax_id, tax_name, name_class, unique_name, source_id, is_primary, is_classified'
      return connection.run(`INSERT INTO names (${columns}) VALUES (?, ?, ?, ?, ?, ?, ?)`, ...key, ...row)
    }
    // A promoted name takes the source of the change, so that an update of the release keeps it.
    const promoter = isPrimary && !twin[0] ? await this.sourceId(source) : null
    await connection.run(
      `UPDATE names SET is_primary = is_primary OR ?, is_classified = coalesce(?, is_classified), source_id = coalesce(?, source_id)
        WHERE ${isThisName}`,
      ...[isPrimary ?? false, isClassified ?? null, promoter, ...key],
    )
  }

  /** Removes a node and all below it, with their names and attribute values. */
  async removeSubtree(id: string): Promise<void> {
    const { connection } = this
    if ((await this.parentOf(id)) === undefined)
      throw new RefpkgError('bad-edit', `${id} is the root, which cannot be removed`)
    const ids = (
      await connection.all<[string]>(`WITH RECURSIVE ${belowQuery(connection)} SELECT id FROM below`, [id])
    ).flat()
    for (const table of ['refpkg_attribute_values', 'names', 'nodes']) {
      if (connection.relations.has(table))
        await connection.run(`DELETE FROM ${table} WHERE ${isIn(connection, 'tax_id')}`, ids)
    }
    for (const removed of ids) this.touched.add(removed)
  }

  /** Removes one node. Its children go to its parent. */
  async dissolve(id: string): Promise<void> {
    const parent = await this.parentOf(id)
    if (parent !== undefined) {
      for (const [child] of await this.connection.all<[string]>(
        'SELECT tax_id FROM nodes WHERE parent_id = ?',
        id,
      ))
        this.touched.add(child)
      await this.connection.run('UPDATE nodes SET parent_id = ? WHERE parent_id = ?', parent, id)
    }
    await this.removeSubtree(id)
  }

  /** Adds to the table `ranks` those that only this taxonomy has. */
  async learnRanks(taxonomy: Taxonomy): Promise<void> {
    await storeRanks(this.connection, taxonomy.data.rankOrder, taxonomy.ranksInUse)
    this.database = await Database.on(this.connection)
  }

  private async parentOf(id: string): Promise<string | undefined> {
    const sql = 'SELECT parent_id FROM nodes WHERE tax_id = ? AND parent_id <> tax_id'
    return (await this.connection.all<[string]>(sql, id))[0]?.[0]
  }

  private async knownRank(written: string): Promise<string> {
    const known = (await this.connection.all<[string]>('SELECT rank FROM ranks')).flat()
    const rank = [written, ...namesOfRank(normalRank(written))].find((name) => known.includes(name))
    if (rank !== undefined) return rank
    const hint = didYouMean(written, known) ?? 'Choose one from its table `ranks`.'
    throw new RefpkgError('unknown-rank', `${this.connection.name} has no rank ${written}`, { hint })
  }

  private async sourceId(name: string): Promise<number> {
    const find = async (): Promise<number | undefined> =>
      (await this.connection.all<[number]>('SELECT id FROM source WHERE name = ?', name))[0]?.[0]
    let id = this.sourceIds.get(name) ?? (await find())
    if (id === undefined) {
      await this.connection.run('INSERT INTO source (name) VALUES (?)', name)
      id = (await find())!
    }
    this.sourceIds.set(name, id)
    return id
  }
}
