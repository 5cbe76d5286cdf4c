import { RefpkgError, type Place } from '../io/errors.js'
import { cleanId } from '../io/ids.js'
import type { Input } from '../io/input.js'
import type { Reporting } from '../io/reporter.js'
import { allRows, openTable } from '../io/table.js'
import { didYouMean } from '../io/wording.js'
import { ROOT_RANK } from '../taxonomy/ranks.js'
import type { Taxonomy } from '../taxonomy/taxonomy.js'
import { withEditor, type Editor } from './editor.js'
import type { DatabaseOptions } from './location.js'

/** The words that each operation of `tax edit` takes. */
const OPERATIONS = {
  add: ['ID', 'PARENT', 'RANK', 'NAME'],
  graft: ['SOURCE', 'PARENT'],
  move: ['ID', 'PARENT'],
  rename: ['ID', 'NAME'],
  rerank: ['ID', 'RANK'],
  remove: ['ID'],
  'remove-subtree': ['ID'],
} as const

export interface Edit {
  operation: keyof typeof OPERATIONS
  words: string[]
  place?: Place
}

export interface EditOptions extends DatabaseOptions {
  sourceName: string
  /** Reads the SOURCE of a graft. */
  load(path: string): Promise<Taxonomy>
}

/** Reads operations that follow one another, each with its fixed number of words. */
export function parseEdits(words: readonly string[], place?: Place): Edit[] {
  const code = place ? 'bad-edit' : 'usage'
  const edits: Edit[] = []
  for (let at = 0; at < words.length;) {
    const operation = words[at++]!.toLowerCase() as Edit['operation']
    if (!Object.hasOwn(OPERATIONS, operation)) {
      const hint = didYouMean(operation, Object.keys(OPERATIONS)) ?? 'Quote a name that has spaces.'
      throw new RefpkgError(code, `no operation ${words[at - 1]}`, { ...place, hint })
    }
    const wanted: readonly string[] = OPERATIONS[operation]
    const given = words.slice(at, (at += wanted.length))
    if (given.length < wanted.length || given.includes(''))
      throw new RefpkgError(code, `${operation} takes ${wanted.join(' ')}`, place)
    const isId = (index: number): boolean => ['ID', 'PARENT'].includes(wanted[index]!)
    edits.push({
      operation,
      place,
      words: given.map((word, index) => (isId(index) ? cleanId(word, place?.file, place?.line) : word)),
    })
  }
  return edits
}

/** A table with no header, and one operation a row. */
export async function readEdits(input: Input, options: Reporting): Promise<Edit[]> {
  const table = await openTable(input, { ...options, columns: [], isHeader: () => false, headerless: true })
  return (await allRows(table))
    .filter(({ cells }) => !cells[0]!.startsWith('#'))
    .flatMap(({ cells, line }) =>
      parseEdits(cells.slice(cells.findIndex(Boolean), cells.findLastIndex(Boolean) + 1), {
        file: table.file,
        line,
      }),
    )
}

export async function applyEdits(spec: string, edits: readonly Edit[], options: EditOptions): Promise<void> {
  const grafts = new Map<string, Taxonomy>()
  for (const { operation, words } of edits)
    if (operation === 'graft') grafts.set(words[0]!, await options.load(words[0]!))
  await withEditor(spec, options, async (editor) => {
    for (const edit of edits) await atPlace(edit.place, () => apply(editor, edit, options.sourceName, grafts))
  })
}

/** Gives an edit's error the place where the edit was asked for. */
export async function atPlace(place: Place | undefined, work: () => Promise<void>): Promise<void> {
  try {
    await work()
  } catch (error) {
    if (!(error instanceof RefpkgError) || error.file !== undefined) throw error
    throw new RefpkgError(error.code, `${error.reason}; nothing was changed`, { ...place, hint: error.hint })
  }
}

async function apply(
  editor: Editor,
  { operation, words }: Edit,
  source: string,
  grafts: Map<string, Taxonomy>,
): Promise<void> {
  const [first = '', second = '', rank = '', name = ''] = words
  const nameIt = (id: string, name: string): Promise<void> =>
    editor.addName(id, { name, source, nameClass: 'scientific name', isPrimary: true })
  if (operation === 'graft') return graft(editor, grafts.get(first)!, second, source)
  if (operation === 'add') {
    await editor.add(first, { parent: second, rank, source })
    return nameIt(first, name)
  }
  const id = await editor.current(first)
  // Acting on the successor could remove or rename a taxon that the user has never heard of.
  if (id !== first)
    throw new RefpkgError('merged-id', `${first} was merged into ${id}`, {
      hint: `Name ${id}, if that is the one to change.`,
    })
  switch (operation) {
    case 'move':
      return editor.update(id, { parent: second, source })
    case 'rerank':
      return editor.update(id, { rank: second, source })
    case 'rename':
      return nameIt(id, second)
    case 'remove':
      return editor.dissolve(id)
    case 'remove-subtree':
      return editor.removeSubtree(id)
  }
}

/** A top node of rank `root` only holds the others together, so they go under `parent` in its place. */
async function graft(editor: Editor, branch: Taxonomy, parent: string, source: string): Promise<void> {
  const first = branch.rankOf(0) === ROOT_RANK ? 1 : 0
  await editor.learnRanks(branch)
  for (let node = first; node < branch.size; node++) {
    const [id, above] = [branch.idOf(node), branch.topology.parent[node]!]
    await editor.add(id, {
      parent: above < first ? parent : branch.idOf(above),
      rank: branch.rankOf(node),
      source,
    })
    await editor.addName(id, {
      name: branch.nameOf(node),
      source,
      nameClass: 'scientific name',
      isPrimary: true,
    })
  }
  for (const { id, name, nameClass } of [...branch.data.synonyms]) {
    if (branch.index.find(id) >= first) await editor.addName(id, { name, nameClass, source })
  }
}
