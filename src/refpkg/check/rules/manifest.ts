import { posix } from 'node:path'
import { listed, quoted } from '../../../io/wording.js'
import { FORMAT_VERSION, MANIFEST, OLD_KEYS } from '../../manifest.js'
import { textFlaws } from '../../normalise/text-flaws.js'
import { suggest } from '../../suggest.js'
import { longHistoryAdvice } from '../../history.js'
import { rewriteManifest } from '../fixes.js'
import type { Fix, Rule } from '../rule.js'
import { breachOf, manifestFile, updating } from './shared.js'

const setFormatVersion: Fix = {
  target: 'format_version',
  apply: (draft) => draft.setMetadata('format_version', FORMAT_VERSION),
}

export const manifestRules: Rule[] = [
  {
    code: 'missing-checksum',
    severity: 'error',
    *find(parsed) {
      for (const [key, { file }] of parsed.reports) {
        if (parsed.contents.md5(key) !== undefined) continue
        const hint = `If the file is the right one, record it with ${updating(parsed, key, file)}.`
        yield { file: manifestFile(parsed), message: `has no md5 for ${key}`, hint }
      }
    },
  },
  {
    code: 'format-version',
    severity: 'warning',
    *find(parsed) {
      const { path, manifest, metadata } = parsed.contents
      const written = manifest.current.metadata.get('format_version')
      if (written === FORMAT_VERSION) return
      const shown = metadata.get('format_version')
      const found =
        shown === undefined ? 'none' : typeof written === 'string' ? quoted(shown) : `${shown} without quotes`
      yield {
        file: manifestFile(parsed),
        message: `pplacer needs the format_version "${FORMAT_VERSION}", and this has ${found}`,
        hint: `Set it with ${suggest('update', path, '--metadata', `format_version=${FORMAT_VERSION}`)}.`,
        // A later format is not ours to relabel.
        fix: Number(shown) > Number(FORMAT_VERSION) ? undefined : setFormatVersion,
      }
    },
  },
  {
    code: 'old-key',
    severity: 'warning',
    *find(parsed) {
      for (const [key, old] of OLD_KEYS) {
        if (parsed.contents.writtenKey(key) !== old) continue
        yield {
          file: manifestFile(parsed),
          message: `has the key ${old}, which pplacer now looks for as ${key}`,
          hint: 'Rename the key.',
          fix: {
            target: `key ${key}`,
            apply: (draft) => draft.setEntry(key, draft.fileName(key), draft.md5(key)),
          },
        }
      }
    },
  },
  {
    code: 'empty-entry',
    severity: 'warning',
    *find(parsed) {
      const { current, nullKeys = [] } = parsed.contents.manifest
      const [file, hint] = [manifestFile(parsed), 'Remove the key.']
      for (const key of nullKeys) {
        yield {
          file,
          hint,
          message: `has null for the file of ${key}, which pplacer refuses`,
          fix: rewriteManifest,
        }
      }
      for (const key of current.md5.keys()) {
        if (current.files.has(key)) continue
        const apply: Fix['apply'] = (draft) =>
          draft.amend({
            md5: new Map([...draft.manifest.current.md5].filter(([key]) => draft.files.has(key))),
          })
        yield { file, hint, message: `has an md5 for ${key}, but no file`, fix: { target: 'md5', apply } }
      }
    },
  },
  {
    code: 'manifest-encoding',
    severity: 'warning',
    *find(parsed) {
      const flaws = textFlaws(MANIFEST, MANIFEST, parsed.manifestTraits)
      if (flaws.length === 0) return
      const message = `pplacer cannot read it, since it has ${flaws.join(', and ')}`
      yield { file: manifestFile(parsed), message, hint: 'Save it as plain UTF-8.', fix: rewriteManifest }
    },
  },
  {
    code: 'damaged-history',
    severity: 'warning',
    *find({ contents, lostHistory }) {
      for (const { key, damage } of lostHistory) {
        const hint = `Restore the file, or give up the history with ${suggest('strip', contents.path)}.`
        yield { ...breachOf(damage, hint), message: `in the history of ${key}: ${damage.reason}` }
      }
    },
  },
  {
    code: 'long-history',
    severity: 'warning',
    *find(parsed) {
      const advice = longHistoryAdvice(parsed.contents.path, parsed.contents.manifest)
      if (advice) yield { file: manifestFile(parsed), ...advice }
    },
  },
  {
    code: 'zip-layout',
    severity: 'warning',
    *find({ contents: { storage, path } }) {
      if (!storage.zip) return
      const { entries, folder } = storage.zip
      const folders = entries.filter((entry) => entry.endsWith('/'))
      if (folders.length === 1 && posix.normalize(folders[0]!) === `${folder}/`) return
      yield {
        file: path,
        message: `pplacer needs exactly one folder entry, which holds the manifest, and this has ${listed(folders, 3) || 'none'}`,
        hint: `Zip it again with ${suggest('pack', path, '-o', 'NEW.zip')}.`,
      }
    },
  },
]
