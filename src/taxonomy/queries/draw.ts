import type { Sink } from '../../io/sink.js'
import { visible } from '../../io/tsv.js'
import { counted } from '../../io/wording.js'
import { NO_RANK, ROOT_RANK } from '../ranks.js'
import type { Taxonomy } from '../taxonomy.js'

export const DRAWING_FORMATS = ['text', 'dot', 'mermaid'] as const

export interface Drawing {
  format?: (typeof DRAWING_FORMATS)[number]
  top?: number
  /** The most levels below the top. */
  depth?: number
  /** The number of sequences at or below each node. */
  counts?: Int32Array
}

interface Shown {
  node: number
  /** NONE, or a node that is not shown, for the top. */
  parent: number
  depth: number
  isLastChild: boolean
  name: string
  details: string
}

export function drawTaxonomy(taxonomy: Taxonomy, sink: Sink, drawing: Drawing = {}): void {
  const draw = { text: drawText, dot: drawDot, mermaid: drawMermaid }[drawing.format ?? 'text']
  draw(shownNodes(taxonomy, drawing), sink)
}

function* shownNodes(taxonomy: Taxonomy, { top = 0, depth: deepest, counts }: Drawing): Generator<Shown> {
  const { topology } = taxonomy
  const path: number[] = []
  for (let node = top; node < topology.end(top);) {
    const parent = topology.parent[node]!
    while (path.length > 0 && path.at(-1) !== parent) path.pop()
    const depth = path.push(node) - 1
    const hidden = depth === deepest ? topology.size[node]! - 1 : 0
    const [id, name, rank] = [taxonomy.idOf(node), taxonomy.labelOf(node), taxonomy.rankOf(node)]
    const details = [
      rank !== NO_RANK && rank !== ROOT_RANK && rank,
      id !== name && id,
      counts && counted(counts[node]!, 'sequence'),
      hidden > 0 && `${counted(hidden, 'taxon', 'taxa')} not shown`,
    ]
    const isLastChild = node === top || topology.end(node) === topology.end(parent)
    yield {
      node,
      parent,
      depth,
      isLastChild,
      name: visible(name),
      details: visible(details.filter(Boolean).join(', ')),
    }
    node += hidden + 1
  }
}

function drawText(nodes: Iterable<Shown>, sink: Sink): void {
  let rails = ''
  for (const { depth, isLastChild, name, details } of nodes) {
    rails = rails.slice(0, 4 * Math.max(depth - 1, 0))
    const branch = depth === 0 ? '' : isLastChild ? '└── ' : '├── '
    sink.write(`${rails}${branch}${name}${details && ` (${details})`}\n`)
    if (depth > 0) rails += isLastChild ? '    ' : '│   '
  }
}

function drawDot(nodes: Iterable<Shown>, sink: Sink): void {
  // Graphviz reads entities and backslash codes even within quotes.
  const escaped = (text: string): string => text.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')
  sink.write('digraph taxonomy {\n  rankdir=LR\n  node [shape=box, style=rounded]\n')
  for (const { node, parent, depth, name, details } of nodes) {
    sink.write(`  n${node} [label="${escaped(name)}${details && `\\n${escaped(details)}`}"]\n`)
    if (depth > 0) sink.write(`  n${parent} -> n${node}\n`)
  }
  sink.write('}\n')
}

function drawMermaid(nodes: Iterable<Shown>, sink: Sink): void {
  // Labels may hold HTML, Markdown and icons, so all but plain words become character codes.
  const escaped = (text: string): string =>
    text.replace(/[^\p{L}\p{N} ,.-]/gu, (sign) => `#${sign.codePointAt(0)};`)
  sink.write('flowchart LR\n')
  for (const { node, parent, depth, name, details } of nodes) {
    const label = escaped(name) + (details && `<br>${escaped(details)}`)
    sink.write(`  ${depth > 0 ? `n${parent} --> ` : ''}n${node}["${label}"]\n`)
  }
}
