import { RefpkgError } from '../io/errors.js'
import { inputName, type Input } from '../io/input.js'
import { readText } from '../io/text.js'
import type { SubstitutionModel } from '../phylo/models/model.js'
import { parsePhyloModel } from '../phylo/models/phylo-model.js'
import { parseLog, type ModelOptions } from '../phylo/models/read-model.js'
import type { Contents } from './contents.js'
import { isPackage, Refpkg } from './refpkg.js'

/** The whole model of a package, a phylo_model file or a log, whatever pplacer would make of it. */
export async function loadModel(source: Input, options: ModelOptions = {}): Promise<SubstitutionModel> {
  if (typeof source === 'string' && (await isPackage(source))) {
    return Refpkg.reading(source, options, (refpkg) => modelOfPackage(refpkg, options))
  }
  const [text, file] = [await readText(source, options), inputName(source)]
  return /^\s*\{/.test(text)
    ? parsePhyloModel(text, file, options.frequencyType)
    : parseLog(text, file, options)
}

/** From phylo_model, or from tree_stats if that is absent or, as taxit leaves it for some logs, incomplete. */
export async function modelOfPackage(
  refpkg: Contents,
  options: ModelOptions = {},
): Promise<SubstitutionModel> {
  const { reporter } = refpkg
  const hasLog = refpkg.has('tree_stats')
  if (refpkg.has('phylo_model') || !hasLog) {
    try {
      const model = await refpkg.read('phylo_model', async (input) =>
        parsePhyloModel(await readText(input, { reporter }), input.name, options.frequencyType),
      )
      if (!hasLog || (model.siteRates && (model.rates || model.datatype !== 'DNA'))) return model
      reporter.warn('phylo_model lacks parameters, so tree_stats is read instead', { file: refpkg.path })
    } catch (error) {
      if (!hasLog || !(error instanceof RefpkgError) || error.code !== 'bad-model') throw error
      reporter.warn(`${error.reason}, so tree_stats is read instead`, error)
    }
  }
  // A file that only lies beside the log has no checksum, so it is not read.
  const bestModel = refpkg.has('model') ? await refpkg.input('model') : null
  return refpkg.read('tree_stats', async (input) =>
    parseLog(await readText(input, { reporter }), input.name, { bestModel, ...options, reporter }),
  )
}
