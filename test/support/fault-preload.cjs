// Loaded into the real executable by faults.ts. It counts the calls that change the disk, in their
// sync, callback and promise forms, and at the nth it kills the process or fails the call.
const fs = module.require('node:fs')
const { constants } = module.require('node:os')

const { fault, nth, report } = JSON.parse(process.env.FAULT)
const { O_WRONLY, O_RDWR, O_CREAT } = fs.constants
const real = { ...fs }

const always = () => true
const toFile = (descriptor) => typeof descriptor !== 'number' || descriptor > 2
const forWriting = (_path, flags) =>
  typeof flags === 'number'
    ? (flags & (O_WRONLY | O_RDWR | O_CREAT)) !== 0
    : typeof flags === 'string' && /[wa+]/.test(flags)

const CHANGES = { open: forWriting, write: toFile, writev: toFile, writeFile: toFile, appendFile: toFile }
const OTHERS =
  'chmod chown copyFile fchmod fdatasync fsync ftruncate link mkdir mkdtemp rename rm rmdir symlink truncate unlink'
for (const name of OTHERS.split(' ')) CHANGES[name] = always

let count = 0

/** The error to fail this call with, if it is the one. */
function strike(name, args) {
  if (++count !== nth) return undefined
  real.writeFileSync(report, name)
  const [descriptor, bytes, offset = 0] = args
  if (name === 'writeSync' && ArrayBuffer.isView(bytes)) {
    real.writeSync(descriptor, bytes, offset, (bytes.length - offset) >> 1)
  }
  if (fault === 'SIGKILL') process.kill(process.pid, 'SIGKILL')
  const path = typeof args[0] === 'string' ? args[0] : undefined
  return Object.assign(new Error(`${fault}: injected`), {
    code: fault,
    errno: -constants.errno[fault],
    syscall: name,
    path,
  })
}

function wrap(owner, name, isChange, fail) {
  const original = owner[name]
  if (!original) return
  owner[name] = function (...args) {
    const error = isChange(...args) && strike(name, args)
    return error ? fail(error, args) : original.apply(this, args)
  }
  for (const symbol of Object.getOwnPropertySymbols(original)) owner[name][symbol] = original[symbol]
}

const reject = (error) => Promise.reject(error)
for (const [name, isChange] of Object.entries(CHANGES)) {
  wrap(fs, `${name}Sync`, isChange, (error) => {
    throw error
  })
  wrap(fs, name, isChange, (error, args) => process.nextTick(args.at(-1), error))
  wrap(fs.promises, name, isChange, reject)
}

const open = fs.promises.open
fs.promises.open = async (...args) => {
  const handle = await open(...args)
  for (const name of [
    'write',
    'writev',
    'writeFile',
    'appendFile',
    'sync',
    'datasync',
    'truncate',
    'chmod',
  ]) {
    wrap(handle, name, always, reject)
  }
  return handle
}
module.require('node:module').syncBuiltinESMExports()
