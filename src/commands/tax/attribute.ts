import { Args, Flags } from '@oclif/core'
import { usageError } from '../../cli/argparse.js'
import { DatabaseCommand } from '../../cli/database-command.js'
import {
  jsonFlag,
  requiredDatabaseArg,
  schemaFlag,
  taxIdFileFlag,
  unknownActionFlag,
} from '../../cli/flags.js'
import { idArguments, readIdList } from '../../io/lists.js'
import { writeText } from '../../io/output.js'
import { tsvLine } from '../../io/tsv.js'
import { deleteAttribute, storeAttribute } from '../../store/attribute-edits.js'
import { attributeStatistic, attributeValues } from '../../store/attribute-queries.js'
import { listAttributes } from '../../store/attributes.js'
import { ATTRIBUTE_TYPES, STATISTICS, type Statistic } from '../../taxonomy/attribute-values.js'

export default class TaxAttribute extends DatabaseCommand {
  static override summary = 'Keep typed values on the taxa of a database, and roll them up.'
  static override description = `A taxon may have many values. TABLE has an id and a value on each row.

  set NAME TABLE       replace the values of the taxa in TABLE
  append NAME TABLE    add to them
  list                 the attributes: name, type, taxa, values
  list NAME [ID...]    the values
  delete NAME [ID...]  of some taxa, or the whole attribute
  sum NAME [ID...]     over each subtree; also count, mean, min, max`
  static override examples = [
    '<%= config.bin %> tax attribute taxonomy.db set genome_size sizes.tsv',
    '<%= config.bin %> tax attribute taxonomy.db mean genome_size 1279 1578',
    '<%= config.bin %> tax attribute taxonomy.db list --json',
  ]
  static override args = {
    db: requiredDatabaseArg,
    action: Args.string({
      description: 'What to do.',
      required: true,
      options: ['set', 'append', 'list', 'delete', ...STATISTICS],
    }),
    words: Args.string({ description: 'NAME, and then a table (- is stdin) or ids.', multiple: true }),
  }
  static override flags = {
    type: Flags.option({
      options: ATTRIBUTE_TYPES,
      summary: 'Of a new attribute. By default, the narrowest that fits.',
    })(),
    'id-column': Flags.string({ helpValue: 'NAME', summary: 'The column of ids, if it is not tax_id.' }),
    'value-column': Flags.string({ helpValue: 'NAME', summary: 'The column of values, in a wider table.' }),
    file: taxIdFileFlag,
    'unknown-action': unknownActionFlag,
    json: jsonFlag,
    schema: schemaFlag,
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(TaxAttribute)
    const { db, action, words: [name, ...rest] = [] } = args
    const options = { reporter: this.reporter, schema: flags.schema, action: flags['unknown-action'] }
    if (name === undefined) {
      if (action !== 'list') throw usageError(`${action} needs the name of an attribute`)
      return this.query(db, flags, async ({ connection }) =>
        this.printRows(await listAttributes(connection), flags.json),
      )
    }
    if (action === 'set' || action === 'append') {
      const [table, ...more] = [...rest, ...(flags.file ? [flags.file] : [])]
      if (table === undefined || more.length > 0) throw usageError(`${action} needs one table`)
      const columns = { idColumn: flags['id-column'], valueColumn: flags['value-column'] }
      return storeAttribute(db, name, table, { ...options, ...columns, mode: action, type: flags.type })
    }
    if (rest.length > 0 && flags.file) throw usageError('give ids as arguments or with -f, not both')
    const ids =
      rest.length > 0 ? [idArguments(rest)] : flags.file ? readIdList(flags.file, options) : undefined
    if (action === 'delete') return deleteAttribute(db, name, { ...options, ids })
    return this.query(db, flags, async (database) => {
      const records = await (action === 'list'
        ? attributeValues(database, name, ids, options)
        : attributeStatistic(database, name, action as Statistic, ids, options))
      await this.printRows(records, flags.json)
    })
  }

  private printRows(records: readonly object[], json: boolean): Promise<void> {
    const lines = (): string =>
      records.map((record) => tsvLine(Object.values(record).map((value) => String(value ?? '')))).join('')
    return json ? this.printJson(records) : writeText('-', lines())
  }
}
