import { NEUTRAL, type Colouring, type Group } from './colouring.js'
import { create, figure, find } from './dom.js'
import type { TreeView } from './tree-view.js'

const ITEMS_AT_A_TIME = 200

export function showComposition({ groups }: Colouring, rows: number, view?: TreeView): void {
  const unclassified = groups.reduce((rest, group) => rest - group.rows.length, rows)
  const most = Math.max(unclassified, groups[0]?.rows.length ?? 0)
  const item = (name: string, colour: string, count: number): HTMLButtonElement => {
    const bar = create('i')
    Object.assign(bar.style, { width: `${(100 * count) / most}%`, background: colour })
    const cells = [
      create('span', 'name', name),
      create('span', 'bar', bar),
      create('span', 'number', figure(count)),
    ]
    return Object.assign(create('button', 'share', ...cells), { title: name, disabled: true })
  }
  const body = fill('#composition', groups, (group) => {
    const button = item(group.name, group.colour, group.rows.length)
    return Object.assign(button, { disabled: !view, onclick: () => view?.mark(group.rows) })
  })
  if (unclassified > 0) body.append(item('unclassified at this rank', NEUTRAL, unclassified))
}

export function showDiscordant(colouring: Colouring, view: TreeView): void {
  const { discordant, slack, name } = colouring.rank!
  const taxon = (group?: Group): HTMLElement => {
    const label = create('span', 'taxon', group?.name ?? 'no taxon')
    label.style.setProperty('--colour', group?.colour ?? NEUTRAL)
    return label
  }
  const body = fill('#discordant', discordant, (row) => {
    const around = colouring.surroundings(row, view.layout)
    const where = create('small', '', taxon(colouring.groupOf(row)), ' beside ', taxon(around))
    const button = create('button', 'misfit', create('span', 'name', view.layout.nameOf(row)), where)
    return Object.assign(button, { onclick: () => view.mark([row]) })
  })
  const meaning = `${discordant.length > 0 ? 'Without these, each' : 'Each'} ${name} is one piece of the tree.`
  const doubt = slack > 0 ? ` The search was not exact: up to ${figure(slack)} fewer might do.` : ''
  body.prepend(create('p', 'gap', meaning + doubt))
}

/** Lists items in a card, a page at a time. */
function fill<T>(card: string, items: readonly T[], render: (item: T) => HTMLElement): HTMLElement {
  const body = find(`${card} .body`)
  const more = create('button', 'more')
  let shown = 0
  more.onclick = () => {
    more.before(...items.slice(shown, (shown += ITEMS_AT_A_TIME)).map(render))
    more.textContent = `Show more (${figure(items.length - shown)} left)`
    if (shown >= items.length) more.remove()
  }
  find(`${card} .count`).textContent = figure(items.length)
  body.replaceChildren(more)
  body.scrollTop = 0
  more.click()
  return body
}
