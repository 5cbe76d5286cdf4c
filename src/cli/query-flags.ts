import { Args, Flags, type Interfaces } from '@oclif/core'
import { isatty } from 'node:tty'
import { idArguments, readIdList, type ListBatch } from '../io/lists.js'
import { writeOutput } from '../io/output.js'
import type { Reporter } from '../io/reporter.js'
import type { Sink } from '../io/sink.js'
import { withSource } from '../refpkg/sources.js'
import type { QueryOptions } from '../taxonomy/queries/answer.js'
import type { TaxonomySource } from '../taxonomy/source.js'
import { usageError } from './argparse.js'
import { commaList, fileFlag, jsonFlag, outFlag, unknownActionFlag } from './flags.js'
import { sourceArg, sourceFlags, sourceOptions } from './source-flags.js'

/** What the commands share that ask a taxonomy about ids. */
export const queryArgs = {
  source: sourceArg,
  ids: Args.string({ description: 'Tax ids. With none, they are read from -f or stdin.', multiple: true }),
}

export const queryFlags = {
  file: fileFlag('A file of ids; - is stdin.', 'f'),
  'unknown-action': unknownActionFlag,
  json: jsonFlag,
  out: outFlag,
  ...sourceFlags,
}

export const depthFlag = Flags.integer({
  char: 'd',
  min: 0,
  helpValue: 'N',
  summary: 'At most this many levels below the top.',
})

/** A flag whose value is a list with commas. */
export const listFlag = Flags.custom<string[]>({ parse: (value) => Promise.resolve(commaList(value)) })

interface Query {
  args: Interfaces.InferredArgs<typeof queryArgs>
  flags: Interfaces.InferredFlags<typeof queryFlags>
}

/** The ids of the arguments, and then those of `-f`; or with neither, those of stdin. */
export async function* givenIds({ args, flags }: Query, reporter: Reporter): AsyncGenerator<ListBatch> {
  const { source, ids = [] } = args
  const file = flags.file ?? (ids.length === 0 ? '-' : undefined)
  if (file === '-' && (source === '-' || (flags.file === undefined && isatty(0)))) {
    throw usageError('no ids were given', 'Give them as arguments, or in a file with -f.')
  }
  yield idArguments(ids)
  if (file !== undefined) yield* readIdList(file, { reporter })
}

/** Opens the source and the output for `answer`. */
export function runQuery(
  { args, flags }: Query,
  reporter: Reporter,
  answer: (source: TaxonomySource, sink: Sink, options: QueryOptions) => Promise<void>,
): Promise<void> {
  const options = {
    reporter,
    json: flags.json,
    action: flags['unknown-action'],
    hint: '`-a warn` goes on past it.',
  }
  return withSource(args.source, sourceOptions(flags, reporter), (source) =>
    writeOutput(flags.out, (sink) => answer(source, sink, options)),
  )
}
