import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Each layer, and the layers that it may import. */
const layers = {
  cli: ['api', 'review', 'codemods', 'transforms', 'workspace', 'semantics', 'syntax'],
  api: ['codemods', 'transforms', 'workspace', 'semantics', 'syntax'],
  review: ['codemods', 'workspace', 'semantics', 'syntax'],
  codemods: ['workspace', 'semantics', 'syntax', 'runtime'],
  transforms: ['workspace', 'semantics', 'syntax', 'runtime'],
  'src/workspace': ['semantics', 'syntax'],
  'src/semantics': ['syntax'],
  'src/syntax': [],
  'src/runtime': [],
};
const nameOf = (folder) => folder.replace('src/', '');

/** Each pass of the fuser, and the passes that it may not import. */
const passes = {
  operators: ['recognise', 'lower', 'optimise', 'emit'],
  recognise: ['lower', 'optimise', 'emit'],
  lower: ['optimise', 'emit'],
};

/** Each part of the codemods, and the parts that it may not import. */
const codemodParts = {
  engine: ['one-shot', 'loops'],
  'one-shot': ['loops', 'rules'],
  loops: ['rules'],
};

function importRules(folder, pass, later = passes[pass]) {
  const forbidden = Object.keys(layers)
    .map(nameOf)
    .filter((name) => name !== nameOf(folder) && !layers[folder].includes(name));
  const patterns = [
    {
      regex: `^(\\.\\./)+(src/)?(${forbidden.join('|')})/`,
      message: 'Imports point down the layers: see docs/architecture.md.',
    },
    {
      regex: '^(typescript|ts-morph)$',
      allowTypeImports: true,
      message: 'Import the compiler from src/syntax/typescript.js: the user may have TypeScript 7, or none.',
    },
  ];
  if (folder === 'src/runtime') patterns.push({ regex: '^[^.]', message: 'The runtime imports nothing.' });
  if (pass) {
    patterns.push({
      regex: `^(\\.\\./)+(${later.join('|')})/`,
      message: 'Each phase imports only earlier ones: see docs/architecture.md.',
    });
  }
  return {
    files: [`${folder}/${pass ? `${pass}/` : ''}**/*.ts`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

export default defineConfig(
  globalIgnores(['dist', 'playground/dist', '.cache', 'test/project/fixtures/flow']),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', varsIgnorePattern: '^_' }],
    },
  },
  {
    files: [...Object.keys(layers), 'playground/src'].map((folder) => `${folder}/**/*.ts`),
    ignores: ['playground/src/examples/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-eval': 'error',
      'no-new-func': 'error',
    },
  },
  {
    // Users' programs, as users write them.
    files: ['test/**/fixtures/**', 'test/projects/*/**', 'playground/src/examples/**'],
    languageOptions: {
      globals: { ...globals.browser, ...globals.jest, $state: 'readonly', $derived: 'readonly' },
    },
    linterOptions: { reportUnusedDisableDirectives: 'off' },
    rules: {
      'prefer-const': 'off',
      '@typescript-eslint/no-namespace': 'off',
      '@typescript-eslint/no-explicit-any': 'off',
      '@typescript-eslint/no-require-imports': 'off',
      '@typescript-eslint/no-unused-vars': 'off',
    },
  },
  Object.keys(layers).map((folder) => importRules(folder)),
  Object.keys(passes).map((pass) => importRules('transforms', pass)),
  Object.entries(codemodParts).map(([part, later]) => importRules('codemods', part, later)),
);
