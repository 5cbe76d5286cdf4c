import { stringify } from 'yaml'
import { compareText } from '../io/compare.js'
import { RefpkgError } from '../io/errors.js'
import { listed } from '../io/wording.js'
import type { SqlValue } from './connection.js'
import type { Database } from './database.js'
import type { NameEntry, NodeOrNameRecord } from './node-records.js'

/** A source's nodes, parents first, and then its names of other nodes, as YAML that `add_nodes` reads. */
export async function* extractNodes(database: Database, source: string): AsyncGenerator<string> {
  const { connection } = database
  const sources = new Map(await connection.all<[number, string]>('SELECT id, name FROM source ORDER BY id'))
  const [sourceId] = [...sources].find(([, name]) => name === source) ?? []
  if (sourceId === undefined) {
    const hint = `Its sources are ${listed([...sources.values()])}.`
    throw new RefpkgError('unknown-source', `has no source ${source}`, { file: connection.name, hint })
  }

  const namesOf = await namesByNode(database, sourceId, sources)
  const nodes = await connection.all<[string, string | null, string, SqlValue]>(
    'SELECT tax_id, parent_id, rank, is_valid FROM nodes WHERE source_id = ?',
    sourceId,
  )
  const { index } = await database.lineages(nodes.map(([id]) => id))
  for (const [id, parent, rank, isValid] of nodes.sort(([a], [b]) => index.find(a) - index.find(b))) {
    const place = {
      parent_id: parent === id ? undefined : (parent ?? undefined),
      rank,
      is_valid: isValid === null ? undefined : Boolean(isValid),
    }
    yield asYaml({ type: 'node', tax_id: id, ...place, source_name: source, names: namesOf.get(id) })
    namesOf.delete(id)
  }
  for (const [id, names] of namesOf) yield asYaml({ type: 'name', tax_id: id, source_name: source, names })
}

/** The source's own names, and the primary names of its nodes, without which they could not be added. */
async function namesByNode(
  { connection }: Database,
  sourceId: number,
  sources: Map<number, string>,
): Promise<Map<string, NameEntry[]>> {
  const rows = await connection.all<[string, string, string, string | null, number, SqlValue, SqlValue]>(
    `SELECT tax_id, tax_name, name_class, unique_name, source_id, is_primary, is_classified FROM names
      WHERE source_id = ? OR (is_primary AND tax_id IN (SELECT tax_id FROM nodes WHERE source_id = ?))`,
    sourceId,
    sourceId,
  )
  rows.sort(
    (a, b) =>
      compareText(a[0], b[0]) ||
      Number(b[5]) - Number(a[5]) ||
      compareText(a[1], b[1]) ||
      compareText(a[2], b[2]),
  )
  const names = new Map<string, NameEntry[]>()
  for (const [id, name, nameClass, uniqueName, ownSource, isPrimary, isClassified] of rows) {
    const entries = names.get(id) ?? []
    names.set(id, entries)
    entries.push({
      tax_name: name,
      name_class: nameClass,
      unique_name: uniqueName || undefined,
      is_primary: Boolean(isPrimary),
      is_classified: isClassified === null ? undefined : Boolean(isClassified),
      source_name: ownSource === sourceId ? undefined : sources.get(ownSource),
    })
  }
  return names
}

function asYaml(record: NodeOrNameRecord): string {
  // taxit's parser reads YAML 1.1, where 1279_1 is a number unless it is quoted.
  return `---\n${stringify(record, { schema: 'yaml-1.1', lineWidth: 0 })}`
}
