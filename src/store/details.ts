import { StringColumnBuilder, viewOf } from '../taxonomy/columns.js'
import type { IdIndex } from '../taxonomy/id-index.js'
import { RetiredLists } from '../taxonomy/retired.js'
import type { FieldName, Synonym, TaxonomyData } from '../taxonomy/taxonomy.js'
import { NONE } from '../tree/topology.js'
import type { Connection, SqlRow } from './connection.js'

/** Gives a query's rows any number of times, with no waiting. */
export type Replay = <Row extends SqlRow>(sql: string) => Promise<Iterable<Row>>

export interface Details extends Pick<TaxonomyData, 'synonyms' | 'retired'> {
  readFields(index: IdIndex, count: number): TaxonomyData['fields']
}

const FIELDS: FieldName[] = ['embl_code', 'division_id', 'unique_name']

/** Fetches the rows now. As JSON they take a tenth of the memory that they would as arrays. */
export function replayFromMemory(connection: Connection): Replay {
  return async <Row extends SqlRow>(sql: string) => {
    const batches: Buffer[] = []
    for await (const rows of connection.batches(sql)) batches.push(Buffer.from(JSON.stringify(rows)))
    return {
      *[Symbol.iterator]() {
        for (const batch of batches) yield* JSON.parse(batch.toString()) as Row[]
      },
    }
  }
}

/** All that a database holds beside its tree. The order is the same on both stores. */
export async function readDetails(connection: Connection, replay: Replay): Promise<Details> {
  const by = (...columns: string[]): string =>
    `ORDER BY ${columns.map((column) => column + connection.byCodePoint).join()}`
  const synonyms = await replay<[string, string, string, string | null]>(
    `SELECT tax_id, tax_name, name_class, unique_name FROM names WHERE NOT coalesce(is_primary, FALSE) ${by('tax_id', 'tax_name', 'name_class')}`,
  )
  const fields = await replay<[string, ...(string | null)[]]>(
    `SELECT tax_id, embl_code, division_id,
      (SELECT min(unique_name) FROM names WHERE names.tax_id = nodes.tax_id AND is_primary) FROM nodes`,
  )
  const merged = await replay<[string, string]>(
    `SELECT old_tax_id, new_tax_id FROM merged WHERE new_tax_id IS NOT NULL ${by('old_tax_id')}`,
  )
  const deleted = connection.relations.has('refpkg_deleted')
    ? await replay<[string]>(`SELECT tax_id FROM refpkg_deleted ${by('tax_id')}`)
    : []
  return {
    synonyms: mapped(synonyms, ([id, name, nameClass, unique]): Synonym => ({
      id,
      name,
      nameClass,
      isUnique: name === unique,
    })),
    retired: new RetiredLists(
      merged,
      mapped(deleted, ([id]) => id),
    ),
    readFields(index, count) {
      const columns = FIELDS.map(() => new StringColumnBuilder())
      const rowOf = new Int32Array(count).fill(NONE)
      for (const [id, ...values] of fields) {
        rowOf[index.find(id)] = columns[0]!.length
        columns.forEach((column, at) => column.push(String(values[at] ?? '')))
      }
      return Object.fromEntries(FIELDS.map((name, at) => [name, viewOf(columns[at]!.build(), rowOf)]))
    },
  }
}

function mapped<From, To>(items: Iterable<From>, convert: (item: From) => To): Iterable<To> {
  return {
    *[Symbol.iterator]() {
      for (const item of items) yield convert(item)
    },
  }
}
