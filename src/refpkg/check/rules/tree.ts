import { quoted } from '../../../io/wording.js'
import type { LocatedTree } from '../located-tree.js'
import type { Breach, Rule } from '../rule.js'
import { mustParse, updating } from './shared.js'

/** A warning about the tree. `remedy` is what to do before storing it again. */
function treeRule(
  code: string,
  remedy: string,
  find: (tree: LocatedTree) => Iterable<Omit<Breach, 'hint'>>,
): Rule {
  return {
    code,
    severity: 'warning',
    *find(parsed) {
      const hint = `${remedy}, and store the tree with ${updating(parsed, 'tree')}.`
      if (parsed.tree) for (const breach of find(parsed.tree)) yield { ...breach, hint }
    },
  }
}

function branchName({ topology, labels }: LocatedTree, node: number): string {
  return topology.isLeaf(node) ? `the branch to ${quoted(labels[node]!)}` : 'an inner branch'
}

export const treeRules: Rule[] = [
  mustParse('bad-tree', 'tree'),
  treeRule('duplicate-leaf', 'Give each leaf its own name', function* (tree) {
    if (tree.leafNamed.size === tree.leaves.length) return
    for (const leaf of tree.leaves) {
      const name = tree.labels[leaf]!
      if (name && tree.leafNamed.get(name) !== leaf)
        yield { ...tree.placeOf(leaf), message: `${quoted(name)} names an earlier leaf too` }
    }
  }),
  treeRule('missing-length', 'Have the tree builder estimate the lengths', function* (tree) {
    for (let node = 1; node < tree.lengths.length; node++) {
      if (tree.lengths[node]) continue
      yield { ...tree.placeOf(node), message: `${branchName(tree, node)} has no length, which pplacer needs` }
    }
  }),
  treeRule('negative-length', 'Have the tree builder estimate the lengths', function* (tree) {
    for (let node = 1; node < tree.lengths.length; node++) {
      const length = tree.lengths[node]!
      if (!length.startsWith('-') || Number(length) === 0) continue
      yield {
        ...tree.placeOf(node),
        message: `${branchName(tree, node)} has the length ${length}, which pplacer refuses`,
      }
    }
  }),
  treeRule('space-in-label', 'Use underscores, here and in the other files', function* (tree) {
    for (const offset of tree.quirks.get('space-in-label') ?? []) {
      yield { ...tree.placeAt(offset), message: 'pplacer cannot read a space in a label, even within quotes' }
    }
  }),
  treeRule('tree-comment', 'Remove the comments', function* (tree) {
    for (const offset of tree.quirks.get('comment') ?? []) {
      // A rooting mark at the start is a matter of how the file was saved.
      if (/^\s*\[&[RU]\]$/i.test(tree.text.slice(0, offset + 4))) continue
      yield {
        ...tree.placeAt(offset),
        message: 'pplacer reads no comment but one bracketed word after a length',
      }
    }
  }),
]
