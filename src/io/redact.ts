/** Hides the passwords of any URLs in a text. */
export function withoutPasswords(text: string): string {
  return text.replace(/(:\/\/[^\s:/@]*):\S*@/g, '$1:***@').replace(/([?&]\w*password=)[^\s&]*/gi, '$1***')
}
