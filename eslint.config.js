import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript'
import imports from 'eslint-plugin-import-x'
import globals from 'globals'
import ts from 'typescript-eslint'

/** Each folder of src/, and the folders that it may import. */
const LAYERS = {
  kernels: [],
  common: [],
  text: ['common'],
  model: ['common', 'text'],
  fold: ['common', 'text', 'model'],
  presentation: ['common', 'text', 'model'],
  layout: ['common', 'text', 'model'],
  view: ['common', 'text', 'model', 'fold', 'presentation', 'layout'],
  fonts: ['common', 'text', 'model', 'layout'],
  paint: ['common', 'layout'],
  formats: ['common', 'text', 'model', 'presentation'],
  contract: ['common'],
  engine: [
    'common',
    'text',
    'model',
    'fold',
    'presentation',
    'layout',
    'view',
    'fonts',
    'paint',
    'formats',
    'contract',
  ],
  worker: ['common', 'contract', 'engine'],
  store: ['common'],
  server: ['common', 'contract', 'engine', 'worker', 'store'],
  client: ['contract'],
  local: ['common', 'contract', 'engine', 'client'],
  cli: ['common', 'contract', 'server', 'local'],
}
const CORE = ['text', 'model', 'fold', 'presentation', 'layout', 'view']

/** The server's process and the client take only types from these, so that they load no native code or schemas. */
const TYPES_ONLY = { server: ['engine'], client: ['contract'] }

const into = (folders) => `^(\\.\\./)+(src/)?(${folders.join('|')})/`

function layerRule(layer, allowed) {
  const others = [...Object.keys(LAYERS), 'routes'].filter((other) => other !== layer && !allowed.includes(other))
  const patterns = [{ regex: into(others), message: `${layer} may import only: ${allowed.join(', ') || 'itself'}.` }]
  const typesOnly = TYPES_ONLY[layer]
  if (typesOnly) patterns.push({ regex: into(typesOnly), allowTypeImports: true, message: 'Import only its types.' })
  const isCore = CORE.includes(layer)
  if (isCore) {
    patterns.push({
      regex: '^node:|fastify|^zod|canvas|harfbuzz',
      message: 'The core knows no Node, server, schema or font backend.',
    })
  }
  return {
    files: [layer === 'routes' ? 'routes/**' : `src/${layer}/**`],
    rules: {
      '@typescript-eslint/no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': isCore ? ['error', 'Buffer', 'process'] : 'off',
    },
  }
}

export default defineConfig(
  { ignores: ['dist', '**/node_modules'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts', 'routes/**/*.ts', 'playground/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { imports },
    settings: { 'import-x/extensions': ['.ts'], 'import-x/resolver-next': [createTypeScriptImportResolver()] },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'imports/no-cycle': ['error', { ignoreExternal: true }],
    },
  },
  {
    files: ['playground/**'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: '^(?!\\./|\\.\\./src/client/index\\.js$)', message: 'The playground uses only the client.' },
          ],
        },
      ],
    },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  Object.entries({ ...LAYERS, routes: ['common', 'contract', 'server'] }).map((entry) => layerRule(...entry)),
)
