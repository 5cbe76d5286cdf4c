import { RefpkgError } from '../../io/errors.js'
import { FittedText } from '../../io/fitted-text.js'
import { inputName, type Input } from '../../io/input.js'
import { silent } from '../../io/reporter.js'
import type { Sink } from '../../io/sink.js'
import { listed } from '../../io/wording.js'
import { NONE } from '../../tree/topology.js'
import { TaxonomyBuilder } from '../builder.js'
import type { ReadOptions, WriteOptions } from '../format-options.js'
import type { LineageRow } from '../parsing/lineage-layouts.js'
import { lineageRows } from '../parsing/lineage-rows.js'
import { parseLineage, prefixOf, SEVEN_RANKS, type LineageStep } from '../parsing/lineage-strings.js'
import { checkNesting } from '../parsing/nesting-limits.js'
import { GENERATED_ROOT_ID, pathId } from '../parsing/path-ids.js'
import { NO_RANK, normalRank, ROOT_RANK } from '../ranks.js'
import type { Taxonomy } from '../taxonomy.js'

export interface Lineages {
  taxonomy: Taxonomy
  /** The tax id of each sequence, in the file's order. Blank for an unclassified one. */
  assignments: Map<string, string>
}

export interface LineageOptions extends ReadOptions {
  /** Sees each distinct lineage as it is written. */
  onLineage?: (steps: readonly LineageStep[], row: LineageRow) => void
}

interface PathTaxon extends LineageStep {
  pathId: string
  /** What SILVA's rank table calls it. */
  givenId?: string
  parent?: PathTaxon
  top?: PathTaxon
  /** Its place in the string, from 0. */
  position: number
  line?: number
}

/** Eukaryotes are left out: their lineages have no fixed depth in any source. */
const DOMAIN = /^(bacteria|archaea)$/i

/** Reads GTDB, Greengenes, QIIME 2 and SILVA strings. A taxon is its path, never its name. */
export async function readLineages(input: Input, options: LineageOptions = {}): Promise<Lineages> {
  const file = inputName(input)
  const paths = new Paths()
  const byLineage = new Map<string, PathTaxon | undefined>()
  const sequences = new Map<string, PathTaxon | undefined>()
  for await (const rows of lineageRows(input, options)) {
    for (const row of rows) {
      const { lineage, line, sequence, taxon: given } = row
      if (!byLineage.has(lineage)) {
        const steps = parseLineage(lineage)
        checkNesting(steps.length, paths.taxa.size, file)
        options.onLineage?.(steps, row)
        byLineage.set(lineage, paths.add(steps, line) ?? (/^root\b/i.test(lineage) ? paths.root : undefined))
      }
      const taxon = byLineage.get(lineage)
      if (taxon && given) {
        if (taxon.givenId !== undefined && taxon.givenId !== given.id) {
          const reason = `${lineage} has the id ${given.id} here, and ${taxon.givenId} on an earlier line`
          throw new RefpkgError('bad-lineage', reason, { file, line, hint: 'Keep one row.' })
        }
        Object.assign(taxon, { givenId: given.id, rank: given.rank, line })
      }
      if (sequence === undefined) continue
      if (sequences.has(sequence) && sequences.get(sequence) !== taxon) {
        const reason = `${sequence} has another lineage on an earlier line`
        throw new RefpkgError('conflicting-lineage', reason, { file, line, hint: 'Keep one row.' })
      }
      sequences.set(sequence, taxon)
    }
  }
  if (paths.taxa.size === 0) {
    const hint = 'Each line needs a sequence name, a tab, and names such as d__Bacteria;p__Bacillota.'
    throw new RefpkgError('empty-taxonomy', 'holds no lineages', { file, hint })
  }

  rankByPosition([...paths.taxa.values()], file, options)
  const idOf = (taxon?: PathTaxon): string => taxon?.givenId ?? taxon?.pathId ?? ''
  const builder = new TaxonomyBuilder(file)
  for (const taxon of [paths.root, ...paths.taxa.values()]) {
    builder.add(
      { id: idOf(taxon), parent: idOf(taxon.parent), rank: taxon.rank, name: taxon.name },
      taxon.line,
    )
  }
  const assignments = new Map<string, string>()
  for (const [sequence, taxon] of sequences) assignments.set(sequence, idOf(taxon))
  return { taxonomy: builder.build({ assignments }), assignments }
}

