// The results of a check, for a person or for a CI system. Whatever a package holds stays text.
import { placed } from '../../io/errors.js'
import { counted } from '../../io/wording.js'
import { oneLine } from '../one-line.js'
import type { CheckResult, Finding } from './check.js'

export const CHECK_FORMATS = ['text', 'json', 'junit', 'github'] as const
export type CheckFormat = (typeof CHECK_FORMATS)[number]

/** A tree with the wrong alignment has a finding for every leaf. JSON alone lists them all. */
const MOST_OF_A_KIND = 20

export function formatResults(results: readonly CheckResult[], format: CheckFormat): string {
  if (format === 'json') {
    return `${JSON.stringify({ ok: results.every(({ ok }) => ok), packages: results }, null, 2)}\n`
  }
  const lines = format === 'junit' ? junit(results) : results.flatMap(format === 'text' ? text : github)
  return lines.map((line) => `${line}\n`).join('')
}

function text(result: CheckResult): string[] {
  const fixed = byCode(result.fixed).flatMap(abridged)
  const lines = fixed.map((finding) => placed(`fixed: ${finding.message} [${finding.code}]`, finding))
  for (const findings of byCode(result.findings).map(abridged)) {
    findings.forEach((finding, at) => {
      lines.push(placed(`${finding.severity}: ${finding.message} [${finding.code}]`, finding))
      if (finding.hint !== findings[at + 1]?.hint) lines.push(`  ${finding.hint}`)
    })
  }
  return [...lines, verdict(result)].map(oneLine)
}

function github(result: CheckResult): string[] {
  const data = (value: string): string => oneLine(value).replaceAll('%', '%25')
  const property = (value: string): string => data(value).replaceAll(':', '%3A').replaceAll(',', '%2C')
  const annotations = byCode(result.findings)
    .flatMap(abridged)
    .map(({ severity, code, message, hint, file, line, column }) => {
      const properties = Object.entries({ file, line, col: column, title: code })
        .filter(([, value]) => value !== undefined)
        .map(([name, value]) => `${name}=${property(String(value))}`)
      return `::${severity} ${properties.join(',')}::${data(message)}%0A${data(hint)}`
    })
  return [...annotations, `::notice title=refpkg check::${data(verdict(result))}`]
}

/** A suite for each package, and in it a case for each code that was found. */
function junit(results: readonly CheckResult[]): string[] {
  const suites = results.map((result) => {
    const { path, findings, ok, strict } = result
    const groups = byCode(findings)
    const fails = ([first]: Finding[]): boolean => strict || first!.severity === 'error'
    const cases = groups.map((group) => {
      const { code, severity, message } = group[0]!
      const body = abridged(group).flatMap((finding) => [
        placed(finding.message, finding),
        `  ${finding.hint}`,
      ])
      const detail = body.map(xml).join('\n')
      const outcome = fails(group)
        ? `<failure type="${severity}" message="${xml(message)}">${detail}</failure>`
        : `<system-out>${detail}</system-out>`
      return `    <testcase classname="${xml(path)}" name="${code}">${outcome}</testcase>`
    })
    if (ok) cases.push(`    <testcase classname="${xml(path)}" name="check"/>`)
    return { path, cases, failures: groups.filter(fails).length }
  })
  const counts = (some: typeof suites): string =>
    `tests="${some.flatMap(({ cases }) => cases).length}" failures="${some.reduce((sum, { failures }) => sum + failures, 0)}"`
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="refpkg check" ${counts(suites)}>`,
    ...suites.flatMap((suite) => [
      `  <testsuite name="${xml(suite.path)}" ${counts([suite])}>`,
      ...suite.cases,
      '  </testsuite>',
    ]),
    '</testsuites>',
  ]
}

function verdict({ path, ok, findings }: CheckResult): string {
  const errors = findings.filter(({ severity }) => severity === 'error').length
  const tally = `${counted(errors, 'error')}, ${counted(findings.length - errors, 'warning')}`
  return `${path}: ${ok ? 'ok' : 'failed'}${findings.length > 0 ? ` (${tally})` : ''}`
}

function byCode(findings: readonly Finding[]): Finding[][] {
  const groups = new Map<string, Finding[]>()
  for (const finding of findings)
    if (!groups.get(finding.code)?.push(finding)) groups.set(finding.code, [finding])
  return [...groups.values()]
}

function abridged(findings: Finding[]): Finding[] {
  if (findings.length <= MOST_OF_A_KIND) return findings
  const message = `and ${findings.length - MOST_OF_A_KIND} more of this kind, which --json lists`
  return [...findings.slice(0, MOST_OF_A_KIND), { ...findings[MOST_OF_A_KIND]!, message }]
}

function xml(value: string): string {
  return oneLine(value).replace(/[<>&"]/g, (special) => `&#${special.charCodeAt(0)};`)
}
