import { NEUTRAL } from './colouring.js'
import { columnsOf, type Scene } from './scene.js'
import { LABELLED_ROW_HEIGHT } from './viewport.js'

const DISCORDANT = '#d92d3a'
const MARKED = '#f5b800'
const STRIP_WIDTH = 12
const OVERVIEW_WIDTH = 8
const FONT = '10px system-ui, sans-serif'

type Context = CanvasRenderingContext2D

/** Draws a frame. The work follows the pixels on the screen, and not the size of the tree. */
export function paint(context: Context, scene: Scene): void {
  const { viewport, layout } = scene
  const columns = columnsOf(viewport)
  const scale = (columns.strip - columns.tree - 10) / (layout.reach[0]! || 1)
  const xOf = (distance: number): number => columns.tree + distance * scale
  context.clearRect(0, 0, viewport.width, viewport.height)
  context.font = FONT
  paintHighlights(context, scene)
  paintBranches(context, scene, xOf)
  if (viewport.rowHeight >= LABELLED_ROW_HEIGHT) paintDetails(context, scene, xOf)
  paintStrip(context, scene, columns.strip, STRIP_WIDTH, (y) => viewport.rowAt(y))
  paintDiscordant(context, scene)
  if (!viewport.isWhole) paintOverview(context, scene)
  if (layout.hasLengths) paintScaleBar(context, scene, scale)
}

function paintHighlights(context: Context, { viewport, marked, hovered }: Scene): void {
  const band = (rows: Iterable<number>, colour: string): void => {
    const height = Math.max(2, viewport.rowHeight)
    context.beginPath()
    for (const y of distinctHeights(rows, viewport))
      context.rect(0, y - height / 2, columnsOf(viewport).overview - 6, height)
    context.fillStyle = colour
    context.fill()
  }
  band(marked, `${MARKED}38`)
  if (hovered !== undefined) band([hovered], `${NEUTRAL}30`)
}

/** The middles of the rows that are on the screen, with one for each pixel at most. Rows must ascend. */
function* distinctHeights(rows: Iterable<number>, viewport: Scene['viewport']): Generator<number> {
  const [from, to] = viewport.visible
  let previous = -Infinity
  for (const row of rows) {
    const y = viewport.yOf(row + 0.5)
    if (row >= from && row < to && y - previous >= 1) yield (previous = y)
  }
}

function paintBranches(
  context: Context,
  { layout, viewport, cladeColours }: Scene,
  xOf: (x: number) => number,
): void {
  const { topology, x, y, reach, firstRow, lastRow } = layout
  const [from, to] = viewport.visible
  const { rowHeight, height } = viewport
  const yOf = (node: number): number => Math.max(-2, Math.min(height + 2, viewport.yOf(y[node]!)))
  const paths = new Map<string, Path2D>()
  const pathFor = (node: number): Path2D => {
    const colour = cladeColours[node]!
    return paths.get(colour) ?? paths.set(colour, new Path2D()).get(colour)!
  }
  let lastSliver = ''
  for (let node = 1; node < topology.count;) {
    const parent = topology.parent[node]!
    const isHidden = lastRow[node]! < from || firstRow[node]! >= to
    const isSliver = (lastRow[node]! - firstRow[node]! + 1) * rowHeight < 1.5
    const [left, right] = [xOf(x[parent]!), xOf(isSliver ? reach[node]! : x[node]!)]
    // Down a ladder or across a star, thousands of branches fall on the same pixels.
    const pixels = rowHeight < 1 && isSliver ? [left, right, yOf(node)].map(Math.round).join() : ''
    if (pixels === '' || pixels !== lastSliver) {
      const path = pathFor(node)
      path.moveTo(left, yOf(node))
      if (!isHidden) path.lineTo(right, yOf(node))
    }
    if (node === parent + 1 || topology.end(node) === topology.end(parent)) {
      const path = pathFor(topology.isLeaf(node) ? parent : node)
      path.moveTo(left, yOf(parent))
      path.lineTo(left, yOf(node))
    }
    lastSliver = pixels || lastSliver
    node = isHidden || isSliver ? topology.end(node) : node + 1
  }
  context.lineWidth = rowHeight > 4 ? 1.5 : 1
  context.lineCap = 'square'
  for (const [colour, path] of paths) {
    context.strokeStyle = colour
    context.stroke(path)
  }
}

