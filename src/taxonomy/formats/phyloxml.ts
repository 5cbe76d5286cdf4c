import { SaxesParser } from 'saxes'
import { RefpkgError } from '../../io/errors.js'
import { FittedText } from '../../io/fitted-text.js'
import { inputName, type Input } from '../../io/input.js'
import { silent } from '../../io/reporter.js'
import type { Sink } from '../../io/sink.js'
import { textBlocks } from '../../io/text.js'
import { counted } from '../../io/wording.js'
import { NONE } from '../../tree/topology.js'
import type { ReadOptions, WriteOptions } from '../format-options.js'
import { parseLength, taxonomyOfNested, type NestedNode } from '../parsing/nested.js'
import { checkNesting } from '../parsing/nesting-limits.js'
import { NO_RANK, normalRank } from '../ranks.js'
import { SynonymsByNode } from '../synonyms.js'
import type { Taxonomy } from '../taxonomy.js'

interface Clade extends NestedNode {
  /** The clade's own name, as opposed to its taxon's. */
  label?: string
}

/** The schema has a closed list of ranks, so any other goes in a property. */
const RANK_PROPERTY = 'refpkg:rank'
const SCHEMA_RANKS =
  /^(domain|(super|sub)?(kingdom|phylum|class|order|family|tribe|species)|infra(class|order)|(sub)?(cohort|genus|variety)|strain)$/
const NAME_CLASSES = new Map([
  ['authority', 'authority'],
  ['common_name', 'common name'],
  ['synonym', 'synonym'],
])
const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' }

/** The parser knows only XML's five entities and expands no others, so none can explode. */
export async function readPhyloxml(input: Input, options: ReadOptions = {}): Promise<Taxonomy> {
  const { phylogeny = 1, reporter = silent } = options
  const file = inputName(input)
  const reader = new CladeReader(file, phylogeny)
  for await (const { bytes } of textBlocks(input, { reporter })) reader.parser.write(bytes.toString())
  reader.parser.close()
  const { clades, phylogenies } = reader
  const holds = `holds ${counted(phylogenies, 'phylogeny', 'phylogenies')}`
  if (phylogenies < phylogeny) throw new RefpkgError('bad-phyloxml', holds, { file })
  if (phylogenies > 1 && options.phylogeny === undefined) {
    reporter.warn(`${holds}, and only the first is read; --phylogeny picks another`, { file })
  }
  // A clade with no id goes by its name, unless that would fit another too.
  const uses = new Map<string | undefined, number>()
  for (const { id, label } of clades) uses.set(id || label, (uses.get(id || label) ?? 0) + 1)
  for (const clade of clades) {
    if (uses.get(clade.label) === 1) clade.id ||= clade.label
    clade.name ??= clade.label
  }
  return taxonomyOfNested(clades, file)
}

class CladeReader {
  readonly parser = new SaxesParser()
  readonly clades: Clade[] = []
  phylogenies = 0
  /** The open elements: the clade that each is in, and its path from there. */
  private readonly open: { clade: number; path: string }[] = []
  private text = ''

  constructor(
    private readonly file: string,
    private readonly wanted: number,
  ) {
    const { parser } = this
    parser.on('opentag', ({ name, attributes }) => this.enter(name.replace(/^.*:/, ''), attributes))
    parser.on('text', (text) => (this.text += text))
    parser.on('cdata', (text) => (this.text += text))
    parser.on('closetag', () => this.leave())
    parser.on('error', ({ message }) => {
      const reason = `not valid XML: ${message.replace(/^\d+:\d+: |\.$/g, '')}`
      throw new RefpkgError('bad-phyloxml', reason, { file, line: parser.line, column: parser.column })
    })
  }

  private enter(tag: string, attributes: Record<string, string>): void {
    const { line } = this.parser
    const { clade, path } = this.open.at(-1) ?? { clade: NONE, path: '' }
    this.text = ''
    checkNesting(this.open.length, this.clades.length, this.file)
    if (tag === 'phylogeny') this.phylogenies++
    if (tag === 'clade' && this.phylogenies === this.wanted) {
      const length = parseLength(attributes.branch_length?.trim() ?? '', this.file, line)
      this.open.push({ clade: this.clades.push({ parent: clade, length, line }) - 1, path: '' })
    } else {
      // Nothing that we read lies deeper than a child of <taxonomy>.
      const within = path === '' ? '' : path === 'taxonomy' ? 'taxonomy/' : 'other/'
      this.open.push({ clade, path: within + (attributes.ref === RANK_PROPERTY ? RANK_PROPERTY : tag) })
    }
  }

  private leave(): void {
    const { clade: at, path } = this.open.pop()!
    const clade = this.clades[at]
    const text = this.text
      .trim()
      .split(/\r?\n/)
      .map((part) => part.trim())
      .join(' ')
    this.text = ''
    if (!clade || text === '') return
    const nameClass = NAME_CLASSES.get(path.replace('taxonomy/', ''))
    if (nameClass) (clade.synonyms ??= []).push({ name: text, nameClass })
    else if (path === 'name') clade.label = text
    else if (path === 'branch_length') clade.length = parseLength(text, this.file, this.parser.line)
    else if (path === 'taxonomy/id') clade.id = text
    else if (path === 'id' || path === 'node_id') clade.id ??= text
    else if (path === 'taxonomy/scientific_name') clade.name = text
    else if (['taxonomy/rank', 'rank', RANK_PROPERTY].includes(path)) clade.rank = normalRank(text)
  }
}

/** One clade a line and no indentation, which would make a deep tree quadratic in size. */
export function writePhyloxml(taxonomy: Taxonomy, sink: Sink, options: WriteOptions = {}): void {
  const fitted = new FittedText('phyloXML', /[^\t -\ufffd]/g)
  const element = (tag: string, text: string, attributes = ''): string =>
    text &&
    `<${tag}${attributes}>${fitted.fit(text).replace(/[&<>]/g, (special) => ESCAPES[special]!)}</${tag}>`
  const synonyms = new SynonymsByNode(taxonomy)
  const enter = (node: number): void => {
    const [name, rank] = [taxonomy.nameOf(node), taxonomy.rankOf(node)]
    const others = synonyms
      .of(node)
      .map(({ name, nameClass }) =>
        element(nameClass.endsWith('common name') ? 'common_name' : 'synonym', name),
      )
    const common = others.filter((other) => other.startsWith('<common_name>'))
    const isListed = SCHEMA_RANKS.test(rank)
    const property = ` ref="${RANK_PROPERTY}" datatype="xsd:string" applies_to="clade"`
    const parts = [
      element('name', name),
      element('branch_length', String(taxonomy.lengthOf(node) ?? '')),
      '<taxonomy>',
      element('id', taxonomy.idOf(node)),
      element('scientific_name', name),
      ...common,
      ...others.filter((other) => other.startsWith('<synonym>')),
      element('rank', isListed ? rank : ''),
      '</taxonomy>',
      element('property', isListed || rank === NO_RANK ? '' : rank, property),
    ]
    sink.write(`\n<clade>${parts.join('')}`)
  }
  sink.write('<?xml version="1.0" encoding="UTF-8"?>\n')
  sink.write('<phyloxml xmlns="http://www.phyloxml.org">\n<phylogeny rooted="true">')
  taxonomy.topology.walk(enter, () => sink.write('</clade>'))
  sink.write('\n</phylogeny>\n</phyloxml>\n')
  fitted.finish(options.reporter)
}
