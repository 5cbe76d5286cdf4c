import type { Database } from '../store/database.js'
import { withDatabase } from '../store/open.js'
import { BaseCommand } from './base-command.js'

/** A command that reads a taxonomy database. */
export abstract class DatabaseCommand extends BaseCommand {
  protected query(
    url: string,
    { schema }: { schema?: string },
    use: (database: Database) => Promise<void>,
  ): Promise<void> {
    return withDatabase(url, { schema, reporter: this.reporter }, use)
  }
}
