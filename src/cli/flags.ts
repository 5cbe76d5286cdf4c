import { Args, Flags, type Interfaces } from '@oclif/core'

const DATABASE = 'An SQLite file, a sqlite:/// or postgresql:// URL, or a .conf file that holds one.'

/** It may be left out even before a required argument. */
export const databaseArg = Args.string({ description: DATABASE, default: 'ncbi_taxonomy.db' })
export const requiredDatabaseArg = Args.string({ description: DATABASE, required: true })
export const packageArg = Args.string({ description: 'A reference package.', required: true })

export const schemaFlag = Flags.string({
  summary: 'The PostgreSQL schema that holds the tables.',
  helpValue: 'NAME',
})
export const jsonFlag = Flags.boolean({ summary: 'Print JSON.' })
export const excelFlag = Flags.boolean({
  summary: 'Write as text the cells that a spreadsheet would run as formulas.',
})

export const unknownActionFlag = Flags.option({
  char: 'a',
  options: ['error', 'warn'] as const,
  default: 'error' as const,
  summary: 'Whether an unknown id ends the run.',
})()

export const outFlag = Flags.string({
  char: 'o',
  aliases: ['outfile', 'output'],
  default: '-',
  helpValue: 'FILE',
  summary: 'Where to write; - is stdout. A .gz or .bz2 name compresses.',
})

export function fileFlag(
  summary: string,
  char?: Interfaces.OptionFlag<string>['char'],
): Interfaces.OptionFlag<string | undefined> {
  return Flags.string({ summary, char, helpValue: 'FILE' })
}

/** `a, b` as `['a', 'b']`. */
export function commaList(value: string): string[] {
  return value
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean)
}

export const taxIdsFlag = Flags.string({
  char: 't',
  multiple: true,
  helpValue: 'ID',
  summary: 'Ids, separated by spaces or commas.',
})
export const taxIdFileFlag = fileFlag('A file of ids, separated by white space; - is stdin.', 'f')
export const seqInfoFlag = fileFlag('A table with a column tax_id.', 'i')
