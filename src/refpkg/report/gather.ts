import { basename, dirname, normalize, resolve } from 'node:path'
import { RefpkgError } from '../../io/errors.js'
import { largestConvexSubset, type WorkBudget } from '../../phylo/convex/convex.js'
import type { SubstitutionModel } from '../../phylo/models/model.js'
import { Classification } from '../../phylo/reroot/classify.js'
import type { SeqInfo } from '../../taxonomy/seq-info.js'
import { namesOfRank, normalRank } from '../../taxonomy/ranks.js'
import type { Taxonomy } from '../../taxonomy/taxonomy.js'
import type { NewickTree } from '../../tree/newick.js'
import { NONE, Topology } from '../../tree/topology.js'
import { checkPackage, type Finding } from '../check/check.js'
import type { Contents } from '../contents.js'
import { modelOfPackage } from '../model.js'
import type { PageData, RankData } from './page-data.js'

/** Each of up to forty ranks gets this much, where rerooting has only one to solve. */
const BUDGET_PER_RANK: WorkBudget = { deals: 1_000_000, visits: 10_000_000 }
const MOST_COLOURS_AT_FIRST = 24

/** A part of the package, or why it cannot be shown. */
export type Part<T> = { value: T; absence?: undefined } | { value?: undefined; absence: string }

export interface Gathered {
  refpkg: Contents
  findings: Finding[]
  tree: Part<NewickTree>
  taxonomy: Part<Taxonomy>
  seqInfo: Part<SeqInfo>
  model: Part<SubstitutionModel>
  page: PageData
}

/** Reads what can be read. A part that is absent or damaged leaves a gap, and a finding says why. */
export async function gather(refpkg: Contents, firstRank?: string): Promise<Gathered> {
  const findings = (await checkPackage(refpkg.path)).findings.map((found) => portable(found, refpkg.path))
  const tree = await part(() => refpkg.tree())
  const taxonomy = await part(() => refpkg.taxonomy())
  const model = await part(() => modelOfPackage(refpkg))
  let classification: Classification | undefined
  const seqInfo = await part(async () => {
    const read = await refpkg.seqInfo()
    classification = taxonomy.value && new Classification(tree.value ?? starOf(read), taxonomy.value, read)
    return read
  })
  const page = pageData(tree.value, classification)
  if (firstRank !== undefined) page.firstRank = indexOfRank(page.ranks, firstRank, refpkg.path)
  return { refpkg, findings, tree, taxonomy, seqInfo, model, page }
}

/** The page gets passed around, so it names the package but not the folder that it happened to be in. */
function portable(finding: Finding, path: string): Finding {
  const name = basename(resolve(path))
  // Files are named by the normal form of the path, and the package by the form that was given.
  const spellings = [path, normalize(path)].filter((spelling) => dirname(spelling) !== '.')
  const local = (text: string): string =>
    spellings.reduce((rest, spelling) => rest.replaceAll(spelling.replace(/[\\/]+$/, ''), () => name), text)
  return {
    ...finding,
    message: local(finding.message),
    hint: local(finding.hint),
    file: finding.file && basename(finding.file),
  }
}

async function part<T>(read: () => Promise<T>): Promise<Part<T>> {
  try {
    return { value: await read() }
  } catch (error) {
    if (!(error instanceof RefpkgError) || error.code === 'package-changed') throw error
    const isAbsent = error.code === 'missing-key'
    return { absence: isAbsent ? `the package ${error.reason.replace(/;.*/s, '')}` : error.reason }
  }
}

/** Without a tree, the sequences still have a composition. */
function starOf({ records }: SeqInfo): Pick<NewickTree, 'topology' | 'labels'> {
  const labels = ['', ...new Set(records.map(({ name }) => name))]
  return { topology: new Topology(new Int32Array(labels.length).fill(NONE, 0, 1)), labels }
}

function pageData(tree?: NewickTree, classification?: Classification): PageData {
  const drawing = tree && {
    parent: [...tree.topology.parent],
    lengths: tree.lengths.map((length) => Number(Number(length).toPrecision(4))),
    labels: tree.labels,
  }
  if (!classification) {
    const taxa = { parent: [], depth: [], ids: [], names: [] }
    return {
      tree: drawing,
      taxa,
      taxonOfRow: tree?.topology.leaves().map(() => NONE) ?? [],
      ranks: [],
      firstRank: 0,
    }
  }

  const { taxonomy, topology } = classification
  const leaves = topology.leaves()
  const rowOf = new Int32Array(topology.count)
  leaves.forEach((leaf, row) => (rowOf[leaf] = row))
  const levels = classification
    .taxaByDepth()
    .map((groups, depth) => ({ groups, depth }))
    .filter(({ groups }) => groups.length > 0)
  const ranks = levels.map(({ groups, depth }): RankData => {
    const subset = tree && largestConvexSubset(topology, classification.colours(groups), BUDGET_PER_RANK)
    const discordant = subset?.discarded.map((leaf) => rowOf[leaf]!) ?? []
    return { name: classification.ranks[depth]!, depth, discordant, slack: subset?.slack ?? 0 }
  })
  const nodes = [...taxonomy.topology.parent.keys()]
  return {
    tree: drawing,
    taxa: {
      parent: [...taxonomy.topology.parent],
      depth: Array.from(classification.depths),
      ids: nodes.map((taxon) => taxonomy.idOf(taxon)),
      names: nodes.map((taxon) => taxonomy.nameOf(taxon)),
    },
    taxonOfRow: leaves.map((leaf) => classification.taxa[leaf]!),
    ranks,
    firstRank: mostTelling(levels.map(({ groups }) => groups.length)),
  }
}

/** The rank with the most taxa that colours can still tell apart, or else the first that divides. */
function mostTelling(taxonCounts: number[]): number {
  const most = Math.max(...taxonCounts.filter((count) => count <= MOST_COLOURS_AT_FIRST))
  return Math.max(0, most > 1 ? taxonCounts.indexOf(most) : taxonCounts.findIndex((count) => count > 1))
}

function indexOfRank(ranks: RankData[], wanted: string, file: string): number {
  const names = ranks.map(({ name }) => name)
  const index = names.findIndex((name) => namesOfRank(normalRank(wanted)).includes(name))
  if (index >= 0) return index
  const hint = names.length > 0 ? `Its ranks are ${names.join(', ')}.` : 'Leave out --rank.'
  throw new RefpkgError('unknown-rank', `no sequence has a taxon of the rank ${wanted}`, { file, hint })
}
