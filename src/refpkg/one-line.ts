/** A line break or escape in a stranger's text could forge a line of output, or steer a terminal or CI runner. */
export function oneLine(value: string): string {
  return value.replace(
    /[\p{Cc}\p{Cs}\u2028\u2029\ufffe\uffff]/gu,
    (odd) => `\\u${odd.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}
