/** A command to paste into a shell. Paths and keys come from strangers, so they are quoted. */
export function suggest(verb: string, path: string, ...rest: string[]): string {
  const operand = path.startsWith('-') ? `./${path}` : path
  return `\`refpkg ${[verb, ...[operand, ...rest].map(shellWord)].join(' ')}\``
}

function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`
}
