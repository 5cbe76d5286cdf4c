import { RefpkgError, type Place } from './errors.js'

export const MIB = 1 << 20

/** Bounds on what we read, far above real use. docs/reliability.md explains each. */
export const LIMITS = {
  lineBytes: 128 * MIB,
  /** A file that is held whole, such as a tree, a log or a JSON document. */
  wholeTextBytes: 480 * MIB,
  recordBytes: 16 * MIB,
  manifestBytes: 64 * MIB,
  /** Objects and lists. An operation adds four, so this bounds the nesting too. */
  manifestContainers: 200_000,
  manifestValues: 4_000_000,
  /** Compressed data may inflate freely up to this size, and by `inflationRatio` past it. */
  freeInflationBytes: 64 * MIB,
  inflationRatio: 500,
  archiveEntries: 100_000,
  distinctRanks: 10_000,
} as const

export function overLimit(what: string, place: Place): RefpkgError {
  return new RefpkgError('limit-exceeded', what, {
    ...place,
    hint: 'No real input comes near this limit. Check that it is the right file.',
  })
}

export function checkInflation(packedBytes: number, inflatedBytes: number, file: string): void {
  if (inflatedBytes > Math.max(LIMITS.freeInflationBytes, packedBytes * LIMITS.inflationRatio)) {
    throw overLimit(`inflates to more than ${LIMITS.inflationRatio} times its size`, { file })
  }
}
