export { RefpkgError, type Place } from './io/errors.js'
export { memoryInput, type Input } from './io/input.js'
export type { Reporter } from './io/reporter.js'
export { Taxonomy } from './taxonomy/taxonomy.js'
