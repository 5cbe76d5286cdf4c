import { RefpkgError } from '../io/errors.js'
import { inputName, type Input } from '../io/input.js'
import { positionIn, readText, type TextOptions } from '../io/text.js'
import { counted, quoted } from '../io/wording.js'
import { NONE, Topology } from './topology.js'

/** A tree as Newick holds it. All three are text by node, and empty where absent. */
export interface NewickTree {
  topology: Topology
  labels: string[]
  /** The digits as they were written. */
  lengths: string[]
  /** Bracketed comments, with their brackets. */
  annotations: string[]
}

export interface ParsedNewick extends NewickTree {
  /** Where each node's label is, or would be, in the text. */
  offsets: number[]
}

/** Valid Newick that stricter parsers, such as pplacer's, refuse. */
export type NewickQuirk = 'space-in-label' | 'doubled-quote' | 'comment' | 'line-break'

export type QuirkListener = (quirk: NewickQuirk, offset: number) => void

const BARE_LABEL = /[^\s()[\]:;,'][^()[\]:;,\n]*/y
const LENGTH = /[^\s()[\]:;,]*/y
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i
const NEEDS_QUOTES = /[\s'"\\()[\]{}:;,]/

export async function readNewick(input: Input, options?: TextOptions): Promise<ParsedNewick> {
  return parseNewick(await readText(input, options), inputName(input))
}

export function parseNewick(text: string, file?: string, onQuirk: QuirkListener = () => {}): ParsedNewick {
  return new NewickParser(text, file, onQuirk).parse()
}

/** One line, as pplacer reads it. `escape: 'double'` writes quotes as most other programs expect. */
export function formatNewick(tree: NewickTree, escape: 'backslash' | 'double' = 'backslash'): string {
  const { topology, labels, lengths, annotations } = tree
  const parts: string[] = []
  topology.walk(
    (node) => {
      if (node > 0 && topology.parent[node] !== node - 1) parts.push(',')
      if (!topology.isLeaf(node)) parts.push('(')
    },
    (node) => {
      const close = topology.isLeaf(node) ? '' : ')'
      const length = lengths[node] ? `:${lengths[node]}` : ''
      parts.push(close + formatLabel(labels[node] ?? '', escape) + length + (annotations[node] ?? ''))
    },
  )
  return `${parts.join('')};\n`
}

function formatLabel(label: string, escape: 'backslash' | 'double'): string {
  if (!NEEDS_QUOTES.test(label)) return label
  return `'${label.replace(/['\\]/g, escape === 'double' ? '$&$&' : '\\$&')}'`
}

class NewickParser {
  private at = 0
  private readonly textEnd: number
  private readonly parents: number[] = []
  private readonly labels: string[] = []
  private readonly lengths: string[] = []
  private readonly annotations: string[] = []
  private readonly offsets: number[] = []

  constructor(
    private readonly text: string,
    private readonly file: string | undefined,
    private readonly onQuirk: QuirkListener,
  ) {
    this.textEnd = text.trimEnd().length
  }

  parse(): ParsedNewick {
    const { text, parents, labels, lengths, annotations, offsets } = this
    this.skipFiller()
    if (this.at === text.length) this.fail('holds no tree')
    if (/^(#NEXUS|>)/i.test(text.slice(this.at, this.at + 6))) this.fail('is NEXUS or FASTA, not Newick')

    for (let node = this.descend(NONE); ;) {
      this.readSuffix(node)
      const parent = parents[node]!
      if (parent === NONE) break
      const next = text[this.at]
      if (next !== ',' && next !== ')') this.failWithin(node)
      this.at++
      node = next === ',' ? this.descend(parent) : parent
    }
    this.expectEnd()
    return { topology: new Topology(Int32Array.from(parents)), labels, lengths, annotations, offsets }
  }

  /** Adds a node for each opening bracket, and then the leaf within them, which it returns. */
  private descend(from: number): number {
    for (let parent = from; ; this.at++) {
      const node = this.parents.push(parent) - 1
      this.labels.push('')
      this.lengths.push('')
      this.annotations.push('')
      this.offsets.push(0)
      this.skipFiller(node)
      if (this.text[this.at] !== '(') return node
      parent = node
    }
  }

  private readSuffix(node: number): void {
    this.skipFiller(node)
    this.offsets[node] = this.at
    const label = this.text[this.at] === "'" ? this.readQuotedLabel() : this.match(BARE_LABEL).trimEnd()
    if (/\s/.test(label)) this.onQuirk('space-in-label', this.offsets[node])
    this.labels[node] = label
    this.skipFiller(node)
    if (this.text[this.at] !== ':') return
    this.at++
    this.skipFiller(node)
    const start = this.at
    const length = this.match(LENGTH)
    if (!NUMBER.test(length)) {
      this.fail(
        length ? `the branch length ${quoted(length)} is not a number` : 'no length follows ":"',
        start,
      )
    }
    this.lengths[node] = length
    this.skipFiller(node)
  }

  private readQuotedLabel(): string {
    const { text } = this
    const start = this.at
    let label = ''
    for (this.at++; this.at < text.length && text[this.at] !== '\n'; this.at++) {
      const [character, next] = [text[this.at], text[this.at + 1]]
      if (character === "'" && next !== "'") {
        this.at++
        return label
      }
      if (character === "'") this.onQuirk('doubled-quote', this.at)
      if (character === "'" || (character === '\\' && (next === "'" || next === '\\'))) this.at++
      label += text[this.at]
    }
    return this.fail('a quoted label opens here and does not close on its line', start)
  }

  /** Passes over white space and comments, and keeps the comments if they belong to `node`. */
  private skipFiller(node = NONE): void {
    const { text } = this
    for (; this.at < text.length; this.at++) {
      const character = text[this.at]!
      if (character === '[') this.readComment(node)
      else if (character > ' ') return
      else if (character === '\n' && node !== NONE && this.at < this.textEnd) {
        this.onQuirk('line-break', this.at)
      }
    }
  }

  private readComment(node: number): void {
    const close = this.text.indexOf(']', this.at)
    if (close < 0) this.fail('a comment opens here and never closes')
    const comment = this.text.slice(this.at, close + 1)
    const isWordAfterLength =
      this.lengths[node] && !this.annotations[node] && !NEEDS_QUOTES.test(comment.slice(1, -1))
    if (!isWordAfterLength) this.onQuirk('comment', this.at)
    if (node !== NONE) this.annotations[node] += comment
    this.at = close
  }

  private expectEnd(): void {
    const closed = this.text[this.at] === ';'
    if (closed) this.at++
    this.skipFiller()
    if (this.at === this.text.length) return
    const found = quoted(this.text[this.at]!)
    this.fail(closed ? 'more follows the first tree, and one tree is expected' : `${found} follows the tree`)
  }

  private failWithin(node: number): never {
    const next = this.text[this.at]
    if (next !== undefined && next !== ';') this.fail(`${quoted(next)} stands where "," or ")" is expected`)
    let open = 0
    for (let at = node; at > 0; at = this.parents[at]!) open++
    const end = Math.min(this.at, this.textEnd)
    this.fail(`the tree ends with ${counted(open, 'bracket')} still open, so it may be cut short`, end)
  }

  private match(pattern: RegExp): string {
    pattern.lastIndex = this.at
    const found = pattern.exec(this.text)?.[0] ?? ''
    this.at += found.length
    return found
  }

  private fail(reason: string, offset = this.at): never {
    throw new RefpkgError('bad-newick', reason, { file: this.file, ...positionIn(this.text, offset) })
  }
}
