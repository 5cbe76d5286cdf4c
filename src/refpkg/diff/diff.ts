import { md5Of } from '../../io/checksum.js'
import { compareText } from '../../io/compare.js'
import { formatExactJson } from '../../io/exact-json.js'
import { parseJson } from '../../io/json.js'
import { readText } from '../../io/text.js'
import { recordsByName } from '../../taxonomy/seq-info.js'
import type { Contents } from '../contents.js'
import { namesIn, SEQUENCE_KEYS } from '../info.js'
import { OLD_KEYS } from '../manifest.js'
import { refusalOf } from '../refusal.js'
import { compareTrees, type TreeDifference } from './trees.js'

/** A value that differs. Null stands on the side that lacks the key. */
export interface Change {
  key: string
  before: string | null
  after: string | null
}

export interface PackageDifference {
  same: boolean
  metadata: Change[]
  /** The md5 of each key's file. */
  files: Change[]
  /** The names that came and went, with the keys of the files in which they did. */
  sequences: { keys: string[]; added: string[]; removed: string[] }[]
  /** The tax_id of each sequence that both have. */
  reassigned: Change[]
  /** Each tax_id's name, rank and parent. */
  taxa: Change[]
  /** Each field of phylo_model, such as `gamma.alpha`. */
  model: Change[]
  /** Null unless both have a tree, and the files differ. */
  tree: TreeDifference | null
}

type Values = ReadonlyMap<string, string>

/** What has changed from one package, or one state of it, to another. */
export async function diffPackages(before: Contents, after: Contents): Promise<PackageDifference> {
  const both = async <T>(read: (side: Contents) => Promise<T>): Promise<[T, T]> => [
    await read(before),
    await read(after),
  ]
  const metadata = changes(before.metadata, after.metadata)
  const files = changes(...(await both(checksums)))
  const same = metadata.length + files.length === 0
  const difference: PackageDifference = {
    same,
    metadata,
    files,
    sequences: [],
    reassigned: [],
    taxa: [],
    model: [],
    tree: null,
  }

  /** Looks into a file that both have and that differs. One that does not parse need not hide the rest. */
  const within = async (key: string, look: () => Promise<unknown>): Promise<void> => {
    if (!files.some((file) => file.key === key && isReplacement(file))) return
    const fault = await refusalOf(look())
    if (fault?.code === 'package-changed') throw fault
    if (fault) after.reporter.warn(`cannot look into ${key}: ${fault.reason}`, fault)
  }
  for (const key of SEQUENCE_KEYS) {
    await within(key, async () => noteNames(difference, key, ...(await both((side) => namesIn(side, key)))))
  }
  await within(
    'seq_info',
    async () => (difference.reassigned = changes(...(await both(assignments))).filter(isReplacement)),
  )
  await within('taxonomy', async () => (difference.taxa = changes(...(await both(taxa)))))
  await within('phylo_model', async () => (difference.model = changes(...(await both(modelFields)))))
  await within('tree', async () => (difference.tree = compareTrees(...(await both((side) => side.tree())))))
  return difference
}

function changes(before: Values, after: Values): Change[] {
  return [...new Set([...before.keys(), ...after.keys()])]
    .filter((key) => before.get(key) !== after.get(key))
    .sort(compareText)
    .map((key) => ({ key, before: before.get(key) ?? null, after: after.get(key) ?? null }))
}

function isReplacement({ before, after }: Change): boolean {
  return before !== null && after !== null
}

function noteNames({ sequences }: PackageDifference, key: string, before: string[], after: string[]): void {
  const only = (names: string[], others: Set<string>): string[] =>
    [...new Set(names)].filter((name) => !others.has(name)).sort(compareText)
  const [added, removed] = [only(after, new Set(before)), only(before, new Set(after))]
  if (added.length + removed.length === 0) return
  const alike = sequences.find(
    (group) => JSON.stringify([group.added, group.removed]) === JSON.stringify([added, removed]),
  )
  if (alike) alike.keys.push(key)
  else sequences.push({ keys: [key], added, removed })
}

async function checksums(side: Contents): Promise<Values> {
  const presentNames = new Map([...OLD_KEYS.keys()].map((key) => [side.writtenKey(key), key]))
  const sums = new Map<string, string>()
  for (const key of side.files.keys()) {
    const input = await side.input(key)
    sums.set(presentNames.get(key) ?? key, side.md5(key) ?? (await md5Of(input)))
  }
  return sums
}

async function assignments(side: Contents): Promise<Values> {
  return new Map(Array.from(recordsByName(await side.seqInfo()), ([name, { taxId }]) => [name, taxId]))
}

async function taxa(side: Contents): Promise<Values> {
  const taxonomy = await side.taxonomy()
  const described = Array.from(taxonomy.topology.parent, (parent, node) => {
    const under = node === 0 ? '' : ` under ${taxonomy.idOf(parent)}`
    return [taxonomy.idOf(node), `${taxonomy.nameOf(node)}, ${taxonomy.rankOf(node)}${under}`] as const
  })
  return new Map(described)
}

/** A model's fields lie at most two deep. */
async function modelFields(side: Contents): Promise<Values> {
  const model = await side.read('phylo_model', async (input) =>
    parseJson(await readText(input), input.name, 'bad-model'),
  )
  const isGroup = (value: unknown): value is object =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
  const fields = Object.entries(isGroup(model) ? model : {}).flatMap(([name, value]: [string, unknown]) =>
    isGroup(value)
      ? Object.entries(value).map(([part, inner]) => [`${name}.${part}`, inner as unknown] as const)
      : [[name, value] as const],
  )
  return new Map(
    fields.map(([name, value]) => [
      name,
      typeof value === 'string' ? value : formatExactJson(value, { indent: false }),
    ]),
  )
}
