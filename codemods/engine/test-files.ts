import { callsIn } from '../../src/semantics/file-facts.ts';
import { perObject } from '../../src/syntax/once.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { RuleContext } from './rule.ts';

const DECLARES_TESTS = /^(?:describe|it|test|suite|(?:Deno|t|tap|QUnit)\.test)(?:\.\w+)?$/;

/** Whether the file lies in a folder of tests, or declares some, as by `test('title', () => …)`. */
export const isTestFile = perObject(
  ({ file, environment }: RuleContext): boolean =>
    environment.isAmongTests?.() ||
    callsIn(file).some(
      ({ expression, arguments: [title, ...rest] }) =>
        title !== undefined &&
        ts.isStringLiteralLike(title) &&
        rest.some(ts.isFunctionLike) &&
        DECLARES_TESTS.test(expression.getText()),
    ),
);
