import type { PageData } from '../page-data.js'
import { Colouring } from './colouring.js'
import { find } from './dom.js'
import { Layout } from './layout.js'
import { showComposition, showDiscordant } from './lists.js'
import { enableSearch } from './search.js'
import { TreeView } from './tree-view.js'

const data = JSON.parse(find('#data').textContent) as PageData
const view = data.tree && new TreeView(data, new Layout(data.tree), new Colouring(data))
if (view) enableSearch(data, view)

if (data.ranks.length > 0) {
  const select = find<HTMLSelectElement>('#rank')
  const showRank = (): void => {
    const colouring = new Colouring(data, data.ranks[select.selectedIndex])
    showComposition(colouring, data.taxonOfRow.length, view)
    if (!view) return
    showDiscordant(colouring, view)
    view.recolour(colouring)
  }
  select.onchange = showRank
  showRank()
}
