import { createHash } from 'node:crypto'
import { basename, resolve } from 'node:path'
import { script, style } from '../../generated/report-assets.js'
import { counted } from '../../io/wording.js'
import type { Contents } from '../contents.js'
import { gather, type Gathered } from './gather.js'
import { embeddedJson, Html, markup } from './html.js'
import { contentsCard, figure, findingsCard, gap, historyCard, lonelyCard, modelCard } from './sections.js'

export interface ReportOptions {
  /** The rank that colours the tree when the page opens. */
  rank?: string
}

/** One self-contained HTML page about a package. The same package gives the same bytes. */
export async function renderReport(refpkg: Contents, { rank }: ReportOptions = {}): Promise<string> {
  const progress = refpkg.reporter.progress('Reading the package')
  try {
    return page(await gather(refpkg, rank)).text
  } finally {
    progress.finish()
  }
}

function page(gathered: Gathered): Html {
  const name = basename(resolve(gathered.refpkg.path))
  // Packages come from strangers, so the page may run only our script and may fetch nothing.
  const scriptHash = createHash('sha256').update(script).digest('base64')
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${scriptHash}'">
<title>${name}</title>
<style>${new Html(style)}</style>
</head>
<body>
${header(name, gathered)}
<main>
${explorer(gathered)}
<div class="cards">
${[findingsCard, modelCard, lonelyCard, historyCard, contentsCard].map((card) => card(gathered))}
</div>
</main>
<script type="application/json" id="data">${embeddedJson(gathered.page)}</script>
<script>${new Html(script)}</script>
</body>
</html>
`
}

function header(name: string, { refpkg, findings, tree, taxonomy, model, page }: Gathered): Html {
  const { metadata } = refpkg
  const version = metadata.get('package_version')
  const about = [metadata.get('locus'), version && `version ${version}`, metadata.get('description')]
  const errors = findings.filter(({ severity }) => severity === 'error').length
  const [verdict, status] =
    errors > 0
      ? [counted(errors, 'error'), 'error']
      : findings.length > 0
        ? [counted(findings.length, 'warning'), 'warning']
        : ['passes', 'sound']
  const tile = (value: string | undefined, label: string, kind = ''): Html | undefined =>
    value === undefined ? undefined : markup`<li class="${kind}"><b>${value}</b>${label}</li>`
  const rows = page.taxonOfRow.length
  return markup`<header>
<div><h1>${name}</h1><p>${about.filter(Boolean).join(' · ')}</p></div>
<ul class="tiles">${[
    tile(rows > 0 ? figure(rows) : undefined, tree.value ? 'leaves' : 'sequences'),
    tile(taxonomy.value && figure(taxonomy.value.size), 'taxa'),
    tile(model.value?.matrix, 'model'),
    tile(verdict, 'check', status),
  ]}</ul>
</header>`
}

/** The parts that the script fills in. */
function explorer({ tree, taxonomy, seqInfo, page }: Gathered): Html {
  const unclassified =
    page.ranks.length === 0 && (taxonomy.absence ?? seqInfo.absence ?? 'no sequence has a taxon')
  const undrawn = tree.absence ?? unclassified
  const options = page.ranks.map(
    ({ name }, at) => markup`<option${at === page.firstRank && ' selected'}>${name}</option>`,
  )
  const controls = markup`
<input id="search" type="search" placeholder="Find a leaf or a taxon" aria-label="Find a leaf or a taxon">
<output id="matches" for="search"></output>
<label class="lengths"><input id="lengths" type="checkbox" checked> Branch lengths</label>
<span class="buttons"><button id="zoom-out" aria-label="Zoom out">−</button><button id="zoom-in" aria-label="Zoom in">+</button><button id="fit">Fit</button></span>`
  const view = markup`<div id="view" tabindex="0" role="group" aria-label="The tree. Plus and minus zoom, and the arrow keys scroll.">
<canvas></canvas><div id="labels"></div><div id="tooltip" hidden></div>
</div>
<p class="help">Drag to scroll. Double-click, pinch or Ctrl + wheel to zoom. Enter goes to the next match.</p>`
  return markup`<div class="explorer">
<section class="card" id="tree">
<div class="toolbar"><h2>Tree</h2>${!unclassified && markup`<label>Colour by <select id="rank">${options}</select></label>`}${tree.value && controls}</div>
${tree.absence === undefined ? view : markup`<div class="body">${gap(tree.absence)}</div>`}
<noscript><p class="help">The tree and the composition need JavaScript.</p></noscript>
</section>
<section class="card" id="composition"><h2>Composition <span class="count"></span></h2><div class="body">${unclassified && gap(unclassified)}</div></section>
<section class="card" id="discordant"><h2>Discordant leaves <span class="count"></span></h2><div class="body">${undrawn && gap(undrawn)}</div></section>
</div>`
}
