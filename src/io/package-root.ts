/** This module lies two folders deep in the source, in `dist` and in the executable's bundle alike. */
export const PACKAGE_ROOT = new URL('../../', import.meta.url)
