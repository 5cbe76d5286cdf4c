import { readText } from '../../io/text.js'
import type { PhyloModel } from '../../phylo/models/phylo-model.js'
import { phyloModelFaults } from '../../phylo/models/pplacer.js'
import type { Parsed } from './parse.js'
import { refusalOf } from '../refusal.js'

/** Where packages keep RAxML-NG's `.bestModel`. */
const BEST_MODEL_KEYS = ['model', 'raxml_ng_model']

/** For a package whose phylo_model is absent or faulty: a sound one from its log, if the log gives one. */
export async function rederiveModel({ contents, model }: Parsed): Promise<string | undefined> {
  if (!contents.has('tree_stats') || (model && isSound(model.text))) return undefined
  const { derivedModel } = await import('../derive-model.js')
  const isEmpirical = model && (JSON.parse(model.text) as PhyloModel).empirical_frequencies
  const frequencyType = isEmpirical === true ? 'empirical' : isEmpirical === false ? 'model' : undefined
  const bestModelKey = BEST_MODEL_KEYS.find((key) => contents.has(key))
  let text: string | undefined
  const derive = async (): Promise<void> => {
    const bestModel = bestModelKey ? await contents.input(bestModelKey) : null
    text = await readText(await derivedModel(contents, { frequencyType, bestModel }))
  }
  await refusalOf(derive())
  return text !== undefined && isSound(text) ? text : undefined
}

function isSound(text: string): boolean {
  return phyloModelFaults(text, 'phylo_model').length === 0
}
