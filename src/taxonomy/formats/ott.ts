import type { Bundle } from '../../io/bundle.js'
import { RefpkgError } from '../../io/errors.js'
import { cleanId } from '../../io/ids.js'
import { inputName, type Input } from '../../io/input.js'
import { members } from '../../io/members.js'
import type { Reporting } from '../../io/reporter.js'
import { headerKey } from '../../io/table-layout.js'
import { lineBatches } from '../../io/text.js'
import { quoted } from '../../io/wording.js'
import { TaxonomyBuilder } from '../builder.js'
import { normalRank, spacedRank } from '../ranks.js'
import { SynonymsByNode } from '../synonyms.js'
import type { Taxonomy } from '../taxonomy.js'

type Cell = (column: string) => string

/** Carried along, so that Open Tree's own files convert without loss. */
const FIELDS = ['sourceinfo', 'uniqname', 'flags'] as const
const SEPARATOR = '\t|\t'

/** Reads taxonomy.tsv: alone, or from a folder or archive with synonyms.tsv and forwards.tsv. */
export async function readOtt(input: Input, options: Reporting = {}): Promise<Taxonomy> {
  const builder = new TaxonomyBuilder(inputName(input))
  const files = typeof input === 'string' ? members(input) : [{ name: 'taxonomy.tsv', input }]
  for await (const file of files) {
    const name = file.name.replace(/\.(gz|bz2)$/, '')
    if (name === 'taxonomy.tsv') {
      builder.listedIn = inputName(file.input)
      await forEachRow(file.input, ['uid', 'parentuid', 'name'], options, (cell, line) => {
        const rank = normalRank(cell('rank').replace(/ - terminal$/, ''))
        const fields = { sourceinfo: cell('sourceinfo'), uniqname: cell('uniqname'), flags: cell('flags') }
        builder.add({ id: cell('uid'), parent: cell('parentuid'), name: cell('name'), rank, fields }, line)
      })
    } else if (name === 'synonyms.tsv') {
      await forEachRow(file.input, ['uid', 'name'], options, (cell) =>
        builder.synonyms.push({ id: cell('uid'), name: cell('name'), nameClass: cell('type') || 'synonym' }),
      )
    } else if (name === 'forwards.tsv') {
      await forEachRow(file.input, ['id', 'replacement'], options, (cell) =>
        builder.merged.push([cell('id'), cell('replacement')]),
      )
    }
  }
  return builder.build()
}

/** The header names the columns. Cells are never quoted, and forwards.tsv has no bars. */
async function forEachRow(
  input: Input,
  required: readonly string[],
  { reporter }: Reporting,
  visit: (cell: Cell, line: number) => void,
): Promise<void> {
  const file = inputName(input)
  let header: string[] | undefined
  let separator: string | RegExp = '\t'
  for await (const { lines, firstLine } of lineBatches(input, { reporter })) {
    lines.forEach((text, at) => {
      if (text.trim() === '') return
      if (!header && text.includes('\t|')) separator = /\t\| *(?:\t|$|(?=\|))/
      const [cells, line] = [text.split(separator), firstLine + at]
      const isHeader = !header
      const columns = (header ??= cells.map(headerKey))
      if (required.some((column) => cells[columns.indexOf(column)] === undefined)) {
        const reason = `expected ${isHeader ? 'a header with ' : ''}${required.join(', ')}, but found ${quoted(text)}`
        throw new RefpkgError('bad-ott', reason, {
          file,
          line,
          hint: 'Cells are separated by tab, bar, tab.',
        })
      }
      const cell: Cell = (column) => {
        const written = cells[columns.indexOf(column)]?.trim() ?? ''
        return column.endsWith('id') || column === 'replacement' ? cleanId(written, file, line) : written
      }
      if (!isHeader) visit(cell, line)
    })
  }
}

export function ottFiles(taxonomy: Taxonomy, fit: (text: string) => string): Bundle {
  const { topology, fields, retired } = taxonomy.data
  const row = (cells: readonly string[]): string => `${cells.map(fit).join(SEPARATOR)}${SEPARATOR}\n`
  return {
    'taxonomy.tsv'(sink) {
      sink.write(row(['uid', 'parent_uid', 'name', 'rank', ...FIELDS]))
      for (let node = 0; node < topology.count; node++) {
        const parent = node === 0 ? '' : taxonomy.idOf(topology.parent[node]!)
        const carried = FIELDS.map((field) => fields[field]?.get(node) ?? '')
        sink.write(
          row([
            taxonomy.idOf(node),
            parent,
            taxonomy.nameOf(node),
            spacedRank(taxonomy.rankOf(node), node),
            ...carried,
          ]),
        )
      }
    },
    'synonyms.tsv'(sink) {
      const synonyms = new SynonymsByNode(taxonomy)
      sink.write(row(['name', 'uid', 'type', 'uniqname', 'sourceinfo']))
      for (let node = 0; node < topology.count; node++) {
        for (const { id, name, nameClass } of synonyms.of(node))
          sink.write(row([name, id, nameClass, '', '']))
      }
    },
    'forwards.tsv'(sink) {
      sink.write('id\treplacement\n')
      for (const ids of retired.merged()) sink.write(`${ids.map(fit).join('\t')}\n`)
    },
  }
}
