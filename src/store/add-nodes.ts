import { RefpkgError } from '../io/errors.js'
import { inputName, type Input } from '../io/input.js'
import { withEditor, type Editor } from './editor.js'
import { atPlace } from './edits.js'
import type { DatabaseOptions } from './location.js'
import { readNodeRecords, type NodeOrNameRecord } from './node-records.js'

export interface AddNodesOptions extends DatabaseOptions {
  /** For the records that name no source. */
  sourceName?: string
}

/** Applies a YAML file of nodes and names, wholly or not at all. */
export async function addNodes(spec: string, input: Input, options: AddNodesOptions = {}): Promise<void> {
  const file = inputName(input)
  const records = await readNodeRecords(input, options)
  if (records.length === 0) options.reporter?.warn('holds no records', { file })
  await withEditor(spec, options, async (editor) => {
    for (const { record, line } of records)
      await atPlace({ file, line }, () => apply(editor, record, options.sourceName))
  })
}

async function apply(editor: Editor, record: NodeOrNameRecord, defaultSource?: string): Promise<void> {
  const { type, parent_id: parent, rank, is_valid: isValid, names = [], children = [] } = record
  const source = record.source_name ?? defaultSource
  if (!source)
    throw new RefpkgError('bad-record', `${record.tax_id} has no source_name`, {
      hint: 'Add one, or give --source-name.',
    })
  const primaries = names.filter((name) => name.is_primary).length
  const isNew = type === 'node' && !(await editor.has(record.tax_id))
  if (primaries > 1 || (isNew && primaries === 0 && names.length > 1)) {
    throw new RefpkgError(
      'bad-record',
      `one of the names of ${record.tax_id}, and only one, must have is_primary: true`,
    )
  }

  const id = type === 'node' ? record.tax_id : await editor.current(record.tax_id)
  if (isNew) {
    if (!parent || !rank || names.length === 0) {
      throw new RefpkgError('bad-record', `${id} is a new node, so it needs parent_id, rank and names`)
    }
    await editor.add(id, { parent, rank, isValid, source })
  } else if (type === 'node') {
    await editor.update(id, { parent, rank, isValid, source })
  } else if (parent || rank || children.length > 0) {
    throw new RefpkgError('bad-record', `a name record cannot change the parent, rank or children of ${id}`, {
      hint: 'Use type: node.',
    })
  }
  for (const child of children) await editor.update(await editor.current(child), { parent: id, source })
  for (const name of names) {
    await editor.addName(id, {
      name: name.tax_name,
      source: name.source_name ?? source,
      nameClass: name.name_class,
      uniqueName: name.unique_name,
      isPrimary: (isNew && names.length === 1) || name.is_primary,
      isClassified: name.is_classified,
    })
  }
}
