import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import fs from 'node:fs';
import tseslint from 'typescript-eslint';

// A folder of src/ imports only from those before it.
const layers = [
  'base',
  'protocol',
  'workspace',
  'syntax',
  'servers',
  'config',
  'analysis',
  'changes',
  'requests',
  'proxy',
  'session',
  'mcp',
  'cli',
  'library',
];

const layerRules = layers.slice(0, -1).map((layer, index) => {
  const above = `^(\\.\\.\\u002F)+(${layers.slice(index + 1).join('|')})\\u002F`;
  const message = `${layer}/ may import only from the layers below it (see docs/architecture.md).`;
  return {
    files: [`src/${layer}/**`],
    rules: { 'no-restricted-syntax': ['error', { selector: `[source.value=/${above}/]`, message }] },
  };
});

export default defineConfig(
  { ignores: ['dist', 'client-extension/dist', 'test/editors/.code-server'] },
  // The extension's types come with `npm run install:extension`.
  { ignores: fs.existsSync(new URL('client-extension/node_modules', import.meta.url)) ? [] : ['client-extension'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts', 'client-extension/src/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      // Stdout carries the protocol.
      'no-console': 'error',
      // A type's import must not load its module, or relaying would load the analysis.
      '@typescript-eslint/consistent-type-imports': ['error', { fixStyle: 'inline-type-imports' }],
      '@typescript-eslint/no-import-type-side-effects': 'error',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
    },
  },
  layerRules,
);
