import { FittedText } from '../../io/fitted-text.js'
import { inputName, type Input } from '../../io/input.js'
import { silent } from '../../io/reporter.js'
import type { Sink } from '../../io/sink.js'
import { readText } from '../../io/text.js'
import { formatNewick, parseNewick, type NewickTree } from '../../tree/newick.js'
import { NONE } from '../../tree/topology.js'
import type { ReadOptions, WriteOptions } from '../format-options.js'
import { hasRankPrefix, parseLineage } from '../parsing/lineage-strings.js'
import { parseLength, taxonomyOfNested, type NestedNode } from '../parsing/nested.js'
import { checkBrackets } from '../parsing/nesting-limits.js'
import type { Taxonomy } from '../taxonomy.js'

const SUPPORT = /^\d+(\.\d+)?(e-\d+)?(\/[\d.]+)*$/
const LEADING_SUPPORT = /^[\d./]+:/
const HIGHEST_SUPPORT = 100

export async function readNewickTaxonomy(input: Input, options: ReadOptions = {}): Promise<Taxonomy> {
  const { newickLabels, reporter = silent } = options
  const file = inputName(input)
  const text = await readText(input, { reporter })
  checkBrackets(text, ',', file)
  const tree = parseNewick(text, file)
  const { topology, labels } = tree
  const lengths = tree.lengths.map((length) => parseLength(length, file))
  const isDecoration = (label: string, node: number): boolean =>
    !topology.isLeaf(node) && hasRankPrefix(label.replace(LEADING_SUPPORT, ''))
  if (!newickLabels && labels.some(isDecoration)) return taxonomyOfNested(decoratedNodes(tree, lengths), file)

  const withSupports = newickLabels !== 'id' && hasSupports(tree)
  if (withSupports) {
    reporter.note('the inner labels are read as support values; --newick-labels id keeps them as ids', {
      file,
    })
  }
  const nodes = labels.map((written, node): NestedNode => {
    const name = withSupports && !topology.isLeaf(node) ? '' : written
    return {
      parent: topology.parent[node]!,
      id: newickLabels === 'name' ? '' : name,
      name,
      length: lengths[node],
    }
  })
  return taxonomyOfNested(nodes, file)
}

/** Whether the inner labels are small numbers that cannot be ids like those of the leaves. */
function hasSupports({ topology, labels }: NewickTree): boolean {
  const inner = labels.filter((label, node) => node > 0 && label !== '' && !topology.isLeaf(node))
  const isSupport = (label: string): boolean => SUPPORT.test(label) && parseFloat(label) <= HIGHEST_SUPPORT
  if (inner.length === 0 || !inner.every(isSupport)) return false
  const numbered = [...inner, ...topology.leaves().map((leaf) => labels[leaf]!)]
  return new Set(inner).size < inner.length || numbered.some((label) => !/^\d+$/.test(label))
}

/**
 * The taxa that labels such as `100:f__A;g__B` name, with the ids that their lineage strings would
 * give, and the leaves below them. A branch is as long as all the unnamed ones that it stands for.
 */
function decoratedNodes({ topology, labels }: NewickTree, lengths: (number | undefined)[]): NestedNode[] {
  const nodes: NestedNode[] = [{ parent: NONE, name: 'root' }]
  const above: { taxon: number; length?: number }[] = []
  labels.forEach((label, node) => {
    let { taxon, length } = above[topology.parent[node]!] ?? { taxon: 0 }
    if (lengths[node] !== undefined) length = (length ?? 0) + lengths[node]
    const decoration = label.replace(LEADING_SUPPORT, '')
    const named: Omit<NestedNode, 'parent'>[] = topology.isLeaf(node)
      ? [{ id: label, name: label }]
      : parseLineage(SUPPORT.test(decoration) ? '' : decoration).filter(({ name }) => name !== '')
    for (const step of named) {
      taxon = nodes.push({ ...step, parent: taxon, length }) - 1
      length &&= 0
    }
    above.push({ taxon, length })
  })
  return nodes
}

export function writeNewickTaxonomy(taxonomy: Taxonomy, sink: Sink, options: WriteOptions = {}): void {
  const { topology, ids, names } = taxonomy.data
  const text = new FittedText('Newick', /[\r\n]/g)
  const labels = Array.from(options.labels === 'name' ? names : ids, text.fit)
  const lengths = labels.map((_, node) => String(taxonomy.lengthOf(node) ?? ''))
  sink.write(formatNewick({ topology, labels, lengths, annotations: [] }, 'double'))
  text.finish(options.reporter)
}
