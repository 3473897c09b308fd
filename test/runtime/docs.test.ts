import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as seqfuse from '../../src/runtime/index.ts';
import { METHODS, STATICS } from '../../src/semantics/operators.ts';
import { makeProject } from '../support/project.ts';

const page = readFileSync(new URL('../../docs/runtime.md', import.meta.url), 'utf8');
const blocks = [...page.matchAll(/^```\w*\n(.*?)^```/gms)].map(([, code]) => code);
/** The recipe for threads is a project: each of its blocks begins with a file's name. */
const nameOf = (code) => /^\/\/ (\w+\.mjs)\n/.exec(code)?.[1];
const examples = blocks.filter((code) => !nameOf(code));
const recipe = Object.fromEntries(blocks.filter(nameOf).map((code) => [nameOf(code), code]));

const AsyncFunction = (async () => {}).constructor;
const load = async (name) => (name === 'seqfuse' ? seqfuse : import(name));

function errorFrom(fn) {
  try {
    return `no error, but ${fn()}`;
  } catch (error) {
    return String(error);
  }
}

// `code; // => value` and `code; // throws Error: message` become assertions.
test.each(examples.map((code, index) => [index + 1, code]))(
  'example %i does what it says',
  async (_, code) => {
    const claims = code.match(/\/\/ (=>|throws) /g);
    expect.assertions(claims.length);
    const body = code
      .replace(
        /^import (.*) from (.*);$/gm,
        (_, names, from) => `const ${names.replaceAll(' as ', ': ')} = await load(${from});`,
      )
      .replace(/^(.*); \/\/ => (.*)$/gm, 'expect($1).toEqual($2);')
      .replace(
        /^(.*); \/\/ throws (.*)$/gm,
        (_, call, error) => `expect(errorFrom(() => ${call})).toContain(${JSON.stringify(error)});`,
      );
    await new AsyncFunction('load', 'expect', 'errorFrom', body)(load, expect, errorFrom);
  },
);

test('the recipe for threads prints what it says, and passes on the error of a worker', () => {
  const run = (files) => makeProject(files, { links: ['seqfuse', 'piscina'] }).output('main.mjs');
  expect(run(recipe)).toBe(/\/\/ prints (.*)/.exec(recipe['main.mjs'])[1]);
  const failing = {
    'worker.mjs': recipe['worker.mjs'].replace(
      'let count',
      'if (number === 700) throw new Error("no 700"); $&',
    ),
    'main.mjs': recipe['main.mjs'].replace('} finally', '} catch (error) { console.log(error.message); $&'),
  };
  expect(run(failing)).toBe('no 700');
});

test('the reference names every export and member', () => {
  const names = Object.keys({ ...seqfuse, ...STATICS, ...METHODS });
  expect(names.filter((name) => !new RegExp(`\`((Async)?Seq\\.)?${name}[(\`]`).test(page))).toEqual([]);
});
