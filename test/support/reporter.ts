import { placed } from '../../src/io/errors.js'
import { silent } from '../../src/io/reporter.js'

/** A reporter that keeps what it is told. */
export function recordingReporter() {
  const warnings: string[] = []
  const notes: string[] = []
  return {
    ...silent,
    warnings,
    notes,
    warn: (message, place) => void warnings.push(placed(message, place)),
    note: (message, place) => void notes.push(placed(message, place)),
  }
}
