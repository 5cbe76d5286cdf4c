// Prints the table of docs/performance.md. Needs GNU time, unzip and md5sum, and 4 GB of disk.
//
//   npm run bench -- [--scale 0.1|1|10] [--only PATTERN] [--runs N] [--data DIR]
import { spawnSync } from 'node:child_process'
import { readFileSync, rmSync, statSync } from 'node:fs'
import { cpus, totalmem } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { EXECUTABLE, prepareInputs } from './inputs.mjs'
import { BASELINES, JOBS } from './jobs.mjs'

const { values: options } = parseArgs({
  options: {
    scale: { type: 'string', default: '1' },
    only: { type: 'string', default: '' },
    runs: { type: 'string', default: '5' },
    data: { type: 'string', default: fileURLToPath(new URL('data', import.meta.url)) },
  },
})
const scale = Number(options.scale)
const folder = join(options.data, `scale-${scale}`)
// It triples the start-up time of Node, and so would flatter every ratio to N.
delete process.env.NODE_EXTRA_CA_CERTS

function timed(argv) {
  const started = performance.now()
  const { status, stderr, error } = spawnSync('time', ['-f', '%M', '-o', 'peak.txt', ...argv], {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'pipe'],
  })
  const seconds = (performance.now() - started) / 1000
  if (status !== 0) throw new Error(`${argv.join(' ')} failed: ${error ?? stderr}`)
  return { seconds, megabytes: (Number(readFileSync(join(folder, 'peak.txt'), 'utf8')) * 1024) / 1e6 }
}

/** Less the cost of starting any program from here, which would otherwise swell N. */
function measure(argv) {
  const overhead = Math.min(timed(['true']).seconds, timed(['true']).seconds)
  const { seconds, megabytes } = timed(argv)
  return { seconds: seconds - overhead, megabytes }
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1]
const short = (number) => Number(number.toPrecision(number < 10 ? 2 : 3))

const variables = prepareInputs(folder, scale)
const refpkg = (line) => [
  process.execPath,
  EXECUTABLE,
  ...line.replace(/\$(\w+)/, (_, name) => variables[name]).split(' '),
]

function runJob({ label, run, setup, remove, output, target: [ratio, unit], megabytes }) {
  const [runs, baselines] = [[], []]
  for (let left = Number(options.runs) * (unit === 'N' ? 3 : 1); left > 0; left--) {
    if (remove) rmSync(join(folder, remove), { recursive: true, force: true })
    if (setup) timed(refpkg(setup))
    // Side by side, since the speed of a shared machine drifts.
    baselines.push(measure(BASELINES[unit]).seconds)
    runs.push(measure(refpkg(run)))
  }
  const seconds = median(runs.map((one) => one.seconds))
  const peak = Math.max(...runs.map((one) => one.megabytes))
  const measured = seconds / median(baselines)
  const size = output ? `, a file of ${short(statSync(join(folder, output)).size / 1e9)} GB` : ''
  const cells = [label, `${short(seconds)} s`, `${short(measured)} ${unit}${size}`, `${Math.round(peak)} MB`]
  if (scale === 1) {
    const missed = measured > ratio || peak > megabytes ? ' **missed**' : ''
    cells.push(
      [ratio && `${ratio} ${unit}`, megabytes && `${megabytes} MB`].filter(Boolean).join(', ') + missed,
    )
  }
  console.log(`| ${cells.join(' | ')} |`)
  return baselines.map((seconds) => ({ unit, seconds }))
}

const header = ['Job', 'Time', 'Ratio', 'Peak memory', ...(scale === 1 ? ['Target'] : [])]
console.log(`| ${header.join(' | ')} |\n|${'---|'.repeat(header.length)}`)
const chosen = JOBS.filter(
  ({ label, large }) => (scale <= 1 || large) && new RegExp(options.only).test(label),
)
const baselines = chosen.flatMap(runJob)
const units = [...new Set(baselines.map(({ unit }) => unit))].map((unit) => {
  const times = baselines.filter((baseline) => baseline.unit === unit).map(({ seconds }) => seconds)
  return `${unit} = ${short(median(times))} s`
})
const machine = `${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`
console.log(`\nScale ${scale}: ${units.join(', ')}. ${machine}.`)
