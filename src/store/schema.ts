export type Dialect = 'sqlite' | 'postgres'

/** The version of the tables that we add to taxit's. A later release reads every earlier one. */
export const FORMAT_VERSION = 1

/** The id in the table `source` of all that came from the release itself. */
export const RELEASE_SOURCE = 1

interface TableDefinition {
  columns: Record<string, string>
  key: string
  /** Constraints that PostgreSQL gets once the rows are in. */
  constraints?: string[]
  /** Stores the rows in the key's own index, where SQLite would hold the key twice. */
  clustered?: boolean
}

const FROM_SOURCE = 'FOREIGN KEY (source_id) REFERENCES {source} (id)'

/** taxit's five tables, and then ours. `{table}` stands for a table's name while it is staged. */
export const TABLES = {
  ranks: {
    columns: { rank: 'TEXT NOT NULL', height: 'INTEGER NOT NULL' },
    key: 'rank',
    constraints: ['UNIQUE (height)'],
  },
  source: {
    columns: { id: 'SERIAL', name: 'TEXT', description: 'TEXT' },
    key: 'id',
    constraints: ['UNIQUE (name)'],
  },
  nodes: {
    columns: {
      tax_id: 'TEXT NOT NULL',
      parent_id: 'TEXT',
      rank: 'TEXT',
      embl_code: 'TEXT',
      division_id: 'TEXT',
      source_id: 'INTEGER',
      is_valid: 'BOOLEAN',
    },
    key: 'tax_id',
    constraints: ['FOREIGN KEY (rank) REFERENCES {ranks} (rank)', FROM_SOURCE],
  },
  names: {
    columns: {
      tax_id: 'TEXT NOT NULL',
      tax_name: 'TEXT NOT NULL',
      unique_name: 'TEXT',
      name_class: 'TEXT NOT NULL',
      source_id: 'INTEGER',
      is_primary: 'BOOLEAN',
      is_classified: 'BOOLEAN',
    },
    key: 'tax_id, tax_name, name_class',
    constraints: ['FOREIGN KEY (tax_id) REFERENCES {nodes} (tax_id) ON DELETE CASCADE', FROM_SOURCE],
    clustered: true,
  },
  // No foreign key: real dumps merge ids into taxa that they do not hold.
  merged: {
    columns: { old_tax_id: 'TEXT NOT NULL', new_tax_id: 'TEXT' },
    key: 'old_tax_id',
    clustered: true,
  },
  refpkg_deleted: { columns: { tax_id: 'TEXT NOT NULL' }, key: 'tax_id', clustered: true },
  refpkg_info: { columns: { name: 'TEXT NOT NULL', value: 'TEXT' }, key: 'name' },
  refpkg_attributes: { columns: { name: 'TEXT NOT NULL', type: 'TEXT NOT NULL' }, key: 'name' },
  refpkg_attribute_values: {
    columns: {
      name: 'TEXT NOT NULL',
      tax_id: 'TEXT NOT NULL',
      ordinal: 'INTEGER NOT NULL',
      value: 'TEXT NOT NULL',
    },
    key: 'name, tax_id, ordinal',
    clustered: true,
  },
} satisfies Record<string, TableDefinition>

export type TableName = keyof typeof TABLES
export const TABLE_NAMES = Object.keys(TABLES) as TableName[]

export const NAME_INDEX = 'ix_names_tax_name'
const PARENT_INDEX = 'ix_nodes_parent_id'
const INDEXES = { [PARENT_INDEX]: '{nodes} (parent_id)', [NAME_INDEX]: '{names} (tax_name)' }
export const PARENT_INDEX_STATEMENT = `CREATE INDEX ${PARENT_INDEX} ON nodes (parent_id)`
export const NAME_INDEX_STATEMENT = `CREATE INDEX IF NOT EXISTS ${NAME_INDEX} ON names (tax_name)`

/** PostgreSQL has no stable row order, so its `nodes` gets this further column. */
export const LOAD_ORDER_COLUMN = 'load_order'

const TYPES = {
  sqlite: { TEXT: 'VARCHAR', SERIAL: 'INTEGER NOT NULL' },
  postgres: { TEXT: 'VARCHAR COLLATE "C"', SERIAL: 'SERIAL' },
}

export function columnsOf(table: TableName): string[] {
  return Object.keys(TABLES[table].columns)
}

/** The statements that make a table: one to run before its rows go in, and the others after. */
export function tableStatements(
  table: TableName,
  dialect: Dialect,
  prefix = '',
): { before: string; after: string[] } {
  const { columns, key, constraints = [], clustered }: TableDefinition = TABLES[table]
  const lines = Object.entries(columns).map(
    ([name, type]) =>
      `${name} ${type.replace(/TEXT|SERIAL/, (generic) => TYPES[dialect][generic as 'TEXT'])}`,
  )
  const rules = [`PRIMARY KEY (${key})`, ...constraints].map((rule) => withPrefix(rule, prefix))
  const create = (parts: string[]): string => `CREATE TABLE ${prefix}${table} (\n  ${parts.join(',\n  ')}\n)`
  if (dialect === 'sqlite')
    return { before: create([...lines, ...rules]) + (clustered ? ' WITHOUT ROWID' : ''), after: [] }
  if (table === 'nodes') lines.push(`${LOAD_ORDER_COLUMN} BIGSERIAL`)
  return { before: create(lines), after: rules.map((rule) => `ALTER TABLE ${prefix}${table} ADD ${rule}`) }
}

/** The whole schema. Indexes come last, since building one is far faster than keeping it up. */
export function schemaStatements(dialect: Dialect, prefix = ''): { before: string[]; after: string[] } {
  const tables = TABLE_NAMES.map((table) => tableStatements(table, dialect, prefix))
  const indexes = Object.entries(INDEXES).map(
    ([name, on]) => `CREATE INDEX ${prefix}${name} ON ${withPrefix(on, prefix)}`,
  )
  return {
    before: tables.map(({ before }) => before),
    after: [...tables.flatMap(({ after }) => after), ...indexes],
  }
}

function withPrefix(sql: string, prefix: string): string {
  return sql.replace(/\{(\w+)\}/g, `${prefix}$1`)
}
