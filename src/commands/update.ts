import { Args, Flags } from '@oclif/core'
import { usageError } from '../cli/argparse.js'
import { BaseCommand } from '../cli/base-command.js'
import { packageArg } from '../cli/flags.js'
import { logFlags } from '../cli/log-flags.js'
import { quoted } from '../io/wording.js'
import { Refpkg } from '../refpkg/refpkg.js'

export default class Update extends BaseCommand {
  static override summary = 'Add or replace files or metadata in a package.'
  static override description = `All the changes are one operation, which one rollback undoes. If a key is given twice, the later value wins. A new tree_stats also gives a new phylo_model.`
  static override examples = [
    '<%= config.bin %> update 16s.refpkg tree=new.nwk tree_stats=RAxML_info.new',
    '<%= config.bin %> update 16s.refpkg --metadata "author=Our lab" package_version=1.1',
  ]
  static override args = {
    refpkg: packageArg,
    changes: Args.string({ description: 'KEY=FILE, or with --metadata KEY=VALUE.', multiple: true }),
  }
  static override flags = {
    metadata: Flags.boolean({ summary: 'Set metadata, not files.' }),
    ...logFlags,
  }

  async run(): Promise<void> {
    const { args, flags } = await this.read(Update)
    const changes = (args.changes ?? []).map(splitAssignment)
    const refpkg = await Refpkg.open(args.refpkg, { reporter: this.reporter, lenient: true })
    if (changes.length === 0) return this.reporter.warn('no KEY=VALUE was given, so nothing has changed')
    const options = { statsType: flags['stats-type'], frequencyType: flags['frequency-type'] }
    await (flags.metadata ? refpkg.updateMetadata(changes) : refpkg.updateFiles(changes, options))
  }
}

function splitAssignment(word: string): [string, string] {
  const at = word.indexOf('=')
  if (at < 1) throw usageError(`${quoted(word)} is not of the form KEY=VALUE`)
  return [word.slice(0, at), word.slice(at + 1)]
}
