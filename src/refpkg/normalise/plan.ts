// Which files pplacer would fail on because of how they were saved, and what to store in their place.
import type { Chunks, Input, NamedBytes } from '../../io/input.js'
import { readText, textBlocks, type TextTraits } from '../../io/text.js'
import { withoutSequenceSpaces } from './fasta.js'
import { tidySeqInfo, tidyTaxtable } from './tables.js'
import { textFlaws } from './text-flaws.js'
import { tidyTree } from './tree.js'

export interface Rewrite {
  /** Each completes "it has ...". */
  flaws: string[]
  /** The new content, given the same file again. */
  chunks(input: NamedBytes): Chunks
}

export interface SavedText {
  file: string
  text: string
  traits: TextTraits
}

/** A file's text in the form that pplacer reads, if it is not in that form already. */
export type Tidier = (text: string, file: string) => Tidied | Promise<Tidied>
export type Tidied = { flaws: string[]; text: string } | undefined

/** The files that are small enough to hold whole. */
const TIDIERS = new Map<string, Tidier>([
  ['tree', tidyTree],
  ['seq_info', tidySeqInfo],
  ['taxonomy', tidyTaxtable],
  ['phylo_model', () => undefined],
])

/** Undefined for a file that pplacer reads as it is, or does not read at all. */
export async function planRewrite(
  key: string,
  name: string,
  input: NamedBytes,
): Promise<Rewrite | undefined> {
  if (key === 'aln_fasta' || key === 'aln_sto') return planAlignment(key, name, input)
  if (!TIDIERS.has(key)) return undefined
  const traits: TextTraits = {}
  return planText(key, name, { file: input.name, text: await readText(input, { traits }), traits })
}

/** `planRewrite` for a file that has been read already. */
export async function planText(
  key: string,
  name: string,
  { file, text, traits }: SavedText,
): Promise<Rewrite | undefined> {
  const tidied = await TIDIERS.get(key)?.(text, file)
  const flaws = [...textFlaws(key, name, traits, text), ...(tidied?.flaws ?? [])]
  if (flaws.length === 0) return undefined
  return { flaws, chunks: () => [Buffer.from(tidied?.text ?? text)] }
}

async function planAlignment(key: string, name: string, input: Input): Promise<Rewrite | undefined> {
  const tidy = key === 'aln_fasta' ? withoutSequenceSpaces : (block: Buffer) => block
  const traits: TextTraits = {}
  let spaced = false
  for await (const { bytes } of textBlocks(input, { traits, transient: true }))
    spaced ||= tidy(bytes) !== bytes
  const flaws = [...textFlaws(key, name, traits), ...(spaced ? ['spaces within sequences'] : [])]
  if (flaws.length === 0) return undefined
  return {
    flaws,
    async *chunks(again) {
      for await (const { bytes } of textBlocks(again)) yield tidy(bytes)
    },
  }
}
