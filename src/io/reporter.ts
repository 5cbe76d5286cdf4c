import type { Place } from './errors.js'

export interface Progress {
  advance(amount?: number): void
  finish(): void
}

/** How the library speaks without printing. */
export interface Reporter {
  /** Something that the user should look at. The work goes on. */
  warn(message: string, place?: Place): void
  /** Something that was done on the user's behalf. */
  note(message: string, place?: Place): void
  /** Starts a long step, of `total` units where that is known. */
  progress(label: string, total?: number): Progress
}

export interface Reporting {
  reporter?: Reporter
}

export const noProgress: Progress = { advance() {}, finish() {} }

export const silent: Reporter = { warn() {}, note() {}, progress: () => noProgress }
