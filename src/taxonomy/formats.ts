import type { Bundle } from '../io/bundle.js'
import { RefpkgError } from '../io/errors.js'
import { FittedText } from '../io/fitted-text.js'
import type { Input } from '../io/input.js'
import { writeOutput } from '../io/output.js'
import { collectBytes, type Sink } from '../io/sink.js'
import { didYouMean } from '../io/wording.js'
import type { FormatName, ReadOptions, WriteOptions } from './format-options.js'
import type { Taxonomy } from './taxonomy.js'

/** A format is written as one text, or as files of fixed names whose cells pass through `fit`. */
export type Format = { read: (input: Input, options: ReadOptions) => Promise<Taxonomy> } & (
  | { write: (taxonomy: Taxonomy, sink: Sink, options: WriteOptions) => void }
  | { files: (taxonomy: Taxonomy, fit: (text: string) => string) => Bundle }
)

/** Each is loaded when it is needed, so that a database query starts fast. */
const FORMATS: Record<FormatName, () => Promise<Format>> = {
  ncbi: () => import('./formats/ncbi.js').then((m) => ({ read: m.readNcbi, files: m.ncbiFiles })),
  ott: () => import('./formats/ott.js').then((m) => ({ read: m.readOtt, files: m.ottFiles })),
  lineages: () =>
    import('./formats/lineages.js').then((m) => ({
      read: async (input, options) => (await m.readLineages(input, options)).taxonomy,
      write: m.writeLineages,
    })),
  table: () => import('./formats/table.js').then((m) => ({ read: m.readTable, write: m.writeTable })),
  taxtable: () =>
    import('./formats/taxtable.js').then((m) => ({ read: m.readTaxtable, write: m.writeTaxtable })),
  newick: () =>
    import('./formats/newick.js').then((m) => ({ read: m.readNewickTaxonomy, write: m.writeNewickTaxonomy })),
  'json-tree': () =>
    import('./formats/json-tree.js').then((m) => ({ read: m.readJsonTree, write: m.writeJsonTree })),
  'json-node-link': () =>
    import('./formats/json-node-link.js').then((m) => ({
      read: m.readJsonNodeLink,
      write: m.writeJsonNodeLink,
    })),
  phyloxml: () =>
    import('./formats/phyloxml.js').then((m) => ({ read: m.readPhyloxml, write: m.writePhyloxml })),
}

export function loadFormat(name: FormatName): Promise<Format> {
  if (Object.hasOwn(FORMATS, name)) return FORMATS[name]()
  throw new RefpkgError('unknown-format', `no format is called ${name}`, {
    hint: didYouMean(name, Object.keys(FORMATS)),
  })
}

/** Replaces `path` only once all is written. A format of several files makes a folder, zip or tar. */
export async function writeTaxonomy(
  taxonomy: Taxonomy,
  path: string,
  name: FormatName,
  options: WriteOptions = {},
): Promise<void> {
  const format = await loadFormat(name)
  if ('write' in format) return writeOutput(path, (sink) => format.write(taxonomy, sink, options))
  const { writeBundle } = await import('../io/bundle.js')
  const text = new FittedText(name, /[\t\r\n]|^\|$/g)
  // A dump's date is the time of its files.
  const { date } = taxonomy.data
  await writeBundle(path, format.files(taxonomy, text.fit), date ? new Date(`${date}T12:00`) : undefined)
  text.finish(options.reporter)
}

export async function formatTaxonomy(
  taxonomy: Taxonomy,
  name: FormatName,
  options: WriteOptions = {},
): Promise<string> {
  const format = await loadFormat(name)
  if ('write' in format) return collectBytes((sink) => format.write(taxonomy, sink, options)).toString()
  throw new RefpkgError('unknown-format', `${name} is several files, and not one text`, {
    hint: 'Use `write`.',
  })
}
