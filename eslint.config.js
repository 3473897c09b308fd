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

/** In each of these folders, a part imports only the parts that are listed before it. Those in one string are equals. */
const orders = {
  transforms: [
    'ir helpers',
    'operators',
    'recognise',
    'inline',
    'lower',
    'optimise',
    'emit',
    'native',
    'fuse.ts',
    'hosts',
  ],
  'transforms/lower': [
    'site-names.ts',
    'scope.ts',
    'frame.ts',
    'operands.ts',
    'callback.ts',
    'lowering.ts',
    'chain.ts',
    'expander.ts',
    'gatherer.ts',
    'arguments.ts',
    'entry.ts',
    'build.ts',
    'loop-body.ts',
    'site.ts',
  ],
  codemods: ['engine', 'one-shot', 'loops', 'chunks', 'removals', 'rules', 'migration', 'hosts'],
};

function layerPatterns(folder, mayUseWorkspace = true) {
  const allowed = layers[folder].filter((name) => mayUseWorkspace || name !== 'workspace');
  const forbidden = Object.keys(layers)
    .map(nameOf)
    .filter((name) => name !== nameOf(folder) && !allowed.includes(name));
  return [
    {
      regex: `^(\\.\\./)+(src/)?(${forbidden.join('|')})/`,
      message: 'Imports point down the layers: see docs/architecture.md.',
    },
    {
      regex: '^(typescript|ts-morph)$',
      allowTypeImports: true,
      message: 'Import the compiler from src/syntax/typescript.js: the user may have TypeScript 7, or none.',
    },
    ...(folder === 'src/runtime' ? [{ regex: '^[^.]', message: 'The runtime imports nothing.' }] : []),
  ];
}

/** The patterns for a file or folder: those of its layer, and of its place in each order. */
function patternsFor(path) {
  const layer = Object.keys(layers).find((folder) => path.startsWith(folder));
  const patterns = layerPatterns(layer, layer !== 'transforms' || /^transforms(\/hosts)?$/.test(path));
  for (const [folder, order] of Object.entries(orders)) {
    const isOwn = (parts) => parts.split(' ').some((part) => path.startsWith(`${folder}/${part}`));
    const later = order.slice(order.findIndex(isOwn) + 1).flatMap((parts) => parts.split(' '));
    if (!order.some(isOwn) || later.length === 0) continue;
    // Each pass has files of its own that are named like those of lower/.
    const start = folder === 'transforms/lower' ? '\\./' : '(\\.\\.?/)+';
    patterns.push({
      regex: `^${start}(${later.join('|')})(/|$)`,
      message: 'Each phase imports only earlier ones: see docs/architecture.md.',
    });
  }
  return patterns;
}

function importRules(path, patterns = patternsFor(path)) {
  return {
    files: [path.endsWith('.ts') ? path : `${path}/**/*.ts`],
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
  Object.entries(orders).flatMap(([folder, order]) =>
    order.flatMap((parts) => parts.split(' ')).map((part) => importRules(`${folder}/${part}`)),
  ),
  // The settings name rules, so the engine reads their catalogue.
  importRules('codemods/engine/settings.ts', patternsFor('codemods/rules')),
);
