/** More residues than one step can hold, so that one comparison finds it in a sum. */
const UNKNOWN = 32
const STEP = 16

/** Counts the residues in a run of known symbols. Every byte of an alignment passes through here. */
export class ResidueCounter {
  residues = 0
  /** The residues in each byte, and in each pair of bytes. */
  private readonly inByte = new Uint8Array(1 << 8).fill(UNKNOWN)
  private readonly inPair = new Uint8Array(1 << 16).fill(UNKNOWN)
  private viewed?: Buffer
  private view: DataView = new DataView(new ArrayBuffer(0))

  learn(byte: number, isResidue: boolean): void {
    const { inByte, inPair } = this
    inByte[byte] = Number(isResidue)
    for (let other = 0; other < inByte.length; other++) {
      inPair[(byte << 8) | other] = inPair[(other << 8) | byte] = inByte[byte] + inByte[other]!
    }
  }

  /** Counts up to the first byte that it has not learnt, and returns that byte's offset. */
  advance(bytes: Buffer, from: number): number {
    if (bytes !== this.viewed) this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
    this.viewed = bytes
    const { view, inByte, inPair } = this
    let at = from
    let residues = 0
    // Sixteen bytes at a step take less than a third of the time that single bytes do.
    for (const last = bytes.length - STEP; at <= last; at += STEP) {
      const found =
        inWord(inPair, view.getInt32(at, true)) +
        inWord(inPair, view.getInt32(at + 4, true)) +
        inWord(inPair, view.getInt32(at + 8, true)) +
        inWord(inPair, view.getInt32(at + 12, true))
      if (found >= UNKNOWN) break
      residues += found
    }
    for (; inByte[bytes[at]!]! < UNKNOWN; at++) residues += inByte[bytes[at]!]!
    this.residues += residues
    return at
  }
}

function inWord(inPair: Uint8Array, word: number): number {
  return inPair[word & 0xffff]! + inPair[word >>> 16]!
}
