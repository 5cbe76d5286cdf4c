import { RELEASE_SOURCE } from './schema.js'

/**
 * Conditions for the rows that users added or changed. `add_nodes` accepts the release's own source
 * name, so such a row is also known by the null that it has where a release has at least ''.
 */
export const isCustom = {
  nodes: `(nodes.source_id <> ${RELEASE_SOURCE} OR nodes.division_id IS NULL)`,
  names: `(names.source_id <> ${RELEASE_SOURCE} OR names.unique_name IS NULL)`,
}
