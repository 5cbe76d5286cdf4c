import { systemCode } from './errors.js'

const neverNotified = new Int32Array(new SharedArrayBuffer(4))

/** Repeats a read or write on a pipe that the parent process left non-blocking. */
export function untilReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer()
    } catch (error) {
      if (systemCode(error) !== 'EAGAIN') throw error
      Atomics.wait(neverNotified, 0, 0, 1)
    }
  }
}
