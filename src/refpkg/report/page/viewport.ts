export const LABELLED_ROW_HEIGHT = 13
const READABLE_ROW_HEIGHT = 19
const TALLEST_ROW = 30
const MARGIN = 10
const ROOM_FOR_SCALE_BAR = 16

/** Which rows are on the screen, and where. Zoom is vertical: the whole width is always shown. */
export class Viewport {
  width = 0
  height = 0
  private top = 0
  private span: number

  constructor(private readonly rows: number) {
    this.span = rows
  }

  get rowHeight(): number {
    return Math.min(TALLEST_ROW, Math.max(1, this.height - 2 * MARGIN - ROOM_FOR_SCALE_BAR) / this.span)
  }

  get isWhole(): boolean {
    return this.span >= this.rows
  }

  /** The first row on the screen, and the one after the last. */
  get visible(): [from: number, to: number] {
    return [Math.max(0, Math.floor(this.rowAt(0))), Math.min(this.rows, Math.ceil(this.rowAt(this.height)))]
  }

  yOf(row: number): number {
    return MARGIN + (row - this.top) * this.rowHeight
  }

  rowAt(y: number): number {
    return this.top + (y - MARGIN) / this.rowHeight
  }

  /** Keeps the row at `y` where it is. */
  zoom(factor: number, y = this.height / 2): void {
    const row = this.rowAt(y)
    const span = this.allowed(this.span / factor)
    this.place(row - ((row - this.top) * span) / this.span, span)
  }

  scroll(pixels: number): void {
    this.place(this.top + pixels / this.rowHeight, this.span)
  }

  centre(row: number, span = this.span): void {
    this.place(row - span / 2, span)
  }

  /** Shows these rows with some around them, at a size that can be read if they are few. */
  show(from: number, to: number): void {
    this.centre(
      (from + to) / 2,
      this.allowed(Math.max((to - from) * 1.15, this.height / READABLE_ROW_HEIGHT)),
    )
  }

  private allowed(span: number): number {
    return Math.min(this.rows, Math.max(span, this.height / TALLEST_ROW))
  }

  private place(top: number, span: number): void {
    this.span = span
    this.top = Math.max(0, Math.min(top, this.rows - span))
  }
}
