import { RefpkgError } from '../io/errors.js'
import { itemAt, type ListBatch } from '../io/lists.js'
import { silent, type Reporting } from '../io/reporter.js'
import { counted } from '../io/wording.js'
import { NONE } from '../tree/topology.js'
import type { TaxonomySource } from './source.js'
import type { Taxonomy } from './taxonomy.js'

export type UnknownAction = 'error' | 'warn'

const MOST_NAMED = 20

/** Gathers the ids that a taxonomy lacks, and names them with their lines in one error or warning. */
export class UnknownIds {
  private count = 0
  private readonly named = new Map<string, string>()
  private place: { file?: string; line?: number } = {}
  private origin = ''
  private anyDeleted = false

  constructor(
    private readonly source: Pick<TaxonomySource, 'lookUpNames'> | undefined,
    private readonly options: Reporting & { action?: UnknownAction; hint?: string } = {},
  ) {}

  /** `nodesOf` for a command that streams: under `error`, the first batch with a missing id ends the run. */
  async resolve(taxonomy: Taxonomy, batch: ListBatch, current?: Int32Array): Promise<Int32Array> {
    const nodes = this.nodesOf(taxonomy, batch, current)
    if (this.options.action !== 'warn') await this.finish()
    return nodes
  }

  /** The node of each id, and NONE for a blank or missing one. `nodes` has those that are current. */
  nodesOf(taxonomy: Taxonomy, batch: ListBatch, nodes = taxonomy.index.findAll(batch)): Int32Array {
    for (let at = nodes.indexOf(NONE); at >= 0; at = nodes.indexOf(NONE, at + 1)) {
      const id = itemAt(batch, at)
      nodes[at] = taxonomy.nodeOf(id)
      if (nodes[at] === NONE && id !== '') this.add(taxonomy, id, batch.file, batch.lines?.[at])
    }
    return nodes
  }

  add(taxonomy: Taxonomy, id: string, file?: string, line?: number): void {
    if (this.named.has(id)) return
    if (this.count++ === 0) [this.place, this.origin] = [{ file, line }, taxonomy.data.origin]
    if (this.named.size === MOST_NAMED) return
    const notes = [line === undefined ? '' : `line ${line}`, whyMissing(taxonomy, id)].filter(Boolean)
    this.named.set(id, notes.length > 0 ? `${id} (${notes.join(', ')})` : id)
    this.anyDeleted ||= taxonomy.resolve(id).status === 'deleted'
  }

  /** Throws or warns, if any id was missing. */
  async finish(): Promise<void> {
    if (this.count === 0) return
    const { action = 'error', reporter = silent } = this.options
    const more = this.count > this.named.size ? ` and ${this.count - this.named.size} more` : ''
    const ids = [...this.named.values()].join(', ') + more
    const reason = `${counted(this.count, 'id')} not in ${this.origin}: ${ids}`
    const names = await this.namesGivenAsIds()
    if (action === 'warn') return reporter.warn(names ? `${reason}. ${names}` : reason, this.place)
    const code = this.anyDeleted && this.count === 1 ? 'deleted-id' : 'unknown-id'
    throw new RefpkgError(code, reason, { ...this.place, hint: names ?? this.options.hint })
  }

  private async namesGivenAsIds(): Promise<string | undefined> {
    const words = [...this.named.keys()].filter((id) => /\p{L}/u.test(id))
    if (words.length === 0 || !this.source) return undefined
    for (const [name, [match]] of await this.source.lookUpNames(words)) {
      if (match)
        return `${name} is a name, and its id is ${match.id}: \`refpkg namelookup\` turns names into ids.`
    }
    return undefined
  }
}

/** The node of an id, or of its successor. A missing id is refused. */
export function requireNode(taxonomy: Taxonomy, id: string): number {
  const node = taxonomy.nodeOf(id)
  if (node !== NONE) return node
  const why = whyMissing(taxonomy, id)
  const code = taxonomy.resolve(id).status === 'deleted' ? 'deleted-id' : 'unknown-id'
  throw new RefpkgError(code, `${id} is not in ${taxonomy.data.origin}${why && ` (${why})`}`)
}

/** What more there is to say of a missing id than that it is missing. */
export function whyMissing(taxonomy: Taxonomy, id: string): string {
  const resolution = taxonomy.resolve(id)
  if ('node' in resolution) return ''
  const { date } = taxonomy.data
  const fate = resolution.status === 'deleted' ? `deleted${date ? ` as of the dump of ${date}` : ''}` : ''
  return resolution.successor ? `merged into ${resolution.successor}, which is ${fate || 'absent'}` : fate
}
