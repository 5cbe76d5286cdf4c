const FIRST_SURROGATE = 0xd800

/** Orders text by code point, as Python and SQLite do. `<` alone misplaces characters past U+FFFF. */
export function compareText(a: string, b: string): number {
  const shared = Math.min(a.length, b.length)
  for (let at = 0; at < shared; at++) {
    const left = a.charCodeAt(at)
    const right = b.charCodeAt(at)
    if (left === right) continue
    return left < FIRST_SURROGATE || right < FIRST_SURROGATE
      ? left - right
      : a.codePointAt(at)! - b.codePointAt(at)!
  }
  return a.length - b.length
}
