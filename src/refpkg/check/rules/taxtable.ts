import { cleanId } from '../../../io/ids.js'
import { counted, listed, quoted } from '../../../io/wording.js'
import { TAXTABLE_COLUMNS } from '../../../taxonomy/formats/taxtable.js'
import type { Taxtable } from '../parse.js'
import type { Rule } from '../rule.js'
import { mustParse, updating } from './shared.js'

/** A warning about the taxtable. `remedy` is what to do before storing it again. */
function taxtableRule(
  code: string,
  remedy: string,
  find: (taxtable: Taxtable) => Iterable<{ message: string; line?: number }>,
): Rule {
  return {
    code,
    severity: 'warning',
    *find(parsed) {
      const { taxtable } = parsed
      const hint = `${remedy}, and store the taxtable with ${updating(parsed, 'taxonomy')}.`
      if (taxtable) for (const breach of find(taxtable)) yield { ...breach, file: taxtable.file, hint }
    },
  }
}

function isBlank(cell: string): boolean {
  return cell === '' || cell === 'NA'
}

/** The id of each row, by its line. */
export function rowIds({ header, rows }: Taxtable): Map<string, number> {
  const idAt = header.indexOf('tax_id')
  return new Map(rows.map(({ cells, line }) => [cleanId(cells[idAt]!), line]))
}

export const taxtableRules: Rule[] = [
  mustParse('bad-taxonomy', 'taxonomy'),
  taxtableRule(
    'blank-taxtable-cell',
    'Fill it in (the root is its own parent)',
    function* ({ header, rows }) {
      for (const column of TAXTABLE_COLUMNS) {
        const at = header.indexOf(column)
        for (const { cells, line } of rows) {
          if (isBlank(cells[at]!))
            yield {
              line,
              message: `the ${column} is empty or NA, so pplacer will place nothing and yet exit 0`,
            }
        }
      }
    },
  ),
  taxtableRule(
    'incomplete-lineage',
    'End each lineage in the taxon itself, remove any column that is no rank',
    function* ({ header, rows }) {
      const idAt = header.indexOf('tax_id')
      const firstRankAt = Math.max(...TAXTABLE_COLUMNS.map((name) => header.indexOf(name))) + 1
      for (const { cells, line } of rows) {
        const id = cleanId(cells[idAt]!)
        const lastAt = cells.findLastIndex((cell, at) => at >= firstRankAt && !isBlank(cell))
        const last = cells[lastAt]
        if (last === id || last === cells[idAt] || last?.replace(/[.,]0+$/, '') === id) continue
        const end = last === undefined ? 'are empty' : `end in ${quoted(last)}, under ${header[lastAt]}`
        yield {
          line,
          message: `pplacer takes lineages from the rank columns alone, and those of ${quoted(id)} ${end}`,
        }
      }
    },
  ),
  taxtableRule('parent-mismatch', 'Make the two agree', ({ doubts }) => doubts),
  taxtableRule('missing-ancestor', 'Add their rows', function* (taxtable) {
    const withRows = rowIds(taxtable)
    const rowless = [...taxtable.taxonomy.data.ids].filter((id) => !withRows.has(id))
    if (rowless.length === 0) return
    const subject = counted(rowless.length, 'taxon', 'taxa')
    yield {
      message: `has no row for ${subject} of its lineages, which pplacer then cannot name: ${listed(rowless)}`,
    }
  }),
]
