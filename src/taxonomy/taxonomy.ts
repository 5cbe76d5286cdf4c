import { NONE } from '../tree/topology.js'
import { added, grafted, mapped, moved, removed, type NewTaxon, type TaxonChange } from './derive.js'
import type { FormatName, TextFormatName, WriteOptions } from './format-options.js'
import { TaxonomyNodes, type Taxon } from './nodes.js'
import { collapsed, pruned, type Pruning } from './prune.js'
import { selectNodes } from './select.js'
import { matchNames } from './source.js'
import { requireNode } from './unknown-ids.js'
import { distanceBetween, fold, nodesInOrder, pathBetween, type Order } from './walks.js'

export {
  plainName,
  type FieldName,
  type Resolution,
  type Synonym,
  type Taxon,
  type TaxonomyData,
} from './nodes.js'

/**
 * An immutable taxonomy, the same whatever it was read from. A merged id stands for its successor,
 * and an unknown one is refused. Each edit gives a new taxonomy, in time that grows with its size.
 */
export class Taxonomy extends TaxonomyNodes implements Iterable<Taxon> {
  get root(): Taxon {
    return this.taxonOf(0)
  }

  has(id: string): boolean {
    return this.nodeOf(id) !== NONE
  }

  taxon(id: string): Taxon {
    return this.taxonOf(this.node(id))
  }

  /** The taxa that bear a name, those whose primary name it is first; or those that pass a test. */
  find(wanted: string | ((taxon: Taxon) => boolean)): Taxon[] {
    if (typeof wanted !== 'string') return [...this].filter((taxon) => wanted(taxon))
    const [matches = []] = matchNames(this, [wanted]).values()
    return matches.map(({ id }) => this.taxon(id))
  }

  /** The taxon above; or, given a rank, the taxon of its lineage at that rank, which may be itself. */
  parent(id: string, rank?: string): Taxon | undefined {
    const node = this.node(id)
    const found = rank === undefined ? this.topology.parent[node]! : this.ancestorAt(rank)(node)
    return found === NONE ? undefined : this.taxonOf(found)
  }

  children(id: string): Taxon[] {
    return this.taxa(this.topology.children(this.node(id)))
  }

  /** From the root down to the taxon, both included. */
  lineage(id: string): Taxon[] {
    return this.taxa(this.topology.lineage(this.node(id)))
  }

  /** The lowest common ancestor. */
  lca(id: string, ...others: string[]): Taxon {
    return this.taxonOf(
      others.reduce((above, other) => this.topology.lca(above, this.node(other)), this.node(id)),
    )
  }

  /** Up from one taxon to the common ancestor and down to the other, all included. */
  path(from: string, to: string): Taxon[] {
    return this.taxa(pathBetween(this, this.node(from), this.node(to)))
  }

  /** The summed branch lengths of the path, or its number of branches if the source has no lengths. */
  distance(from: string, to: string): number {
    return distanceBetween(this, this.node(from), this.node(to))
  }

  *traverse({ order = 'pre', from }: { order?: Order; from?: string } = {}): Generator<Taxon> {
    for (const node of nodesInOrder(this, order, from === undefined ? 0 : this.node(from)))
      yield this.taxonOf(node)
  }

  [Symbol.iterator](): Iterator<Taxon> {
    return this.traverse()
  }

  /** Works from the leaves up, giving each taxon the results of its children. */
  fold<T>(combine: (taxon: Taxon, children: T[]) => T): T {
    return fold(this, combine)
  }

  /** A taxon and all below it. */
  subtree(id: string): Taxonomy {
    return selectNodes(this, () => true, this.node(id))
  }

  /** The root and the taxa that pass, each under its nearest ancestor that passed. */
  filter(keep: (taxon: Taxon) => boolean): Taxonomy {
    return selectNodes(this, (node) => keep(this.taxonOf(node)))
  }

  /** Changes the name, rank or branch length of each taxon for which `change` gives one. */
  map(change: (taxon: Taxon) => TaxonChange | undefined): Taxonomy {
    return mapped(this, change)
  }

  /** Only the lineages of `keep`, and nothing of the subtrees of `remove`. */
  prune(pruning: Pruning): Taxonomy {
    return pruned(this, pruning)
  }

  /** Dissolves each taxon with one child, but for the root, those with sequences and `except`. */
  collapse(except: readonly string[] = []): Taxonomy {
    return collapsed(this, except)
  }

  /** Hangs another taxonomy, root and all, below a taxon. */
  graft(parent: string, branch: Taxonomy): Taxonomy {
    return grafted(this, this.node(parent), branch)
  }

  /** Adds taxa, in any order. Each names its parent. */
  add(taxa: readonly NewTaxon[]): Taxonomy {
    return added(this, taxa)
  }

  /** Moves a taxon, with all below it. */
  move(id: string, parent: string): Taxonomy {
    return moved(this, this.node(id), this.node(parent))
  }

  rename(id: string, name: string): Taxonomy {
    const current = this.taxon(id).id
    return this.map((taxon) => (taxon.id === current ? { name } : undefined))
  }

  /** Removes one taxon, and gives its children to its parent. `prune` removes a subtree. */
  remove(id: string): Taxonomy {
    return removed(this, this.node(id))
  }

  /** Replaces `path` once all is written. `ncbi` and `ott` make a folder, a .zip or a .tar.gz. */
  async write(path: string, format: FormatName, options?: WriteOptions): Promise<void> {
    return (await import('./formats.js')).writeTaxonomy(this, path, format, options)
  }

  async format(format: TextFormatName, options?: WriteOptions): Promise<string> {
    return (await import('./formats.js')).formatTaxonomy(this, format, options)
  }

  private node(id: string): number {
    return requireNode(this, id)
  }

  private taxa(nodes: readonly number[]): Taxon[] {
    return nodes.map((node) => this.taxonOf(node))
  }
}