/** Support values, and a dotted line from each leaf to its name. */
function paintDetails(context: Context, { layout, viewport }: Scene, xOf: (x: number) => number): void {
  const { topology, leaves, labels, x, y } = layout
  const [from, to] = viewport.visible
  context.save()
  context.beginPath()
  for (let row = from; row < to; row++) {
    context.moveTo(xOf(x[leaves[row]!]!) + 5, viewport.yOf(row + 0.5))
    context.lineTo(columnsOf(viewport).strip - 2, viewport.yOf(row + 0.5))
  }
  context.setLineDash([1, 4])
  Object.assign(context, {
    lineWidth: 1,
    lineCap: 'butt',
    strokeStyle: `${NEUTRAL}90`,
    fillStyle: NEUTRAL,
    textAlign: 'right',
  })
  context.stroke()
  for (let node = 1; node < topology.count; node++) {
    if (y[node]! < from || y[node]! > to || topology.isLeaf(node) || !labels[node]) continue
    const room = xOf(x[node]!) - xOf(x[topology.parent[node]!]!)
    if (context.measureText(labels[node]!).width + 6 > room) continue
    context.fillText(labels[node]!, xOf(x[node]!) - 3, viewport.yOf(y[node]!) - 4)
  }
  context.restore()
}

/** The colour of the row at each height. */
function paintStrip(
  context: Context,
  scene: Scene,
  left: number,
  width: number,
  rowAt: (y: number) => number,
): void {
  for (let y = 0; y < scene.viewport.height; y++) {
    const group = scene.colouring.groupOf(Math.floor(rowAt(y + 0.5)))
    if (!group) continue
    context.fillStyle = group.colour
    context.fillRect(left, y, width, 1)
  }
}

function paintDiscordant(context: Context, { viewport, colouring }: Scene): void {
  const left = columnsOf(viewport).marks
  const size = viewport.rowHeight < 1 ? 1.5 : 4.5
  context.beginPath()
  for (const y of distinctHeights(colouring.discordant, viewport)) {
    context.moveTo(left, y)
    context.lineTo(left + 8, y - size)
    context.lineTo(left + 8, y + size)
  }
  context.fillStyle = DISCORDANT
  context.fill()
}

/** The whole tree as a scroll bar. */
function paintOverview(context: Context, scene: Scene): void {
  const { viewport, layout, marked } = scene
  const left = columnsOf(viewport).overview + 2
  const scale = viewport.height / layout.rows
  context.globalAlpha = 0.45
  paintStrip(context, scene, left, OVERVIEW_WIDTH, (y) => y / scale)
  context.globalAlpha = 1
  context.fillStyle = MARKED
  for (const y of new Set(Array.from(marked, (row) => Math.floor(row * scale))))
    context.fillRect(left + 10, y, 5, 2)
  const [from, to] = viewport.visible
  Object.assign(context, { lineWidth: 1.5, strokeStyle: getComputedStyle(context.canvas).color })
  context.strokeRect(left - 1.5, from * scale + 1, OVERVIEW_WIDTH + 3, Math.max(3, (to - from) * scale - 2))
}

function paintScaleBar(context: Context, { viewport }: Scene, scale: number): void {
  const longest = 90 / scale
  const power = 10 ** Math.floor(Math.log10(longest))
  const length = power * ([5, 2].find((step) => step * power <= longest) ?? 1)
  const [left, y] = [columnsOf(viewport).tree, viewport.height - 8]
  context.fillStyle = NEUTRAL
  context.fillRect(left, y, length * scale, 1.5)
  context.fillText(String(Number(length.toPrecision(1))), left + length * scale + 5, y + 4)
}
