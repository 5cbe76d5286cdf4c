import { counted, quoted } from '../../io/wording.js'
import type { Change, PackageDifference } from './diff.js'
import type { TreeDifference } from './trees.js'

/** A section for each kind of difference, in which `+` is added, `-` removed and `~` changed. */
export function describeDifference(difference: PackageDifference): string[] {
  const { metadata, files, sequences, reassigned, taxa, model, tree } = difference
  const sections: [title: string, lines: string[]][] = [
    ['metadata', metadata.map(withValues)],
    ['files', files.map((file) => `${sign(file)} ${file.key}`)],
    ...sequences.map(({ keys, added, removed }): [string, string[]] => [
      `sequences in ${keys.join(', ')}`,
      [...added.map((name) => `+ ${name}`), ...removed.map((name) => `- ${name}`)],
    ]),
    ['reassigned', reassigned.map(withValues)],
    ['taxa', taxa.map(withValues)],
    ['model', model.map(withValues)],
    ['tree', tree ? [describeTree(tree)] : []],
  ]
  return sections.flatMap(([title, lines]) =>
    lines.length > 0 ? [title, ...lines.map((line) => `  ${line}`)] : [],
  )
}

function sign({ before, after }: Change): string {
  return before === null ? '+' : after === null ? '-' : '~'
}

function withValues(change: Change): string {
  const values = [change.before, change.after].filter((value) => value !== null)
  return `${sign(change)} ${change.key}: ${values.map(quoted).join(' -> ')}`
}

function describeTree({ sharedLeaves, shape, splitsChanged, lengthsChanged }: TreeDifference): string {
  const what = {
    topology: `the topology changed, by ${counted(splitsChanged, 'split')}`,
    root: lengthsChanged ? 'the root and branch lengths changed' : 'only the root changed',
    same: lengthsChanged ? 'only branch lengths changed' : 'the shape and branch lengths are the same',
  }[shape]
  return `${what} (on ${counted(sharedLeaves, 'shared leaf', 'shared leaves')})`
}
