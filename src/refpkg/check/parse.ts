// Reads each file of a package once, and keeps what it holds or why it cannot be read.
import { RefpkgError } from '../../io/errors.js'
import { memoryInput, type NamedBytes } from '../../io/input.js'
import { parseJson } from '../../io/json.js'
import { silent } from '../../io/reporter.js'
import { allRows, type Row } from '../../io/table.js'
import { readText, type TextTraits } from '../../io/text.js'
import type { Alignment } from '../../phylo/alignments/alignment.js'
import { scanFasta } from '../../phylo/alignments/fasta.js'
import { scanStockholm } from '../../phylo/alignments/stockholm.js'
import { openTaxtable, taxonomyOfTaxtable } from '../../taxonomy/formats/taxtable.js'
import { readSeqInfo, type SeqInfo } from '../../taxonomy/seq-info.js'
import type { TaxonomySource } from '../../taxonomy/source.js'
import type { Taxonomy } from '../../taxonomy/taxonomy.js'
import { Contents } from '../contents.js'
import { planText, type SavedText } from '../normalise/plan.js'
import { textFlaws } from '../normalise/text-flaws.js'
import { parseLocatedTree, type LocatedTree } from './located-tree.js'
import { rederiveModel } from './rederive.js'
import { refusalOf } from '../refusal.js'
import { lostFiles, type LostFile } from './verify-history.js'

export interface Taxtable {
  file: string
  header: string[]
  rows: Row[]
  taxonomy: Taxonomy
  /** What the reader had to decide for itself. */
  doubts: { message: string; line?: number }[]
}

export interface FileReport {
  file: string
  traits: TextTraits
  /** Why pplacer would fail on the way that it was saved. */
  flaws: string[]
  /** It is unsafe, missing, changed or unreadable. */
  damage?: RefpkgError
  /** It does not parse. */
  fault?: RefpkgError
}

export interface Parsed {
  contents: Contents
  manifestTraits: TextTraits
  /** By key, with the keys of 2010 under their present names. */
  reports: Map<string, FileReport>
  lostHistory: LostFile[]
  tree?: LocatedTree
  fasta?: Alignment
  stockholm?: Alignment
  seqInfo?: SeqInfo
  taxtable?: Taxtable
  model?: SavedText
  /** The phylo_model that tree_stats gives, if it gives one that pplacer accepts. */
  derivableModel?: string
  /** The lineages of the taxtable's ids in the taxonomy that it is compared with. */
  reference?: Taxonomy
}

type Reader = (input: NamedBytes, report: FileReport, parsed: Parsed) => Promise<void>

const READERS = new Map<string, Reader>([
  [
    'aln_fasta',
    async (input, { traits }, parsed) =>
      void (parsed.fasta = await scanFasta(input, { traits, transient: true })),
  ],
  [
    'aln_sto',
    async (input, { traits }, parsed) =>
      void (parsed.stockholm = await scanStockholm(input, { traits, transient: true })),
  ],
  wholeText('tree', ({ text, file }, parsed) => void (parsed.tree = parseLocatedTree(text, file))),
  wholeText('seq_info', async ({ text, file }, parsed) => {
    parsed.seqInfo = await readSeqInfo(memoryInput(file, text))
  }),
  wholeText('taxonomy', async (saved, parsed) => void (parsed.taxtable = await parseTaxtable(saved))),
  wholeText('phylo_model', (saved, parsed) => {
    const { subs_model } = Object(parseJson(saved.text, saved.file, 'bad-model')) as Record<string, unknown>
    if (subs_model === undefined)
      throw new RefpkgError('bad-model', 'has no subs_model', { file: saved.file })
    parsed.model = saved
  }),
])

export async function parsePackage(
  checked: Contents,
  manifestTraits: TextTraits,
  reference?: TaxonomySource,
): Promise<Parsed> {
  const { storage, manifest, reporter } = checked
  // What a reader would warn of is the rules' to report.
  const contents = new Contents(storage, manifest, silent)
  const parsed: Parsed = { contents, manifestTraits, reports: new Map(), lostHistory: [] }
  const roles = new Map([...READERS.keys()].map((key) => [contents.writtenKey(key), key]))
  const progress = reporter.progress(`Checking ${storage.path}`, contents.files.size)
  for (const written of contents.files.keys()) {
    const key = roles.get(written) ?? written
    parsed.reports.set(key, await readFile(key, parsed))
    progress.advance()
  }
  parsed.lostHistory = await lostFiles(contents)
  parsed.derivableModel = await rederiveModel(parsed)
  if (parsed.taxtable) parsed.reference = await reference?.lineages([...parsed.taxtable.taxonomy.data.ids])
  progress.finish()
  return parsed
}

/** A changed file is parsed all the same, so that one run shows everything. */
async function readFile(key: string, parsed: Parsed): Promise<FileReport> {
  const { contents } = parsed
  const name = contents.fileName(key)
  const report: FileReport = { file: contents.storage.nameOf(name), traits: {}, flaws: [] }
  const parse = async (input: NamedBytes): Promise<void> => {
    report.fault = await refusalOf(READERS.get(key)?.(input, report, parsed))
  }
  report.damage = await refusalOf(contents.read(key, parse))
  if (key === 'aln_fasta' || key === 'aln_sto') report.flaws = textFlaws(key, name, report.traits)
  return report
}

function wholeText(
  key: string,
  parse: (saved: SavedText, parsed: Parsed) => void | Promise<void>,
): [string, Reader] {
  const read: Reader = async (input, report, parsed) => {
    const { traits } = report
    const saved = { file: input.name, text: await readText(input, { traits }), traits }
    await parse(saved, parsed)
    report.flaws = (await planText(key, parsed.contents.fileName(key), saved))?.flaws ?? []
  }
  return [key, read]
}

async function parseTaxtable({ text, file }: SavedText): Promise<Taxtable> {
  const table = await openTaxtable(memoryInput(file, text))
  const rows = await allRows(table)
  const doubts: Taxtable['doubts'] = []
  const taxonomy = taxonomyOfTaxtable(table, rows, {
    ...silent,
    warn: (message, place) => doubts.push({ message, line: place?.line }),
  })
  return { file, header: table.header, rows, taxonomy, doubts }
}
