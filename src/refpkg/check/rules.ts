import type { Rule, Severity } from './rule.js'
import { alignmentRules } from './rules/alignments.js'
import { presenceRules, savingRules } from './rules/files.js'
import { manifestRules } from './rules/manifest.js'
import { modelRules } from './rules/model.js'
import { referenceRules } from './rules/reference.js'
import { seqInfoRules } from './rules/seq-info.js'
import { taxtableRules } from './rules/taxtable.js'
import { treeRules } from './rules/tree.js'

/** A file's first fix wins, so the rules that replace content stand before those that only save it again. */
export const RULES: readonly Rule[] = [
  ...manifestRules,
  ...presenceRules,
  ...treeRules,
  ...alignmentRules,
  ...modelRules,
  ...seqInfoRules,
  ...taxtableRules,
  ...savingRules,
  ...referenceRules,
]

/** Every code that a check can give. The first three arise where no rule can run. */
export const CHECK_CODES: ReadonlyMap<string, Severity> = new Map([
  ['not-a-package', 'error'],
  ['bad-manifest', 'error'],
  ['not-fixed', 'error'],
  ...RULES.map(({ code, severity }) => [code, severity] as const),
])
