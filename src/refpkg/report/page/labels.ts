import type { PageData } from '../page-data.js'
import type { Group } from './colouring.js'
import { create } from './dom.js'
import { columnsOf, type Scene } from './scene.js'
import { LABELLED_ROW_HEIGHT } from './viewport.js'

const LINE_HEIGHT = 15

/** Names are real text over the canvas: those of the leaves if they fit, and else those of the clades. */
export function placeLabels(holder: HTMLElement, scene: Scene, data: PageData): void {
  const { labels, overview } = columnsOf(scene.viewport)
  Object.assign(holder.style, { left: `${labels}px`, width: `${overview - labels - 8}px` })
  const fits = scene.viewport.rowHeight >= LABELLED_ROW_HEIGHT
  holder.replaceChildren(...(fits ? leafLabels(scene, data) : cladeLabels(scene)))
}

/** A leaf's name and lineage. */
export function describeRow(
  row: number,
  { layout, colouring }: Scene,
  { taxa, taxonOfRow }: PageData,
): Node[] {
  const lineage: string[] = []
  for (let taxon = taxonOfRow[row]!; taxon > 0; taxon = taxa.parent[taxon]!) {
    lineage.unshift(taxa.names[taxon] || taxa.ids[taxon]!)
  }
  const lines = [
    create('b', '', layout.nameOf(row)),
    create('div', '', lineage.join(' › ') || 'unclassified'),
  ]
  if (!colouring.discordant.has(row)) return lines
  return [...lines, create('div', 'stray', `Lies apart from the rest of ${colouring.groupOf(row)!.name}`)]
}

function at(y: number, label: HTMLElement): HTMLElement {
  label.style.top = `${y}px`
  return label
}

function* leafLabels(
  { layout, viewport, colouring }: Scene,
  { taxa, taxonOfRow }: PageData,
): Generator<HTMLElement> {
  const [from, to] = viewport.visible
  for (let row = from; row < to; row++) {
    const taxon = create('span', '', taxa.names[taxonOfRow[row]!] ?? '')
    const kind = colouring.discordant.has(row) ? 'leaf stray' : 'leaf'
    yield at(viewport.yOf(row + 0.5), create('div', kind, layout.nameOf(row), ' ', taxon))
  }
}

/** One for each run of a group, the longest first, wherever there is still room. */
function* cladeLabels({ viewport, colouring }: Scene): Generator<HTMLElement> {
  const [from, to] = viewport.visible
  const runs: { group: Group; first: number; last: number }[] = []
  for (let row = from; row < to; row++) {
    const [group, run] = [colouring.settledGroupOf(row), runs.at(-1)]
    if (group && group === run?.group) run.last = row
    else if (group) runs.push({ group, first: row, last: row })
  }
  const placed: number[] = []
  for (const { group, first, last } of runs.sort((a, b) => b.last - b.first - (a.last - a.first))) {
    const y = viewport.yOf((first + last + 1) / 2)
    if (placed.some((other) => Math.abs(other - y) < LINE_HEIGHT)) continue
    placed.push(y)
    const label = at(y, create('div', 'clade', group.name))
    label.style.setProperty('--colour', group.colour)
    yield label
  }
}
