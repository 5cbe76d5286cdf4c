import { messageOf, RefpkgError } from './errors.js'
import { positionIn } from './text.js'

/** Parses JSON, or throws `code` with the line and column. `__proto__` stays an ordinary key. */
export function parseJson(text: string, file: string, code: string): unknown {
  try {
    return JSON.parse(text)
  } catch (error) {
    const message = messageOf(error)
    const offset = /end of JSON/.test(message) ? text.trimEnd().length : /position (\d+)/.exec(message)?.[1]
    const cause = message.replace(/ in JSON at position.*|, (\.\.\.)?".* is not valid JSON$/s, '')
    const place = positionIn(text, offset === undefined ? unexpectedTokenOffset(text) : Number(offset))
    throw new RefpkgError(code, `not valid JSON: ${cause}`, { file, ...place })
  }
}

/** V8 gives no position for a stray token, so find the shortest prefix that has one. */
function unexpectedTokenOffset(text: string): number {
  let [sound, faulty] = [0, text.length]
  while (faulty - sound > 1) {
    const middle = (sound + faulty) >>> 1
    if (hasUnexpectedToken(text.slice(0, middle))) faulty = middle
    else sound = middle
  }
  return sound
}

function hasUnexpectedToken(text: string): boolean {
  try {
    JSON.parse(text)
    return false
  } catch (error) {
    return messageOf(error).startsWith('Unexpected token')
  }
}
