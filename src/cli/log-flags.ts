import { Flags } from '@oclif/core'
import { FREQUENCY_TYPES } from '../phylo/models/model.js'
import { STATS_TYPES } from '../phylo/models/read-model.js'

/** How to read a tree builder's log. */
export const logFlags = {
  'stats-type': Flags.option({
    options: STATS_TYPES,
    summary: 'The program that wrote the log. By default its content tells.',
  })(),
  'frequency-type': Flags.option({
    options: FREQUENCY_TYPES,
    summary: "The amino-acid frequencies of a model whose log does not say, as PhyML's does not.",
  })(),
}
