import { existsSync } from 'node:fs'
import { RefpkgError } from '../../io/errors.js'
import { inputName, type Input } from '../../io/input.js'
import { silent, type Reporting } from '../../io/reporter.js'
import { readText } from '../../io/text.js'
import { fastTree } from './logs/fasttree.js'
import { iqTree } from './logs/iqtree.js'
import { Log, type LogFormat } from './logs/log.js'
import { phyml } from './logs/phyml.js'
import { bestModel, raxmlNg } from './logs/raxml-ng.js'
import { raxml } from './logs/raxml.js'
import { impossibleParameter, type FrequencyType, type SubstitutionModel } from './model.js'
import { warnOfPplacerLimits } from './pplacer.js'

export const STATS_TYPES = ['PhyML', 'FastTree', 'RAxML', 'RAxML-NG', 'IQTREE'] as const
export type StatsType = (typeof STATS_TYPES)[number]

/** taxit's `RAxML` covers RAxML-NG. The first format of each is the one taken on trust. */
const FORMATS: Record<StatsType, LogFormat[]> = {
  PhyML: [phyml],
  FastTree: [fastTree],
  RAxML: [raxml, raxmlNg, bestModel],
  'RAxML-NG': [raxmlNg, bestModel],
  IQTREE: [iqTree],
}

export interface ModelOptions extends Reporting {
  /** The program that wrote the log. By default its content tells. */
  statsType?: StatsType
  /** For a protein model whose log does not say, as PhyML's does not. */
  frequencyType?: FrequencyType
  /** For a RAxML-NG log with no parameters. By default the `.bestModel` beside the log; null for none. */
  bestModel?: Input | null
}

/** The model in a tree builder's log, with a warning for each part that pplacer cannot use. */
export async function readModel(input: Input, options: ModelOptions = {}): Promise<SubstitutionModel> {
  const model = await parseLog(await readText(input, options), inputName(input), options)
  warnOfPplacerLimits(model, inputName(input), options.reporter ?? silent)
  return model
}

/** The model in the text of a log, whatever pplacer would make of it. */
export async function parseLog(
  text: string,
  file: string,
  options: ModelOptions = {},
): Promise<SubstitutionModel> {
  const { reporter = silent, frequencyType } = options
  const log = new Log(text, file, reporter)
  const model = await formatOf(log, options.statsType).read(log, {
    frequencyType: () => frequencyType ?? needFrequencyType(file),
    async bestModel() {
      const { bestModel: input = bestModelBeside(file) } = options
      if (!input) return undefined
      return new Log(await readText(input, { reporter }), inputName(input), reporter)
    },
  })
  const impossible = impossibleParameter(model)
  if (impossible) {
    const hint = 'Give the log just as the program wrote it.'
    throw new RefpkgError('bad-log', `gives an impossible model: ${impossible}`, { file, hint })
  }
  const logged = model.datatype === 'AA' && model.frequencies.kind === 'model' ? 'model' : 'empirical'
  if (frequencyType && frequencyType !== logged) {
    log.warn(`--frequency-type ${frequencyType} is ignored, as the log settles it: ${logged}`)
  }
  return model
}

/** The path of RAxML-NG's `.bestModel` for a log, if it exists. */
function bestModelBeside(logPath: string): string | undefined {
  const path = logPath.replace(/\.log(\.gz|\.bz2)?$/, '.bestModel')
  return path !== logPath && existsSync(path) ? path : undefined
}

function needFrequencyType(file: string): never {
  throw new RefpkgError('frequency-type-needed', 'does not say which amino-acid frequencies were used', {
    file,
    hint: "Add --frequency-type model for the matrix's own (PhyML's default), or --frequency-type empirical.",
  })
}

function formatOf(log: Log, statsType?: StatsType): LogFormat {
  const detect = (type: StatsType): LogFormat | undefined =>
    FORMATS[type].find(({ signature }) => log.has(signature))
  const stated = statsType && detect(statsType)
  if (stated) return stated
  const found = STATS_TYPES.find(detect)
  const { file } = log
  if (found && statsType) {
    const reason = `is a log of ${found}, not of ${statsType}`
    throw new RefpkgError('wrong-stats-type', reason, { file, hint: 'Leave out --stats-type.' })
  }
  if (found) return detect(found)!
  if (!log.has(/\S/)) log.fail('is empty', 'The run may not have started.')
  if (statsType) return FORMATS[statsType][0]!
  throw new RefpkgError('unknown-log', 'is not a log of RAxML, RAxML-NG, FastTree, PhyML or IQ-TREE', {
    file,
    hint: 'Give RAxML_info.*, *.raxml.log, the file of `FastTree -log`, *_phyml_stats.txt or *.iqtree.',
  })
}
