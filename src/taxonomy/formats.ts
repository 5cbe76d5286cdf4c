import { RefpkgError } from '../io/errors.js'
import { inputName, type Input } from '../io/input.js'
import type { FormatName, ReadOptions } from './format-options.js'
import type { Taxonomy } from './taxonomy.js'

export interface Format {
  read(input: Input, options: ReadOptions): Promise<Taxonomy>
}

/** Each is loaded when it is needed, so that a database query starts fast. */
export const FORMATS = {
  async ncbi() {
    const { readNcbi } = await import('./formats/ncbi.js')
    return {
      read(input, options) {
        if (typeof input === 'string') return readNcbi(input, options)
        throw new RefpkgError('bad-dump', 'is one file of a dump', { file: inputName(input) })
      },
    }
  },
  async lineages() {
    const { readLineages } = await import('./formats/lineages.js')
    return { read: async (input, options) => (await readLineages(input, options)).taxonomy }
  },
  taxtable: async () => ({ read: (await import('./formats/taxtable.js')).readTaxtable }),
} as Record<FormatName, () => Promise<Format>>
