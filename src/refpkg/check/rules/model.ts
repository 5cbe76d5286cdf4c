import { phyloModelFaults, type ModelFault } from '../../../phylo/models/pplacer.js'
import { deriveModelAgain, respellNumbers } from '../fixes.js'
import type { Parsed } from '../parse.js'
import type { Fix, Rule } from '../rule.js'
import { alignmentInUse } from './alignments.js'
import { mustParse, updating } from './shared.js'

function modelRule(code: string, kind: ModelFault['kind'], fix?: (parsed: Parsed) => Fix | undefined): Rule {
  return {
    code,
    severity: 'warning',
    *find(parsed) {
      if (!parsed.model) return
      const { text, file } = parsed.model
      const command = updating(parsed, 'tree_stats', 'LOG')
      for (const { kind: found, message, hint } of phyloModelFaults(text, file, alignmentInUse(parsed))) {
        if (found !== kind) continue
        const general = /`refpkg update PKG[^`]*`/
        const named = general.test(hint)
          ? hint.replace(general, () => command)
          : `${hint} Store it with ${command}.`
        yield { file, message, hint: named, fix: fix?.(parsed) }
      }
    },
  }
}

const parses = mustParse('bad-model', 'phylo_model')

export const modelRules: Rule[] = [
  {
    ...parses,
    *find(parsed) {
      const hint = `Derive it from the tree builder's log with ${updating(parsed, 'tree_stats', 'LOG')}.`
      for (const breach of parses.find(parsed)) yield { ...breach, hint, fix: deriveModelAgain(parsed) }
    },
  },
  modelRule('incomplete-model', 'malformed', deriveModelAgain),
  modelRule('unsupported-model', 'unsupported', deriveModelAgain),
  modelRule('model-number', 'number-spelling', respellNumbers),
  modelRule('model-mismatch', 'alignment-mismatch'),
]
