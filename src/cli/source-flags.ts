import { Args, Flags, type Interfaces } from '@oclif/core'
import type { Reporter } from '../io/reporter.js'
import type { SourceOptions } from '../refpkg/sources.js'
import { FORMAT_NAMES } from '../taxonomy/format-options.js'
import { usageError } from './argparse.js'
import { commaList, schemaFlag } from './flags.js'

const helpGroup = 'SOURCE'
const SEPARATOR_NAMES = new Map(Object.entries({ tab: '\t', '\\t': '\t', comma: ',', space: ' ' }))

export const sourceArg = Args.string({
  description: 'A database, a package, or a taxonomy in any format; - is stdin.',
  required: true,
})

function columnFlag(holds: string): Interfaces.OptionFlag<string | undefined> {
  return Flags.string({ helpGroup, helpValue: 'NAME|NUMBER', summary: `The column of ${holds}.` })
}

/** How to read SOURCE, for every command that takes one. */
export const sourceFlags = {
  from: Flags.option({
    helpGroup,
    options: FORMAT_NAMES,
    helpValue: 'FORMAT',
    summary: `The format, if not as the content shows: ${FORMAT_NAMES.join(', ')}.`,
  })(),
  schema: { ...schemaFlag, helpGroup },
  separator: Flags.string({ helpGroup, helpValue: 'CHAR', summary: 'What separates cells, such as tab.' }),
  'id-column': columnFlag('ids, or of sequence names beside lineages'),
  'parent-column': columnFlag('parent ids'),
  'rank-column': columnFlag('ranks'),
  'name-column': columnFlag('names'),
  'lineage-column': columnFlag('lineage strings'),
  'lineage-ranks': Flags.string({
    helpGroup,
    helpValue: 'RANK,...',
    summary: 'The ranks of lineage strings that have no prefixes.',
  }),
  'newick-labels': Flags.option({
    helpGroup,
    options: ['id', 'name'] as const,
    summary: 'What the labels of a Newick tree are.',
  })(),
  phylogeny: Flags.integer({ helpGroup, min: 1, helpValue: 'N', summary: 'Which tree of a phyloXML file.' }),
}

export function sourceOptions(
  flags: Interfaces.InferredFlags<typeof sourceFlags>,
  reporter: Reporter,
): SourceOptions {
  const { from, schema, phylogeny } = flags
  return {
    reporter,
    from,
    schema,
    phylogeny,
    separator: separatorOf(flags.separator),
    idColumn: flags['id-column'],
    parentColumn: flags['parent-column'],
    rankColumn: flags['rank-column'],
    nameColumn: flags['name-column'],
    lineageColumn: flags['lineage-column'],
    lineageRanks: flags['lineage-ranks'] === undefined ? undefined : commaList(flags['lineage-ranks']),
    newickLabels: flags['newick-labels'],
  }
}

export function separatorOf(written: string | undefined): string | undefined {
  const separator = SEPARATOR_NAMES.get(written ?? '') ?? written
  if (separator === undefined || /^[^"\r\n]$/.test(separator)) return separator
  throw usageError(`a separator is one character, or tab, comma or space, and not "${written}"`)
}
