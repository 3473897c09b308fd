import { transformSync } from '@babel/core';
import ts6 from 'typescript';
import ts5 from 'typescript-5';
import * as runtime from '../../../src/runtime/index.ts';
import babelPlugin from '../../../transforms/hosts/babel/index.ts';
import transformer from '../../../transforms/hosts/ts-patch/index.ts';
import { fuseText } from '../../../transforms/index.ts';

const NAMES = '{ Seq, AsyncSeq, fromCursor, fromAsyncCursor, fromIterator }';
export const IMPORT = `import ${NAMES} from 'seqfuse';`;
const REQUIRE = `'use strict'; const ${NAMES} = require('seqfuse');`;

/** Runs a CommonJS text, and gives its exports. */
export function load(code) {
  const exports = {};
  new Function('require', 'exports', code)(() => runtime, exports);
  return exports;
}

// Each of these takes a module without its import, which fills in `exports`, and gives runnable text.

export const unfused = (body) => `${REQUIRE}\n${body}`;

export function throughText(body) {
  const { code, chains, warning } = fuseText(unfused(body), { path: 'program.js' });
  if (warning) throw new Error(warning);
  return { code, chains };
}

/** `others` are the plugins of the same pass, after seqfuse's. */
export function babel(source, { options = {}, others = [], ...config } = {}) {
  const plugins = [[babelPlugin, options], ...others];
  return transformSync(source, {
    filename: 'program.js',
    configFile: false,
    babelrc: false,
    plugins,
    ...config,
  });
}

export function throughBabel(body, options) {
  return babel(`${IMPORT}\n${body}`, { options, others: ['@babel/plugin-transform-modules-commonjs'] }).code;
}

export function transpile(
  source,
  { ts = ts6, fuse = true, fileName = 'program.ts', ...compilerOptions } = {},
) {
  return ts.transpileModule(source, {
    fileName,
    compilerOptions: { module: 'commonjs', target: 'es2022', ...compilerOptions },
    transformers: { before: fuse ? [transformer(undefined, { types: false }, { ts })] : [] },
  }).outputText;
}

export const COMPILERS = [
  { name: 'TypeScript 6 to ES2022', options: { ts: ts6, target: 'es2022' } },
  { name: 'TypeScript 5.9 to ES2015', options: { ts: ts5, target: 'es2015' } },
];
