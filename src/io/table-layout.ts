import { splitRegularLine } from './records.js'

const DELIMITERS = [',', '\t', ';', '|']

/** Title rows and blank lines may push the header down this far. */
export const LINES_SEARCHED = 50

export interface Layout {
  delimiter: string
  /** The index of the header among the lines, or -1 if no line has the columns. */
  headerAt: number
  /** The number of lines before the table, when it has no header. */
  preamble: number
}

/** `Tax ID`, `tax-id` and `#TaxID` all give `taxid`. */
export function headerKey(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '')
}

/** Finds the delimiter and the header among the first lines. */
export function findLayout(
  lines: readonly string[],
  isHeader: (cells: string[]) => boolean,
  givenDelimiter?: string,
  isData?: (line: string) => boolean,
): Layout {
  const declared = /^"?sep=(.)"?[,;\t]*$/i.exec(lines[0] ?? '')?.[1]
  const preamble = declared ? 1 : 0
  const known = declared ?? givenDelimiter
  const sample = lines.slice(0, LINES_SEARCHED)
  for (let headerAt = preamble; headerAt < sample.length && !isData?.(sample[headerAt]!); headerAt++) {
    const [widest] = (known ? [known] : DELIMITERS)
      .map((delimiter) => ({ delimiter, cells: roughCells(sample[headerAt]!, delimiter) }))
      .filter(({ cells }) => isHeader(cells))
      .sort((a, b) => b.cells.length - a.cells.length)
    if (widest) return { delimiter: widest.delimiter, headerAt, preamble }
  }
  return { delimiter: known ?? likeliestDelimiter(sample), headerAt: -1, preamble }
}

export function roughCells(line: string, delimiter: string): string[] {
  return (
    splitRegularLine(line, delimiter) ?? line.split(delimiter).map((cell) => cell.replaceAll('"', '').trim())
  )
}

/** The delimiter that splits the most lines. A tab wins a tie, since cells seldom hold one. */
function likeliestDelimiter(lines: readonly string[]): string {
  const linesSplit = (delimiter: string): number =>
    lines.filter((line) => (splitRegularLine(line, delimiter)?.length ?? 0) > 1).length
  const [best] = ['\t', ',', ';'].sort((a, b) => linesSplit(b) - linesSplit(a))
  return linesSplit(best!) > 0 ? best! : ','
}
