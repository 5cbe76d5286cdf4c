/** The parent of the root, and the answer of a search that finds no node. */
export const NONE = -1

/**
 * The shape of a rooted tree. Nodes are numbered in preorder from the root, 0, so the subtree of
 * `node` is the range from `node` up to `end(node)`. Nothing here recurses.
 */
export class Topology {
  private sizes?: Int32Array

  /** `parent` must be in preorder: see `arrangeInPreorder`. */
  constructor(readonly parent: Int32Array) {}

  get count(): number {
    return this.parent.length
  }

  /** The number of nodes in each subtree, its top included. */
  get size(): Int32Array {
    if (!this.sizes) {
      const { parent } = this
      const sizes = (this.sizes = new Int32Array(parent.length).fill(1))
      for (let node = parent.length - 1; node > 0; node--) sizes[parent[node]!]! += sizes[node]!
    }
    return this.sizes
  }

  end(node: number): number {
    return node + this.size[node]!
  }

  isLeaf(node: number): boolean {
    return this.parent[node + 1] !== node
  }

  /** Whether `node` is `top` or lies below it. */
  contains(top: number, node: number): boolean {
    return top <= node && node < this.end(top)
  }

  children(node: number): number[] {
    const children: number[] = []
    for (let child = node + 1; child < this.end(node); child = this.end(child)) children.push(child)
    return children
  }

  leaves(top = 0): number[] {
    const leaves: number[] = []
    for (let node = top; node < this.end(top); node++) if (this.isLeaf(node)) leaves.push(node)
    return leaves
  }

  /** From the root down to `node`, both included. */
  lineage(node: number): number[] {
    const lineage: number[] = []
    for (let at = node; at !== NONE; at = this.parent[at]!) lineage.push(at)
    return lineage.reverse()
  }

  /** The lowest common ancestor: the first ancestor of the later node that is not after the earlier. */
  lca(a: number, b: number): number {
    const earlier = Math.min(a, b)
    let node = Math.max(a, b)
    while (node > earlier) node = this.parent[node]!
    return node
  }

  /** The number of edges above each node. */
  depths(): Int32Array {
    const depths = new Int32Array(this.count)
    for (let node = 1; node < depths.length; node++) depths[node] = depths[this.parent[node]!]! + 1
    return depths
  }

  /** Calls `enter` before a node's subtree and `leave` after it, as a recursive walk would. */
  walk(enter: (node: number) => void, leave: (node: number) => void, top = 0): void {
    const end = this.end(top)
    for (let node = top; node < end; node++) {
      enter(node)
      const nextParent = node + 1 < end ? this.parent[node + 1] : this.parent[top]
      for (let done = node; done !== nextParent; done = this.parent[done]!) leave(done)
    }
  }

  postorder(top = 0): number[] {
    const order: number[] = []
    this.walk(
      () => {},
      (node) => order.push(node),
      top,
    )
    return order
  }

  levelOrder(top = 0): number[] {
    const order = [top]
    for (const node of order) for (const child of this.children(node)) order.push(child)
    return order
  }
}
