// The two shortcuts of `create`, which make its tables from something else.
import { CsvWriter, type Cell } from '../io/csv-writer.js'
import { cleanOptionalId } from '../io/ids.js'
import { memoryInput, type Input } from '../io/input.js'
import { collectBytes } from '../io/sink.js'
import { allRows, openTable } from '../io/table.js'
import { counted, listed } from '../io/wording.js'
import { readLineages } from '../taxonomy/formats/lineages.js'
import { writeTaxtable } from '../taxonomy/formats/taxtable.js'
import { taxonomyOfIds } from '../taxonomy/lineages.js'
import { taxIdsOf } from '../taxonomy/seq-info.js'
import type { TaxonomySource } from '../taxonomy/source.js'
import type { Taxonomy } from '../taxonomy/taxonomy.js'
import type { Draft } from './draft.js'

export async function tablesFromLineages(
  draft: Draft,
  input: Input,
  lineageRanks?: readonly string[],
): Promise<void> {
  const { taxonomy, assignments } = await readLineages(input, { reporter: draft.reporter, lineageRanks })
  await draft.setFile('seq_info', csvInput('seq_info.csv', [['seqname', 'tax_id'], ...assignments]))
  await setTaxtable(draft, taxonomy)
}

export async function taxtableFromSeqInfo(draft: Draft, source: TaxonomySource): Promise<void> {
  const ids = taxIdsOf(await draft.seqInfo())
  const hint = '`refpkg update_taxids` can drop the rows of unknown ids.'
  const taxonomy = await taxonomyOfIds(source, [ids], { reporter: draft.reporter, hint })
  await setTaxtable(draft, taxonomy)
  const merged = [...new Set(ids.items)].filter((id) => id !== '' && taxonomy.resolve(id).status === 'merged')
  const successors = new Map(merged.map((id) => [id, taxonomy.idOf(taxonomy.nodeOf(id))]))
  if (successors.size > 0) await replaceIds(draft, successors)
}

/** A taxtable holds only current ids, so a merged one that stayed in seq_info would fail pplacer. */
async function replaceIds(draft: Draft, successors: ReadonlyMap<string, string>): Promise<void> {
  const table = await openTable(await draft.input('seq_info'), { columns: ['seqname', 'tax_id'] })
  const idAt = table.header.indexOf('tax_id')
  const rows = (await allRows(table)).map(({ cells }) =>
    cells.with(idAt, successors.get(cleanOptionalId(cells[idAt]!)) ?? cells[idAt]!),
  )
  await draft.setFile('seq_info', csvInput(draft.fileName('seq_info'), [table.header, ...rows]))
  const changes = listed([...successors].map(([old, current]) => `${old} as ${current}`))
  draft.reporter.warn(`stored ${counted(successors.size, 'merged id')} as current: ${changes}`, {
    file: table.file,
  })
}

function setTaxtable(draft: Draft, taxonomy: Taxonomy): Promise<void> {
  const bytes = collectBytes((sink) => writeTaxtable(taxonomy, sink, { reporter: draft.reporter }))
  return draft.setFile('taxonomy', memoryInput('taxtable.csv', bytes))
}

function csvInput(name: string, rows: readonly Cell[][]): Input {
  const bytes = collectBytes((sink) => {
    const csv = new CsvWriter(sink)
    for (const row of rows) csv.row(row)
  })
  return memoryInput(name, bytes)
}