class Paths {
  readonly root: PathTaxon = { pathId: GENERATED_ROOT_ID, name: 'root', rank: ROOT_RANK, position: NONE }
  readonly taxa = new Map<string, PathTaxon>()

  /** Adds what is new of a lineage, and returns its lowest named taxon. */
  add(steps: readonly LineageStep[], line: number): PathTaxon | undefined {
    let lowest: PathTaxon | undefined
    steps.forEach(({ name, rank }, position) => {
      if (name === '') return
      const parent = lowest ?? this.root
      const qualifier = rank ?? '-'.repeat(position - parent.position - 1)
      const key = `${parent.pathId} ${qualifier} ${name}`
      lowest = this.taxa.get(key)
      if (lowest) return
      lowest = { name, rank, pathId: pathId(parent.pathId, name, qualifier), parent, position, line }
      lowest.top = parent.top ?? lowest
      this.taxa.set(key, lowest)
    })
    return lowest
  }
}

/** Bare names take the ranks that were given, or else the usual seven if a whole domain fits them. */
function rankByPosition(taxa: PathTaxon[], file: string, options: ReadOptions): void {
  const { lineageRanks, reporter = silent } = options
  const irregular = new Set<PathTaxon | undefined>()
  for (const { rank, position, top } of taxa) {
    if (rank !== undefined || position >= SEVEN_RANKS.length || !DOMAIN.test(top!.name)) irregular.add(top)
  }
  const bare = taxa.filter(({ rank }) => rank === undefined)
  const assumed = lineageRanks ? [] : bare.filter(({ top }) => !irregular.has(top))
  for (const taxon of assumed) taxon.rank = SEVEN_RANKS[taxon.position]
  if (lineageRanks) for (const taxon of bare) taxon.rank = normalRank(lineageRanks[taxon.position] ?? '')
  if (assumed.length > 0) {
    const domains = listed([...new Set(assumed.map(({ top }) => top!.name))])
    const message = `names without prefixes in ${domains} are read as ${SEVEN_RANKS.join(', ')}`
    reporter.note(`${message}; --lineage-ranks sets other ranks`, { file })
  }
}

/** A row for each sequence, and for each lowest taxon that has none. */
export function writeLineages(taxonomy: Taxonomy, sink: Sink, options: WriteOptions = {}): void {
  const { ranks, reporter } = options
  const { topology } = taxonomy
  const text = new FittedText('a lineage string', /[;\t\r\n]/g)
  const step = (node: number, rank = taxonomy.rankOf(node)): string =>
    prefixOf(rank) + (node === NONE ? '' : text.fit(taxonomy.labelOf(node)))
  const top = [ROOT_RANK, NO_RANK].includes(taxonomy.rankOf(0)) ? 1 : 0
  const finders = ranks?.map((rank) => ({ rank: normalRank(rank), find: taxonomy.ancestorAt(rank) }))
  const lineageOf = (node: number): string => {
    if (node === NONE) return 'Unassigned'
    if (finders) return finders.map(({ rank, find }) => step(find(node), rank)).join(';')
    const steps = topology.lineage(node).slice(top)
    return steps.map((at) => step(at)).join(';') || 'Root'
  }

  const written = new Uint8Array(topology.count)
  for (const [sequence, id] of taxonomy.data.assignments ?? []) {
    const node = id === '' ? NONE : taxonomy.nodeOf(id)
    if (node !== NONE) written[node] = 1
    if (node !== NONE || id === '') sink.write(`${text.fit(sequence)}\t${lineageOf(node)}\n`)
  }
  for (const leaf of topology.leaves()) {
    if (!written[leaf]) sink.write(`${text.fit(taxonomy.idOf(leaf))}\t${lineageOf(leaf)}\n`)
  }
  text.finish(reporter)
}
