/** Whole lines of FASTA, less any spaces and tabs in their sequences. The same block if it has none. */
export function withoutSequenceSpaces(block: Buffer): Buffer {
  if (!block.includes(' ') && !block.includes('\t')) return block
  const lines = block.toString('latin1').split('\n')
  const isSpaced = (line: string): boolean =>
    (line.includes(' ') || line.includes('\t')) && !/^[>;]|^[ \t]*$/.test(line)
  if (!lines.some(isSpaced)) return block
  const tidy = (line: string): string =>
    /^[ \t]*[>;]/.test(line) ? line.replace(/^[ \t]+/, '') : line.replace(/[ \t]/g, '')
  return Buffer.from(lines.map(tidy).join('\n'), 'latin1')
}
