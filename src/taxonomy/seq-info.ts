import { RefpkgError } from '../io/errors.js'
import { cleanOptionalId } from '../io/ids.js'
import type { Input } from '../io/input.js'
import { openTable } from '../io/table.js'
import type { TextOptions } from '../io/text.js'

export interface SequenceRecord {
  name: string
  /** Blank for an unclassified sequence. */
  taxId: string
  line: number
}

export interface SeqInfo {
  file: string
  /** Every row, in order, repeated names included. */
  records: SequenceRecord[]
}

export interface SeqInfoOptions extends TextOptions {
  nameColumn?: string
  idColumn?: string
}

/** Reads the table that assigns sequences to taxa. */
export async function readSeqInfo(input: Input, options: SeqInfoOptions = {}): Promise<SeqInfo> {
  const { nameColumn = 'seqname', idColumn = 'tax_id' } = options
  const { file, header, batches } = await openTable(input, { ...options, columns: [nameColumn, idColumn] })
  const [nameAt, idAt] = [header.indexOf(nameColumn), header.indexOf(idColumn)]
  const records: SequenceRecord[] = []
  for await (const rows of batches) {
    for (const { cells, line } of rows) {
      records.push({ name: cells[nameAt]!, taxId: cleanOptionalId(cells[idAt]!, file, line), line })
    }
  }
  return { file, records }
}

/** The record of each name. A name that is given two taxa is refused. */
export function recordsByName({ file, records }: SeqInfo): Map<string, SequenceRecord> {
  const byName = new Map<string, SequenceRecord>()
  for (const record of records) {
    const first = byName.get(record.name)
    if (!first) byName.set(record.name, record)
    else if (first.taxId !== record.taxId) {
      const reason = `${record.name} has tax_id "${record.taxId}" here, and "${first.taxId}" on line ${first.line}`
      throw new RefpkgError('conflicting-seq-info', reason, {
        file,
        line: record.line,
        hint: 'Keep one row.',
      })
    }
  }
  return byName
}

/** The tax_ids in the form that `UnknownIds` takes. */
export function taxIdsOf({ file, records }: SeqInfo): { items: string[]; file: string; lines: number[] } {
  return { items: records.map(({ taxId }) => taxId), file, lines: records.map(({ line }) => line) }
}
