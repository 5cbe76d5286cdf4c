import { RefpkgError } from '../io/errors.js'
import { cleanId } from '../io/ids.js'
import type { Input } from '../io/input.js'
import { asList, type List, type ListBatch } from '../io/lists.js'
import { headerKey } from '../io/table-layout.js'
import { allRows, openTable } from '../io/table.js'
import { counted, quoted } from '../io/wording.js'
import { fitsType, inferType, type AttributeType } from '../taxonomy/attribute-values.js'
import { resolveAll, type ResolveOptions } from '../taxonomy/lineages.js'
import { NONE } from '../tree/topology.js'
import { appendValues, attributeType, deleteValues, requireAttribute } from './attributes.js'
import { Database } from './database.js'
import type { DatabaseOptions } from './location.js'
import { storeFor } from './store.js'

export interface AttributeOptions extends DatabaseOptions, ResolveOptions {
  /** `set`, the default, first removes the values that the table's taxa have. */
  mode?: 'set' | 'append'
  /** By default the attribute's own, or for a new one the narrowest that fits. */
  type?: AttributeType
  idColumn?: string
  valueColumn?: string
}

/** Stores the values of a table, one a row, in one transaction. */
export async function storeAttribute(
  spec: string,
  name: string,
  input: Input,
  options: AttributeOptions = {},
): Promise<void> {
  const { ids, texts } = await readValues(input, name, options)
  const store = await storeFor(spec, options)
  await store.change(async (change) => {
    const { connection } = change
    const known = await attributeType(connection, name)
    if (known && options.type && options.type !== known) {
      const hint = 'Delete the attribute, and set it again.'
      throw new RefpkgError('attribute-type', `${name} is of type ${known}, not ${options.type}`, {
        file: connection.name,
        hint,
      })
    }
    const type = known ?? options.type ?? inferType(texts)
    if (type === 'text' && !known && !options.type) warnOfNearNumbers(texts, ids, options)
    const misfit = texts.findIndex((text) => !fitsType(text, type))
    if (misfit >= 0) {
      const reason = `${quoted(texts[misfit]!)} is not of type ${type}, as ${name} is`
      throw new RefpkgError('attribute-type', reason, { file: ids.file, line: ids.lines![misfit] })
    }
    const { taxonomy, nodes } = await resolveAll(await Database.on(connection, change), [ids], options)
    const values = nodes.flatMap((node, row) =>
      node === NONE ? [] : [[taxonomy.idOf(node), texts[row]!] as const],
    )
    if (options.mode !== 'append')
      await deleteValues(
        connection,
        name,
        values.map(([id]) => id),
      )
    await appendValues(change, { name, type }, values)
    options.reporter?.note(`${name}: ${counted(values.length, `${type} value`)} stored`)
  })
}

/** One `12,5` among numbers would otherwise turn them all to text unnoticed. */
function warnOfNearNumbers(
  texts: string[],
  { file, lines }: ListBatch,
  { reporter }: AttributeOptions,
): void {
  const odd = texts.findIndex((text) => !fitsType(text, 'number'))
  if (!texts.some((text) => fitsType(text, 'number'))) return
  reporter?.warn(`${quoted(texts[odd]!)} is not a number, so all the values are stored as text`, {
    file,
    line: lines![odd],
  })
}

export interface DeleteAttributeOptions extends DatabaseOptions, ResolveOptions {
  /** The taxa whose values go. If this is absent, the whole attribute goes. */
  ids?: readonly string[] | List
}

export async function deleteAttribute(
  spec: string,
  name: string,
  { ids, ...options }: DeleteAttributeOptions = {},
): Promise<void> {
  const store = await storeFor(spec, options)
  await store.change(async (change) => {
    const { connection } = change
    await requireAttribute(connection, name)
    if (!ids) return deleteValues(connection, name)
    const list = asList(ids)
    const { taxonomy, nodes } = await resolveAll(await Database.on(connection, change), list, options)
    return deleteValues(
      connection,
      name,
      nodes.filter((node) => node !== NONE).map((node) => taxonomy.idOf(node)),
    )
  })
}

/** With a header, the value is in the column of the attribute's name, or else the only other one. */
async function readValues(
  input: Input,
  name: string,
  options: AttributeOptions,
): Promise<{ ids: ListBatch; texts: string[] }> {
  const { idColumn = 'tax_id', valueColumn, reporter } = options
  const columns = valueColumn ? [idColumn, valueColumn] : [idColumn]
  const table = await openTable(input, { reporter, columns, headerless: !options.idColumn && !valueColumn })
  const { file, header } = table
  const rows = await allRows(table)
  const idAt = Math.max(0, header.indexOf(idColumn))
  const width =
    header.length || rows.reduce((widest, { cells }) => Math.max(widest, cells.findLastIndex(Boolean) + 1), 0)
  const named = header.findIndex((cell) => headerKey(cell) === headerKey(valueColumn ?? name))
  const valueAt = named >= 0 ? named : width === 2 ? 1 - idAt : undefined
  if (valueAt === undefined) {
    const hint = 'Give two columns, id and value. Or give a header with tax_id, and --value-column.'
    throw new RefpkgError('missing-column', `cannot tell which column holds the values of ${name}`, {
      file,
      hint,
    })
  }
  const filled = rows.filter(({ cells }) => cells[valueAt])
  const nameless = filled.find(({ cells }) => !cells[idAt])
  if (nameless) throw new RefpkgError('missing-id', 'a value has no id', { file, line: nameless.line })
  return {
    ids: {
      file,
      items: filled.map(({ cells, line }) => cleanId(cells[idAt]!, file, line)),
      lines: filled.map(({ line }) => line),
    },
    texts: filled.map(({ cells }) => cells[valueAt]!),
  }
}
