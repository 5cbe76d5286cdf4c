import type { PageData } from '../page-data.js'
import { figure, find } from './dom.js'
import type { TreeView } from './tree-view.js'

/** Finds leaves by part of their name, or by part of the name or the whole id of a taxon above them. */
export function enableSearch({ taxa, taxonOfRow }: PageData, view: TreeView): void {
  const input = find<HTMLInputElement>('#search')
  const status = find('#matches')
  const leafNames = view.layout.leaves.map((leaf) => view.layout.labels[leaf]!.toLowerCase())
  let matches: number[] = []
  let current = -1

  const rowsMatching = (query: string): number[] => {
    const isWithin: boolean[] = []
    taxa.parent.forEach((parent, taxon) => {
      const isHit =
        taxa.ids[taxon]!.toLowerCase() === query || taxa.names[taxon]!.toLowerCase().includes(query)
      isWithin.push(isHit || isWithin[parent] === true)
    })
    return [...leafNames.keys()].filter(
      (row) => isWithin[taxonOfRow[row]!] || leafNames[row]!.includes(query),
    )
  }
  input.oninput = () => {
    const query = input.value.trim().toLowerCase()
    matches = query ? rowsMatching(query) : []
    current = -1
    status.textContent = query && `${figure(matches.length)} ${matches.length === 1 ? 'leaf' : 'leaves'}`
    view.mark(matches)
  }
  input.onkeydown = ({ key, shiftKey }) => {
    if (key !== 'Enter' || matches.length === 0) return
    current = (shiftKey ? Math.max(current, 0) + matches.length - 1 : current + 1) % matches.length
    status.textContent = `${figure(current + 1)} of ${figure(matches.length)}`
    view.mark(matches, [matches[current]!])
  }
}
