import { memoryInput, type Input } from '../io/input.js'
import { formatPhyloModel } from '../phylo/models/phylo-model.js'
import { readModel, type ModelOptions } from '../phylo/models/read-model.js'
import type { Contents } from './contents.js'

/** The phylo_model file that a package's tree_stats gives. */
export async function derivedModel(contents: Contents, options: ModelOptions = {}): Promise<Input> {
  const model = await readModel(await contents.input('tree_stats'), {
    reporter: contents.reporter,
    ...options,
  })
  return memoryInput('phylo_model.json', formatPhyloModel(model))
}
