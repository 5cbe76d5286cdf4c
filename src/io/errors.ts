import { getSystemErrorMap } from 'node:util'

/** Where something was found. Lines and columns count from 1. */
export interface Place {
  file?: string
  line?: number
  column?: number
}

export interface ErrorDetails extends Place {
  /** What the user can do about it. */
  hint?: string
  cause?: unknown
}

/** The one error that the library throws. `code` is stable; the wording is not. */
export class RefpkgError extends Error {
  override readonly name = 'RefpkgError'
  readonly file?: string
  readonly line?: number
  readonly column?: number
  readonly hint?: string

  constructor(
    readonly code: string,
    /** What was found, without the place. */
    readonly reason: string,
    { cause, ...details }: ErrorDetails = {},
  ) {
    super(placed(reason, details), cause === undefined ? undefined : { cause })
    this.file = details.file
    this.line = details.line
    this.column = details.column
    this.hint = details.hint
  }
}

/** `file:line:column: message`, the form that editors and CI logs link. */
export function placed(message: string, { file, line, column }: Place = {}): string {
  const place = [file, line, column].filter((part) => part !== undefined).join(':')
  return place ? `${place}: ${message}` : message
}

/** The `ENOENT`-style code of a failed system call. */
export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && 'syscall' in error ? (error as NodeJS.ErrnoException).code : undefined
}

const CODE_BY_SYSTEM_CODE = new Map([
  ['ENOENT', 'file-not-found'],
  ['EACCES', 'permission-denied'],
  ['EPERM', 'permission-denied'],
  ['EROFS', 'permission-denied'],
  ['ENOSPC', 'disk-full'],
  ['EDQUOT', 'disk-full'],
  ['EFBIG', 'disk-full'],
  ['EPIPE', 'closed-pipe'],
])

/** Rewords a failed system call as our own error about `file`. Any other error passes through. */
export function fileError(error: unknown, file?: string): unknown {
  const code = systemCode(error)
  if (code === undefined) return error
  const { errno = 0, path } = error as NodeJS.ErrnoException
  const reason =
    code === 'EISDIR' ? 'is a folder, where a file is needed' : (getSystemErrorMap().get(errno)?.[1] ?? code)
  return new RefpkgError(CODE_BY_SYSTEM_CODE.get(code) ?? 'io-error', reason, {
    file: file ?? path,
    cause: error,
  })
}

/** Runs file operations, so that a failure names `file` and not a temporary path. */
export async function aboutFile<T>(file: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work()
  } catch (error) {
    throw fileError(error, file)
  }
}

/** A system call whose failure must not fail the work, such as tidying up. */
export function attempt<T>(operation: () => T): T | undefined {
  try {
    return operation()
  } catch (error) {
    if (systemCode(error) === undefined) throw error
    return undefined
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}
