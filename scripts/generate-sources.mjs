// Writes src/generated/: the table of commands, a compiled validator for each schema, and the report's assets.
import Ajv from 'ajv'
import standaloneCode from 'ajv/dist/standalone/index.js'
import { build } from 'esbuild'
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, sep } from 'node:path'

const OUT = 'src/generated'
/** Code for the browser, which is bundled into a string and is not part of the library. */
export const REPORT_PAGE = 'src/refpkg/report/page'

// To oclif an index file stands for its folder, so `tax index` lives in tax/index/index.ts.
const commandName = (path) => path.join(' ').replace(/ index$/, '')

function writeCommandTable() {
  const entries = readdirSync('src/commands', { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .sort()
    .map((file) => file.slice(0, -'.ts'.length).split(sep))
    .map((path) => `  ['${commandName(path)}', () => import('../commands/${path.join('/')}.js')],\n`)
  writeFileSync(
    `${OUT}/commands.ts`,
    `import type { CommandLoader, CommandTable } from '../cli/dispatch.js'\n\n` +
      `export const commands: CommandTable = new Map<string, CommandLoader>([\n${entries.join('')}])\n`,
  )
}

async function writeValidator(file) {
  const name = `${OUT}/validate-${basename(file, '.schema.json')}`
  const ajv = new Ajv({ allErrors: true, allowUnionTypes: true, code: { source: true, esm: true } })
  const validate = ajv.compile(JSON.parse(readFileSync(`schemas/${file}`, 'utf8')))
  // Bundling inlines the few helpers that ajv's output would `require`.
  await build({
    stdin: { contents: standaloneCode(ajv, validate), resolveDir: '.' },
    outfile: `${name}.js`,
    bundle: true,
    format: 'esm',
  })
  writeFileSync(
    `${name}.d.ts`,
    `import type { Validator } from '../io/schema.js'\n\nexport const validate: Validator\n`,
  )
}

async function writeReportAssets() {
  const bundled = async (file) => {
    const options = {
      bundle: true,
      minify: true,
      write: false,
      target: ['chrome110', 'firefox115', 'safari16'],
    }
    const { outputFiles } = await build({ ...options, entryPoints: [`${REPORT_PAGE}/${file}`] })
    return JSON.stringify(outputFiles[0].text)
  }
  writeFileSync(
    `${OUT}/report-assets.ts`,
    `export const script: string = ${await bundled('main.ts')}\n` +
      `export const style: string = ${await bundled('style.css')}\n`,
  )
}

export async function generateSources() {
  mkdirSync(OUT, { recursive: true })
  writeCommandTable()
  const schemas = readdirSync('schemas').filter((file) => file.endsWith('.schema.json'))
  await Promise.all([...schemas.map(writeValidator), writeReportAssets()])
}
