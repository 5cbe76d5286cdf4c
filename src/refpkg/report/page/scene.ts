import type { Colouring } from './colouring.js'
import type { Layout } from './layout.js'
import { LABELLED_ROW_HEIGHT, type Viewport } from './viewport.js'

/** All that a frame shows. */
export interface Scene {
  layout: Layout
  viewport: Viewport
  colouring: Colouring
  /** By node. */
  cladeColours: string[]
  /** The rows that a search or a click has picked out. */
  marked: ReadonlySet<number>
  hovered?: number
}

/** Where each column begins, from the left. */
export interface Columns {
  tree: number
  strip: number
  marks: number
  labels: number
  overview: number
}

export function columnsOf({ width, rowHeight }: Viewport): Columns {
  const overview = width - 20
  const labels = overview - Math.min(rowHeight >= LABELLED_ROW_HEIGHT ? 320 : 170, width * 0.4)
  return { tree: 16, strip: labels - 34, marks: labels - 17, labels, overview }
}
