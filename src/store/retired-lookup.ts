import type { RetiredIds } from '../taxonomy/retired.js'
import { isIn, type Connection } from './connection.js'

/** What the database says of the retired ids among those that it has been asked about. */
export class RetiredLookup implements RetiredIds {
  private readonly successors = new Map<string, string>()
  private readonly deletedIds = new Set<string>()

  constructor(private readonly connection: Connection) {}

  /** Looks up these ids, and the ids that they lead to. Returns the latter. */
  async learn(ids: readonly string[]): Promise<string[]> {
    const { connection } = this
    const reached = new Set<string>()
    for (let pending = ids; pending.length > 0;) {
      const merges = await connection.all<[string, string]>(
        `SELECT old_tax_id, new_tax_id FROM merged WHERE new_tax_id IS NOT NULL AND ${isIn(connection, 'old_tax_id')}`,
        pending,
      )
      if (connection.relations.has('refpkg_deleted')) {
        const sql = `SELECT tax_id FROM refpkg_deleted WHERE ${isIn(connection, 'tax_id')}`
        for (const [id] of await connection.all<[string]>(sql, pending)) this.deletedIds.add(id)
      }
      for (const [oldId, newId] of merges) this.successors.set(oldId, newId)
      pending = merges.map(([, newId]) => newId).filter((id) => !reached.has(id) && reached.add(id))
    }
    return [...reached]
  }

  successor(id: string): string | undefined {
    return this.successors.get(id)
  }

  isDeleted(id: string): boolean {
    return this.deletedIds.has(id)
  }

  merged(): Iterable<[string, string]> {
    return this.successors
  }

  deleted(): Iterable<string> {
    return this.deletedIds
  }
}
