import { RefpkgError } from '../io/errors.js'
import { silent, type Reporter } from '../io/reporter.js'
import { namesOfRank, normalRank, type RankOrder } from '../taxonomy/ranks.js'
import { sortMatches, type AttributeValues, type NameMatch, type TaxonomySource } from '../taxonomy/source.js'
import { plainName, type Taxonomy } from '../taxonomy/taxonomy.js'
import { NONE } from '../tree/topology.js'
import { isIn, type Connection } from './connection.js'
import { readDetails, replayFromMemory, type Details, type Replay } from './details.js'
import { lazyTaxonomy } from './lazy-taxonomy.js'
import { readRankOrder } from './rank-table.js'
import { RetiredLookup } from './retired-lookup.js'
import { FORMAT_VERSION, NAME_INDEX } from './schema.js'
import { readBareIds, readLineages, readSubtrees, readWholeTree, type Tree } from './tree.js'

/** What only SQLite offers. */
export interface Shortcuts {
  packed?: Tree
  replay?: Replay
}

/** Once this many ids have been asked for, reading the whole tree is cheaper than going on by SQL. */
const IDS_WORTH_THE_TREE = { packed: 2_000, unpacked: 400_000 }

/** A taxonomy database, as one consistent snapshot. */
export class Database implements TaxonomySource {
  private readonly retired: RetiredLookup
  private idsAsked = 0
  private wholeTree?: Tree
  private withoutDetails?: Taxonomy
  private withDetails?: Taxonomy

  private constructor(
    readonly connection: Connection,
    readonly rankOrder: RankOrder,
    /** The table `refpkg_info`: where the dump came from, its date and its md5. */
    readonly info: ReadonlyMap<string, string>,
    private readonly shortcuts: Shortcuts,
    private readonly reporter: Reporter,
  ) {
    this.retired = new RetiredLookup(connection)
  }

  static async on(connection: Connection, shortcuts: Shortcuts = {}, reporter = silent): Promise<Database> {
    const { relations, name: file } = connection
    const missing = ['nodes', 'names', 'merged'].find((table) => !relations.has(table))
    if (missing) {
      const hint = '`refpkg new_database` and `refpkg tax import` make one.'
      throw new RefpkgError('not-a-database', `has no table ${missing}, so it is not a taxonomy database`, {
        file,
        hint,
      })
    }
    const info = new Map(
      relations.has('refpkg_info')
        ? await connection.all<[string, string]>('SELECT name, value FROM refpkg_info')
        : [],
    )
    if (Number(info.get('format_version')) > FORMAT_VERSION) {
      throw new RefpkgError('newer-format', 'was written by a later refpkg', {
        file,
        hint: 'Upgrade refpkg.',
      })
    }
    return new Database(connection, await readRankOrder(connection), info, shortcuts, reporter)
  }

  /** `detached` reads the synonyms and retired ids now, so that they outlive the connection. */
  async whole(mode?: 'detached'): Promise<Taxonomy> {
    const { connection, shortcuts } = this
    const replay = (mode ? undefined : shortcuts.replay) ?? replayFromMemory(connection)
    if (mode) this.withDetails = undefined
    return (this.withDetails ??= this.taxonomyOf(await this.tree(), await readDetails(connection, replay)))
  }

  lineages(ids: readonly string[]): Promise<Taxonomy> {
    this.idsAsked += ids.length
    const enough = IDS_WORTH_THE_TREE[this.shortcuts.packed ? 'packed' : 'unpacked']
    return this.idsAsked >= enough || this.wholeTree
      ? this.fromWholeTree(ids)
      : this.fromQuery(ids, readLineages)
  }

  identify(ids: readonly string[]): Promise<Taxonomy> {
    return this.shortcuts.packed || this.wholeTree ? this.lineages(ids) : this.fromQuery(ids, readBareIds)
  }

