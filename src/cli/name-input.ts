import { readNameList, type List } from '../io/lists.js'
import type { Reporter } from '../io/reporter.js'
import { usageError } from './argparse.js'
import { commaList } from './flags.js'

/** Names from a comma-separated flag or from a file. `flags` names the two, for the message. */
export function nameList(
  typed: string | undefined,
  file: string | undefined,
  flags: string,
  reporter: Reporter,
): List {
  if ((typed === undefined) === (file === undefined)) throw usageError(`give names with either ${flags}`)
  return file === undefined ? [{ items: commaList(typed!) }] : readNameList(file, { reporter })
}
