const TEXT_RUN = 16 * 1024
// Below this a loop beats the call into Buffer#copy.
const SHORT_COPY = 48

/** Gathers small writes into large blocks. `deliver` must not keep the block that it is given. */
export class Sink {
  private readonly block: Buffer
  private used = 0
  private text = ''

  constructor(
    private readonly deliver: (block: Buffer) => void,
    blockBytes = 256 * 1024,
  ) {
    this.block = Buffer.allocUnsafe(blockBytes)
  }

  write(text: string): void {
    this.text += text
    if (this.text.length >= TEXT_RUN) this.encodeText()
  }

  writeBytes(bytes: Buffer, start = 0, end = bytes.length): void {
    if (!this.makeRoom(end - start)) return this.deliver(bytes.subarray(start, end))
    const { block } = this
    let { used } = this
    if (end - start > SHORT_COPY) used += bytes.copy(block, used, start, end)
    else for (let at = start; at < end; at++) block[used++] = bytes[at]!
    this.used = used
  }

  writeByte(byte: number): void {
    this.makeRoom(1)
    this.block[this.used++] = byte
  }

  flush(): void {
    if (this.text !== '') this.encodeText()
    const filled = this.block.subarray(0, this.used)
    this.used = 0
    if (filled.length > 0) this.deliver(filled)
  }

  /** False if even an empty block is too small. */
  private makeRoom(bytes: number): boolean {
    if (this.text !== '') this.encodeText()
    if (this.used + bytes > this.block.length) this.flush()
    return bytes <= this.block.length
  }

  private encodeText(): void {
    const { text } = this
    this.text = ''
    if (this.makeRoom(text.length * 3)) this.used += this.block.write(text, this.used)
    else this.deliver(Buffer.from(text))
  }
}

/** What a writer would write, in memory. */
export function collectBytes(write: (sink: Sink) => void): Buffer {
  const blocks: Buffer[] = []
  const sink = new Sink((block) => blocks.push(Buffer.from(block)))
  write(sink)
  sink.flush()
  return Buffer.concat(blocks)
}
