import type { PageData } from '../page-data.js'
import type { Colouring } from './colouring.js'
import { find } from './dom.js'
import { describeRow, placeLabels } from './labels.js'
import { Layout } from './layout.js'
import { paint } from './paint.js'
import { columnsOf, type Scene } from './scene.js'
import { Viewport } from './viewport.js'

const ZOOM_STEP = 2.5
const KEY_SCROLL = 60

/** The tree on the screen, and the ways of moving about in it. */
export class TreeView {
  private readonly element = find('#view')
  private readonly canvas = find<HTMLCanvasElement>('#view canvas')
  private readonly scene: Scene
  private isFramePending = false

  constructor(
    private readonly data: PageData,
    readonly layout: Layout,
    colouring: Colouring,
  ) {
    const viewport = new Viewport(layout.rows)
    this.scene = {
      layout,
      viewport,
      colouring,
      cladeColours: colouring.cladeColours(layout),
      marked: new Set(),
    }
    new ResizeObserver(() => this.resize()).observe(this.element)
    this.resize()
    this.listenToControls()
    this.listenToPointer()
  }

  recolour(colouring: Colouring): void {
    this.update({ colouring, cladeColours: colouring.cladeColours(this.layout) })
  }

  /** Highlights rows, which must ascend, and moves to `shown`. */
  mark(rows: readonly number[], shown = rows): void {
    if (shown.length > 0) this.scene.viewport.show(shown[0]!, shown.at(-1)! + 1)
    this.update({ marked: new Set(rows) })
  }

  private update(changes: Partial<Scene> = {}): void {
    Object.assign(this.scene, changes)
    if (this.isFramePending) return
    this.isFramePending = true
    requestAnimationFrame(() => {
      this.isFramePending = false
      this.draw()
    })
  }

  private draw(): void {
    paint(this.canvas.getContext('2d')!, this.scene)
    placeLabels(find('#labels'), this.scene, this.data)
  }

  private resize(): void {
    const { clientWidth: width, clientHeight: height } = this.element
    Object.assign(this.scene.viewport, { width, height })
    Object.assign(this.canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio })
    this.canvas.getContext('2d')!.scale(devicePixelRatio, devicePixelRatio)
    this.draw()
  }

  private listenToControls(): void {
    const { viewport } = this.scene
    const actions = new Map([
      ['+', () => viewport.zoom(ZOOM_STEP)],
      ['=', () => viewport.zoom(ZOOM_STEP)],
      ['-', () => viewport.zoom(1 / ZOOM_STEP)],
      ['0', () => viewport.show(0, this.layout.rows)],
      ['ArrowUp', () => viewport.scroll(-KEY_SCROLL)],
      ['ArrowDown', () => viewport.scroll(KEY_SCROLL)],
    ])
    const press = (key: string): void => {
      actions.get(key)!()
      this.update()
    }
    find('#zoom-in').onclick = () => press('+')
    find('#zoom-out').onclick = () => press('-')
    find('#fit').onclick = () => press('0')
    const lengths = find<HTMLInputElement>('#lengths')
    lengths.onchange = () => this.update({ layout: new Layout(this.data.tree!, lengths.checked) })
    this.element.onkeydown = (event) => {
      if (!actions.has(event.key) || event.ctrlKey || event.metaKey) return
      event.preventDefault()
      press(event.key)
    }
  }

  private listenToPointer(): void {
    const { element, canvas } = this
    const { viewport } = this.scene
    const yOf = (event: MouseEvent): number => event.clientY - element.getBoundingClientRect().top
    const onWheel = (event: WheelEvent): void => {
      // A pinch arrives as a wheel with Ctrl. A plain wheel over the whole tree scrolls the page.
      if (event.ctrlKey || event.metaKey) viewport.zoom(Math.exp(-event.deltaY / 150), yOf(event))
      else if (viewport.isWhole) return
      else viewport.scroll(event.deltaY)
      event.preventDefault()
      this.update()
    }
    element.addEventListener('wheel', onWheel, { passive: false })
    canvas.ondblclick = (event) => {
      viewport.zoom(event.shiftKey ? 1 / ZOOM_STEP : ZOOM_STEP, yOf(event))
      this.update()
    }

    let drag: ((y: number) => void) | undefined
    canvas.onpointerdown = (event) => {
      let previous = yOf(event)
      const pull = (y: number): void => {
        viewport.scroll(previous - y)
        previous = y
      }
      const jump = (y: number): void => viewport.centre((y / viewport.height) * this.layout.rows)
      drag = event.offsetX >= columnsOf(viewport).overview ? jump : pull
      drag(previous)
      canvas.setPointerCapture(event.pointerId)
      this.hover(undefined)
    }
    canvas.onlostpointercapture = () => (drag = undefined)
    canvas.onpointermove = (event) => {
      drag?.(yOf(event))
      this.hover(drag ? undefined : event)
    }
    canvas.onpointerleave = () => this.hover(undefined)
  }

  private hover(pointer?: MouseEvent): void {
    const { viewport } = this.scene
    const row = pointer ? Math.floor(viewport.rowAt(pointer.offsetY)) : -1
    const hovered = row >= 0 && row < this.layout.rows ? row : undefined
    const tooltip = find('#tooltip')
    tooltip.hidden = hovered === undefined
    if (pointer && hovered !== undefined) {
      tooltip.replaceChildren(...describeRow(hovered, this.scene, this.data))
      const isLow = pointer.offsetY > viewport.height / 2
      tooltip.style.left = `${Math.max(0, Math.min(pointer.offsetX + 14, viewport.width - tooltip.offsetWidth - 24))}px`
      tooltip.style.top = `${pointer.offsetY + (isLow ? -14 - tooltip.offsetHeight : 18)}px`
    }
    this.update({ hovered })
  }
}
