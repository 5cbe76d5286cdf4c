import { RefpkgError } from '../../io/errors.js'
import { cleanId } from '../../io/ids.js'
import type { Input } from '../../io/input.js'
import { silent, type Reporting } from '../../io/reporter.js'
import { allRows } from '../../io/table.js'
import { openTaxtable, TAXTABLE_COLUMNS, taxonomyOfTaxtable } from '../formats/taxtable.js'
import { namesOfRank, normalRank } from '../ranks.js'

/** The rows of a taxtable, header first, with further nodes. Its own rows and columns all stay. */
export async function extendTaxtable(
  taxtable: Input,
  additions: Input,
  options: Reporting = {},
): Promise<string[][]> {
  const { reporter = silent } = options
  const table = await openTaxtable(taxtable, options)
  const oldRows = await allRows(table)
  const taxonomy = taxonomyOfTaxtable(table, oldRows, reporter)
  const header = table.header.map(normalRank)
  const records = oldRows.map(({ cells }) => new Map(cells.map((cell, at) => [header[at]!, cell])))
  // For each id, its ancestors and itself by rank.
  const added = new Map<string, [rank: string, id: string][]>()
  const lineageOf = (id: string): [string, string][] | undefined => {
    const node = taxonomy.index.find(id)
    if (node < 0) return added.get(id)
    return taxonomy.topology.lineage(node).map((at) => [taxonomy.rankOf(at), taxonomy.idOf(at)])
  }

  const fresh = await openTaxtable(additions, options)
  const { file } = fresh
  for (const { cells, line } of await allRows(fresh)) {
    const [writtenId, writtenParent, writtenRank, name] = TAXTABLE_COLUMNS.map(
      (column) => cells[fresh.header.indexOf(column)]!,
    )
    const [id, parent] = [cleanId(writtenId!, file, line), cleanId(writtenParent!, file, line)]
    if (id === '') throw new RefpkgError('missing-id', 'a node has no tax_id', { file, line })
    if (lineageOf(id)) {
      reporter.warn(`${id} is already in the taxtable, so this row is skipped`, { file, line })
      continue
    }
    const above = lineageOf(parent)
    if (!above) {
      const hint = 'A parent must be in the taxtable, or on an earlier row.'
      throw new RefpkgError('orphan', `the parent of ${id}, "${parent}", is unknown`, { file, line, hint })
    }
    const names = namesOfRank(normalRank(writtenRank!))
    const rank = names.find((candidate) => header.includes(candidate)) ?? names[0]!
    const parentRank = above.at(-1)![0]
    const parentAt = header.includes(parentRank) ? header.indexOf(parentRank) : header.length - 1
    if (!header.includes(rank)) header.splice(parentAt + 1, 0, rank)
    if (header.indexOf(rank) <= parentAt) {
      const reason = `${id} cannot be a ${rank} below ${parent}, which is a ${parentRank}`
      throw new RefpkgError('rank-order', reason, { file, line })
    }
    added.set(id, [...above, [rank, id]])
    const own = [id, parent, rank, name!].map((cell, at) => [TAXTABLE_COLUMNS[at]!, cell] as const)
    records.push(new Map([...own, ...added.get(id)!]))
  }
  return [header, ...records.map((record) => header.map((column) => record.get(column) ?? ''))]
}
