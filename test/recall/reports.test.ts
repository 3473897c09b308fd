import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { catalogue } from '../../codemods/rules/catalogue.ts';
import { makeProject, ROOT } from '../support/project.ts';

const INPUTS = join(ROOT, 'test/recall/fixtures');
/** Inputs in the shape of publicly reported bugs, each with the rule that finds it, if one does. */
const FOUND_BY = {
  'for-in-generator': ['iterator-as-array'],
  'object-values-of-map': ['iterator-as-array'],
  'header-entries-length': ['iterator-as-array'],
  'keys-twice': ['one-shot-reuse'],
  'match-all-twice': ['one-shot-reuse'],
  'iterator-as-iterable': ['one-shot-reuse'],
  'request-retry': ['one-shot-as-iterable'],
  'body-retry': [],
  'got-retry': [],
  'array-for-each': ['async-for-each'],
  'lodash-for-each': ['async-for-each'],
  'safari-filter': ['unsupported-iterator-helper'],
  'keys-for-each': [],
  'entries-as-children': ['one-shot-in-render'],
  'generator-as-children': ['one-shot-in-render'],
  'value-before-done': ['misread-result'],
  'last-page-unused': ['misordered-iterate'],
  'readline-late': ['late-traversal'],
  'has-next-advances': [],
  'cleanup-after-loop': [],
  'exhausted-promise': ['unawaited-has-next'],
  'has-next-not-awaited': ['unawaited-has-next'],
  'node-20-filter': ['unsupported-iterator-helper'],
  'upload-retry': ['one-shot-reuse'],
  'computed-generator': ['one-shot-in-render'],
  'derived-values': [],
};

test('each input is found at its fault by its rule, and by no other', () => {
  const project = makeProject({ 'package.json': { type: 'module' } });
  cpSync(INPUTS, project.dir, { recursive: true });
  const { findings, errors } = JSON.parse(project.seqfuse(['check', '.', '--format', 'json']).stdout);
  expect(errors).toEqual([]);

  const isBug = ({ rule }) => catalogue.some(({ name, category }) => name === rule && category === 'bug');
  const isMarked = ({ file, line }) => project.read(file).split('\n')[line - 1].includes('// FAULT');
  const found = Object.fromEntries(readdirSync(INPUTS).map((input) => [input, []]));
  for (const finding of findings.filter(isBug)) {
    expect([finding, ...(finding.related ?? [])].some(isMarked), finding.message).toBe(true);
    found[finding.file.split('/')[0]].push(finding.rule);
  }
  expect(found).toEqual(FOUND_BY);
});
