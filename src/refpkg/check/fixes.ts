// The repairs that have a single right answer. Each reads only files that match their checksums.
import { parse } from 'node:path'
import { memoryInput, type NamedBytes } from '../../io/input.js'
import { Sink } from '../../io/sink.js'
import { textBlocks } from '../../io/text.js'
import { alignmentFaults, type Alignment } from '../../phylo/alignments/alignment.js'
import { stockholmToFasta } from '../../phylo/alignments/stockholm.js'
import { RATE_NAMES } from '../../phylo/models/model.js'
import type { Draft } from '../draft.js'
import type { Parsed } from './parse.js'
import type { Fix } from './rule.js'

const WHOLE_REAL = new RegExp(`("(?:alpha|${RATE_NAMES.join('|')})"\\s*:\\s*\\d+)(?=\\s*[,}])`, 'g')
const CATEGORY_COUNT = /("n_cats"\s*:\s*)([\d.eE+]+)/g

/** Any change writes the manifest anew: in ASCII, and with no null entries. */
export const rewriteManifest: Fix = { target: '', apply: (draft) => draft.amend({}) }

export function saveAgain(parsed: Parsed, key: string): Fix | undefined {
  if (!isIntact(parsed, key)) return undefined
  const asUtf8 = (input: NamedBytes): NamedBytes => ({
    name: input.name,
    async *chunks() {
      for await (const { bytes } of textBlocks(input)) yield bytes
    },
  })
  const isLegacy = parsed.reports.get(key)!.traits.encoding === 'windows-1252'
  return replace(key, async (draft) => (isLegacy ? asUtf8(await draft.input(key)) : draft.input(key)))
}

export function deriveModelAgain(parsed: Parsed): Fix | undefined {
  const { derivableModel } = parsed
  if (derivableModel === undefined || !isReplaceable(parsed, 'phylo_model')) return undefined
  return replace('phylo_model', () => memoryInput('phylo_model.json', derivableModel))
}

/** Keeps the model's values, which someone may have chosen over the log's. */
export function respellNumbers(parsed: Parsed): Fix | undefined {
  if (!parsed.model || !isIntact(parsed, 'phylo_model')) return undefined
  const text = parsed.model.text
    .replace(WHOLE_REAL, '$1.0')
    .replace(CATEGORY_COUNT, (_, key: string, count: string) => key + Number(count))
  return replace('phylo_model', () => memoryInput(parsed.model!.file, text))
}

export function fastaFromStockholm(parsed: Parsed): Fix | undefined {
  const { stockholm, fasta } = parsed
  if (!stockholm || !isIntact(parsed, 'aln_sto') || !isReplaceable(parsed, 'aln_fasta')) return undefined
  const isUnfit = alignmentFaults(stockholm).some(
    ({ kind }) => kind === 'unequal-lengths' || kind === 'duplicate-name',
  )
  if (isUnfit || (fasta && !haveSameNames(fasta, stockholm))) return undefined
  return replace('aln_fasta', async (draft) => {
    const blocks: Buffer[] = []
    const sink = new Sink((block) => blocks.push(Buffer.from(block)))
    await draft.read('aln_sto', (input) => stockholmToFasta(input, sink))
    sink.flush()
    return { name: `${parse(draft.fileName('aln_sto')).name}.fasta`, chunks: () => blocks }
  })
}

function replace(key: string, content: (draft: Draft) => NamedBytes | Promise<NamedBytes>): Fix {
  return { target: `file ${key}`, apply: async (draft) => draft.setFile(key, await content(draft)) }
}

function isIntact({ contents, reports }: Parsed, key: string): boolean {
  return reports.has(key) && !reports.get(key)!.damage && contents.md5(key) !== undefined
}

/** Someone edited a changed file, and only they can say whether the edit is to be kept. */
function isReplaceable({ reports }: Parsed, key: string): boolean {
  const damage = reports.get(key)?.damage
  return !damage || damage.code === 'missing-file'
}

function haveSameNames(a: Alignment, b: Alignment): boolean {
  const names = new Set(b.sequences.map(({ name }) => name))
  return a.sequences.length === names.size && a.sequences.every(({ name }) => names.delete(name))
}
