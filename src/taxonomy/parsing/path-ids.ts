import { createHash } from 'node:crypto'

export const GENERATED_ROOT_ID = 'root'

/**
 * The id of a taxon that its file does not number. It depends only on the path from the root, so
 * it is the same in every run and file, and its letter keeps it apart from NCBI's numbers.
 * `qualifier` tells apart siblings that share a name.
 */
export function pathId(parentId: string, name: string, qualifier = ''): string {
  return `t${createHash('sha256').update(`${parentId}\0${qualifier}\0${name}`).digest('hex').slice(0, 16)}`
}
