import { RefpkgError, type Place } from '../../io/errors.js'
import { silent, type Reporting } from '../../io/reporter.js'
import type { TextTraits } from '../../io/text.js'
import { didYouMean } from '../../io/wording.js'
import type { TaxonomySource } from '../../taxonomy/source.js'
import { Contents } from '../contents.js'
import { MANIFEST } from '../manifest.js'
import { openPackage } from '../open.js'
import { suggest } from '../suggest.js'
import { parsePackage, type Parsed } from './parse.js'
import { refusalOf } from '../refusal.js'
import type { Breach, Severity } from './rule.js'
import { CHECK_CODES, RULES } from './rules.js'

export type { Severity }

export interface Finding extends Place {
  /** Stable: see docs/check-codes.md. */
  code: string
  severity: Severity
  message: string
  /** How to mend it. */
  hint: string
  /** Whether the `fix` option would mend it. */
  fixable: boolean
}

export interface CheckResult {
  path: string
  /** There is no error, nor under `strict` any warning. */
  ok: boolean
  strict: boolean
  /** Errors first. */
  findings: Finding[]
  /** What the `fix` option has mended. */
  fixed: Finding[]
}

export interface CheckOptions extends Reporting {
  /** Warnings fail the check too. */
  strict?: boolean
  /** Codes that are neither reported nor fixed. */
  ignore?: readonly string[]
  /** Mends whatever has a single right answer, as one operation that can be rolled back. */
  fix?: boolean
  /** A newer taxonomy, in which to look for ids that have been merged, deleted or moved. */
  taxonomy?: TaxonomySource
}

type Found = Breach & Pick<Finding, 'code' | 'severity'>

/** Finds everything that is wrong with a package. Even one that cannot be opened gives a result. */
export async function checkPackage(path: string, options: CheckOptions = {}): Promise<CheckResult> {
  refuseUnknownCodes(options.ignore ?? [])
  let { found, parsed } = await inspect(path, options)
  let fixed: Found[] = []
  if (options.fix && parsed && found.some(({ fix }) => fix)) {
    const failure = await refusalOf(applyFixes(parsed, options).then((applied) => (fixed = applied)))
    if (failure) found.unshift(refused('not-fixed', failure))
    else ({ found, parsed } = await inspect(path, options))
  }
  const canFix = !parsed?.contents.storage.zip
  const findings = found.map((each) => findingOf(each, path, canFix))
  findings.sort((a, b) => Number(a.severity === 'warning') - Number(b.severity === 'warning'))
  const { strict = false } = options
  const ok = findings.every(({ severity }) => severity === 'warning' && !strict)
  return { path, ok, strict, findings, fixed: fixed.map((each) => findingOf(each, path, canFix)) }
}

async function inspect(path: string, options: CheckOptions): Promise<{ found: Found[]; parsed?: Parsed }> {
  for (;;) {
    const traits: TextTraits = {}
    const opening = openPackage(path, { traits })
    const refusal = await refusalOf(opening)
    if (refusal)
      return {
        found: [refused(refusal.file?.endsWith(MANIFEST) ? 'bad-manifest' : 'not-a-package', refusal)],
      }
    const { storage, manifest } = await opening
    const contents = new Contents(storage, manifest, options.reporter ?? silent)
    const parsed = await parsePackage(contents, traits, options.taxonomy)
    const damages = [...parsed.reports.values(), ...parsed.lostHistory].map(({ damage }) => damage?.code)
    if (!damages.includes('package-changed')) return { found: applyRules(parsed, options), parsed }
  }
}

function applyRules(parsed: Parsed, { ignore = [] }: CheckOptions): Found[] {
  return RULES.filter(({ code }) => !ignore.includes(code)).flatMap((rule) =>
    Array.from(rule.find(parsed), (breach) => ({ ...breach, code: rule.code, severity: rule.severity })),
  )
}

async function applyFixes(seen: Parsed, options: CheckOptions): Promise<Found[]> {
  const { transaction } = await import('../transaction.js')
  const { storage } = seen.contents
  const { result } = await transaction(storage, options.reporter ?? silent, async (draft) => {
    const parsed = storage.isOutdated() ? await parsePackage(draft, {}) : seen
    const fixable = applyRules(parsed, options).filter(({ fix }) => fix)
    const codes = new Set(fixable.map(({ code }) => code))
    await draft.transact(`Fixed: ${[...codes].join(', ')}`, async () => {
      const done = new Set<string>()
      for (const { fix } of fixable) {
        if (!done.has(fix!.target)) await fix!.apply(draft)
        done.add(fix!.target)
      }
    })
    return fixable
  })
  return result
}

function refused(code: string, { reason, file, line, column, hint }: RefpkgError): Found {
  const fallback =
    code === 'bad-manifest'
      ? 'Restore it from a copy, or mend it in an editor.'
      : 'Check the path, its permissions and the disk.'
  return { code, severity: 'error', message: reason, file, line, column, hint: hint ?? fallback }
}

function findingOf(
  { code, severity, message, file, line, column, hint, fix }: Found,
  path: string,
  canFix: boolean,
): Finding {
  const fixable = canFix && fix !== undefined
  const advice = fixable ? `${hint} Or let ${suggest('check', path, '--fix')} mend it.` : hint
  return { code, severity, message, file, line, column, hint: advice, fixable }
}

function refuseUnknownCodes(codes: readonly string[]): void {
  const unknown = codes.find((code) => !CHECK_CODES.has(code))
  if (unknown === undefined) return
  const hint = didYouMean(unknown, CHECK_CODES.keys()) ?? 'docs/check-codes.md lists them.'
  throw new RefpkgError('usage', `no check has the code ${unknown}`, { hint })
}
