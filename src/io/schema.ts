export interface SchemaViolation {
  instancePath: string
  keyword: string
  message?: string
  params: Record<string, unknown>
}

/** A schema of schemas/, compiled by ajv at build time into src/generated/. */
export interface Validator {
  (data: unknown): boolean
  errors?: SchemaViolation[] | null
}

export interface Violation {
  /** The keys that lead to the faulty value. */
  path: string[]
  message: string
}

/** What is wrong with `data`, in words. `subject` names the whole of it. */
export function violations(validate: Validator, data: unknown, subject: string): Violation[] {
  if (validate(data)) return []
  // An `if` only repeats that the branch it chose has failed.
  const causes = (validate.errors ?? []).filter(({ keyword }) => keyword !== 'if')
  return causes.map(({ instancePath, message = 'is not valid', params }) => {
    const path = instancePath.split('/').slice(1)
    const detail = params.additionalProperty ?? params.allowedValues ?? params.allowedValue
    const suffix = detail === undefined ? '' : `: ${JSON.stringify(detail)}`
    return { path, message: `${path.join('.') || subject} ${message}${suffix}` }
  })
}
