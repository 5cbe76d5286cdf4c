import { compareText } from '../../io/compare.js'
import { placed } from '../../io/errors.js'
import { RATE_NAMES, type Frequencies, type SiteRates } from '../../phylo/models/model.js'
import { lonelyNodes } from '../../taxonomy/jobs/lonely.js'
import type { Finding } from '../check/check.js'
import type { Gathered } from './gather.js'
import { markup, type Content, type Html } from './html.js'

/** Longer lists are for the commands that print them. */
const MOST_ROWS = 1000

const FREQUENCIES: Record<Frequencies['kind'], string> = {
  empirical: 'counted in the alignment',
  model: "the matrix's own",
  equal: 'equal',
  fitted: 'fitted',
}

export function figure(count: number): string {
  return count.toLocaleString('en')
}

export function gap(absence: string): Html {
  return markup`<p class="gap">Not shown: ${absence}.</p>`
}

function card(id: string, title: string, body: Content, count?: number): Html {
  const badge = count !== undefined && markup` <span class="count">${figure(count)}</span>`
  return markup`<section class="card" id="${id}"><h2>${title}${badge}</h2><div class="body">${body}</div></section>\n`
}

function table(headings: string[], rows: Content[][], command?: string): Html {
  const shown = rows
    .slice(0, MOST_ROWS)
    .map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`)
  const rest = rows.length - shown.length
  return markup`<table><thead><tr>${headings.map((heading) => markup`<th>${heading}</th>`)}</tr></thead><tbody>${shown}</tbody></table>${
    rest > 0 &&
    markup`<p class="gap">${figure(rest)} more${command && markup`: see <code>refpkg ${command}</code>`}.</p>`
  }`
}

function facts(pairs: (readonly [string, Content])[]): Html {
  const given = pairs.filter(([, value]) => value !== undefined)
  return markup`<dl>${given.map(([term, value]) => markup`<dt>${term}</dt><dd>${value}</dd>`)}</dl>`
}

/** Our messages put commands in backticks. */
function withCode(text: string): Content {
  return text.split('`').map((piece, at) => (at % 2 === 1 ? markup`<code>${piece}</code>` : piece))
}

export function findingsCard({ findings }: Gathered): Html {
  const row = ({ severity, code, message, hint, ...place }: Finding): Content[] => [
    markup`<span class="tag ${severity}">${code}</span>`,
    markup`${placed(message, place)}<div class="hint">${withCode(hint)}</div>`,
  ]
  const body =
    findings.length === 0
      ? markup`<p class="gap"><code>refpkg check</code> finds nothing wrong.</p>`
      : table(['Code', 'Finding'], findings.map(row), 'check')
  return card('findings', 'Findings', body, findings.length)
}

export function lonelyCard({ taxonomy: { value: taxonomy, absence } }: Gathered): Html {
  if (!taxonomy) return card('lonely', 'Lonely nodes', gap(absence))
  const rows = lonelyNodes(taxonomy).map((node) => [
    taxonomy.nameOf(node),
    taxonomy.rankOf(node),
    taxonomy.idOf(node),
    taxonomy.nameOf(taxonomy.topology.parent[node]!),
  ])
  const body =
    rows.length === 0
      ? markup`<p class="gap">Every taxon has a sibling.</p>`
      : table(['Taxon', 'Rank', 'Id', 'Only child of'], rows, 'lonelynodes')
  return card('lonely', 'Lonely nodes', body, rows.length)
}

export function modelCard({ model: { value: model, absence } }: Gathered): Html {
  if (!model) return card('model', 'Model', gap(absence))
  const { matrix, datatype, rates, frequencies, siteRates, invariant, program } = model
  const highest = Math.max(...(rates ?? []))
  const bars = rates?.map((rate, at) => {
    const pair = [...RATE_NAMES[at]!.toUpperCase()].join(' ↔ ')
    const width = ((100 * rate) / highest).toFixed(1)
    return markup`<span>${pair}</span><span class="bar"><i style="width:${width}%"></i></span><span>${rate}</span>`
  })
  return card(
    'model',
    'Model',
    facts([
      ['Matrix', `${matrix} (${datatype === 'AA' ? 'protein' : datatype})`],
      ['Across sites', siteRates && describeSiteRates(siteRates)],
      ['Invariant sites', invariant],
      ['Frequencies', FREQUENCIES[frequencies.kind]],
      ['Estimated by', program],
      ['Rates', bars && markup`<div class="rates">${bars}</div>`],
    ]),
  )
}

function describeSiteRates(siteRates: SiteRates): string {
  switch (siteRates.kind) {
    case 'uniform':
      return 'one rate'
    case 'gamma':
      return `gamma, alpha ${siteRates.alpha}, ${siteRates.categories} categories`
    case 'cat':
      return `Price-CAT, ${siteRates.rates.length} categories over ${figure(siteRates.siteCategories.length)} sites`
    case 'free':
      return `FreeRate, ${siteRates.rates.length} categories`
  }
}

export function historyCard({ refpkg }: Gathered): Html {
  const { log, past, future } = refpkg.manifest
  const tag = (text: string): Html => markup`<span class="tag">${text}</span>`
  const rows = [
    ...future.toReversed().map(({ entry }) => [markup`<s>${entry}</s>`, tag('can be redone')]),
    ...log.map((entry, at) => [entry, at < past.length && tag('can be undone')]),
  ]
  const body = rows.length === 0 ? gap('the package keeps no log') : table(['Newest first', ''], rows, 'log')
  return card('history', 'History', body, log.length)
}

export function contentsCard({ refpkg }: Gathered): Html {
  const sorted = (map: ReadonlyMap<string, string>): [string, string][] =>
    [...map].sort(([a], [b]) => compareText(a, b))
  const files = sorted(refpkg.files).map(([key, name]) => [
    key,
    name,
    markup`<code>${refpkg.md5(key)}</code>`,
  ])
  return card('contents', 'Contents', [table(['Key', 'File', 'md5'], files), facts(sorted(refpkg.metadata))])
}
