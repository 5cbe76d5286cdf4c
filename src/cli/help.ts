import { Config, Help } from '@oclif/core'
import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { format } from 'node:util'
import { writeText } from '../io/output.js'
import { PACKAGE_ROOT } from '../io/package-root.js'

class CollectedHelp extends Help {
  text = ''

  protected override log(...parts: string[]): void {
    this.text += `${format(...parts)}\n`
  }
}

export function loadConfig(): Promise<Config> {
  return Config.load({ root: fileURLToPath(PACKAGE_ROOT), userPlugins: false, devPlugins: false })
}

/** The help of a command or topic, or of the whole program for an empty subject. */
export async function showHelp(subject: string): Promise<void> {
  const help = new CollectedHelp(await loadConfig())
  await help.showHelp(subject.split(' ').filter(Boolean))
  await writeText('-', help.text)
}

export function showVersion(): Promise<void> {
  const { name, version } = JSON.parse(readFileSync(new URL('package.json', PACKAGE_ROOT), 'utf8')) as Record<
    string,
    string
  >
  return writeText('-', `${name} ${version}\n`)
}
