/** The ids that a taxonomy once had. */
export interface RetiredIds {
  successor(id: string): string | undefined
  isDeleted(id: string): boolean
  merged(): Iterable<readonly [oldId: string, newId: string]>
  deleted(): Iterable<string>
}

/** Holds lists of retired ids, and indexes them only if an id turns out to be missing. */
export class RetiredLists implements RetiredIds {
  private successors?: Map<string, string>
  private deletedSet?: Set<string>

  /** Both must be iterable more than once. */
  constructor(
    private readonly mergedIds: Iterable<readonly [string, string]> = [],
    private readonly deletedIds: Iterable<string> = [],
  ) {}

  successor(id: string): string | undefined {
    return (this.successors ??= new Map(this.mergedIds)).get(id)
  }

  isDeleted(id: string): boolean {
    return (this.deletedSet ??= new Set(this.deletedIds)).has(id)
  }

  merged(): Iterable<readonly [string, string]> {
    return this.mergedIds
  }

  deleted(): Iterable<string> {
    return this.deletedIds
  }
}
