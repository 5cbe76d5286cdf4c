import js from '@eslint/js'
import prettier from 'eslint-config-prettier'
import globals from 'globals'
import typescript from 'typescript-eslint'

// Imports point down this list and never up.
const LAYERS = ['commands', 'cli', 'index.js', 'refpkg', 'phylo', 'store', 'taxonomy', 'tree', 'io']

const layerRules = LAYERS.slice(1).map((layer, above) => ({
  files: [layer === 'index.js' ? 'src/index.ts' : `src/${layer}/**`],
  rules: {
    'no-restricted-syntax': [
      'error',
      {
        selector: `:matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration) > Literal.source[value=/^(\\.\\.?\\x2f)+(${LAYERS.slice(0, above + 1).join('|')})(\\x2f|$)/]`,
        message: `${layer} must not import from a layer above it: see docs/architecture.md.`,
      },
    ],
  },
}))

export default typescript.config(
  { ignores: ['dist', 'src/generated', 'bench/data'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-console': 'error',
    },
  },
  {
    // The library never prints and never exits.
    files: ['src/**/*.ts'],
    ignores: ['src/cli/**', 'src/commands/**', 'src/main.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        ...['exit', 'exitCode', 'stdout', 'stderr'].map((property) => ({ object: 'process', property })),
      ],
    },
  },
  layerRules,
  prettier,
)