  subtrees(ids: readonly string[]): Promise<Taxonomy> {
    return this.shortcuts.packed || this.wholeTree
      ? this.fromWholeTree(ids)
      : this.fromQuery(ids, readSubtrees)
  }

  async lookUpNames(names: readonly string[]): Promise<Map<string, NameMatch[]>> {
    const { connection } = this
    // With an index, `X <…>` is in a range just after `X`. Without one, all is found in one scan.
    const from = connection.relations.has(NAME_INDEX)
      ? `${connection.list} CROSS JOIN names WHERE tax_name${connection.byCodePoint} BETWEEN value AND value || ' ='`
      : `names WHERE tax_name LIKE '% <%>' OR ${isIn(connection, 'tax_name')}`
    const found = new Map<string, NameMatch[]>(names.map((name) => [name, []]))
    const rows = await connection.all<[string, string, number]>(
      `SELECT tax_name, tax_id, is_primary FROM ${from}`,
      [...found.keys()],
    )
    for (const [name, id, isPrimary] of rows) {
      for (const form of [name, plainName(name)]) found.get(form)?.push({ id, isPrimary: Boolean(isPrimary) })
    }
    return sortMatches(found)
  }

  async usesRank(rank: string): Promise<boolean> {
    const names = [rank, ...namesOfRank(normalRank(rank))]
    const ranks = this.shortcuts.packed?.ranks
    if (ranks)
      return names.some(
        (name) => ranks.values.includes(name) && ranks.codes.includes(ranks.values.indexOf(name)),
      )
    const sql = `SELECT 1 FROM nodes WHERE ${isIn(this.connection, 'rank')} LIMIT 1`
    return (await this.connection.all(sql, names)).length > 0
  }

  async attribute(name: string): Promise<AttributeValues | undefined> {
    return (await import('./attributes.js')).readAttribute(this.connection, name)
  }

  /** Those of these ids that are current, and are neither an informally named species nor below one. */
  async validAmong(ids: readonly string[]): Promise<Set<string>> {
    const sql = `SELECT tax_id FROM nodes WHERE is_valid AND ${isIn(this.connection, 'tax_id')}`
    return new Set((await this.connection.all<[string]>(sql, ids)).flat())
  }

  close(): Promise<void> {
    return this.connection.close()
  }

  private async fromWholeTree(ids: readonly string[]): Promise<Taxonomy> {
    const taxonomy = (this.withoutDetails ??= this.taxonomyOf(await this.tree()))
    const { index } = taxonomy
    await this.retired.learn(ids.filter((id) => index.find(id) === NONE))
    return taxonomy
  }

  private async fromQuery(ids: readonly string[], read: typeof readLineages): Promise<Taxonomy> {
    const { connection } = this
    const wanted = [...ids, ...(await this.retired.learn(ids))]
    const anyFound = await connection.all(
      `SELECT 1 FROM nodes WHERE ${isIn(connection, 'tax_id')} LIMIT 1`,
      wanted,
    )
    if (anyFound.length > 0) return this.taxonomyOf(await read(connection, wanted))
    // A taxonomy cannot be empty, so the answer to none but unknown ids is any one lineage.
    const anyId = await connection.all<[string]>('SELECT tax_id FROM nodes LIMIT 1')
    return this.taxonomyOf(await readLineages(connection, anyId.flat()))
  }

  private async tree(): Promise<Tree> {
    this.wholeTree ??= this.shortcuts.packed
    if (this.wholeTree) return this.wholeTree
    const progress = this.reporter.progress(`Reading ${this.connection.name}`)
    return (this.wholeTree = await readWholeTree(this.connection).finally(() => progress.finish()))
  }

  private taxonomyOf(tree: Tree, details?: Details): Taxonomy {
    const { rankOrder, retired, connection, info } = this
    const about = { origin: connection.name, date: info.get('dump_date'), rankOrder }
    return lazyTaxonomy(tree, about, details ?? { retired, synonyms: [], readFields: () => ({}) })
  }
}
