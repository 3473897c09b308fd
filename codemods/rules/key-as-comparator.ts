import { callsIn } from '../../src/semantics/file-facts.ts';
import { type FunctionWithBody, isAccess, isBinary, methodCall, soleResult } from '../../src/syntax/nodes.ts';
import { parametersOf, spanOf } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import { suggest } from '../engine/edits.ts';
import type { FixOrRefusal, RuleContext } from '../engine/rule.ts';
import { isTestFile } from '../engine/test-files.ts';
import { analysisOf } from '../one-shot/analysis.ts';
import { ownFunctionAt } from '../one-shot/resolve/own-functions.ts';
import { typeNamesOf } from '../one-shot/resolve/type-names.ts';

export function keyAsComparator(context: RuleContext): void {
  const { resolver } = analysisOf(context);
  for (const call of callsIn(context.file)) {
    const method = methodCall(call);
    const [argument] = call.arguments;
    if (!argument || !method || !['sort', 'toSorted', 'sorted'].includes(method.name)) continue;
    const isSeq = method.name === 'sorted';
    const compare = isSeq ? resolver.functionAt(argument) : ownFunctionAt(argument);
    if (!compare || (!isSeq && isTestFile(context))) continue;
    const test = testGivenBy(compare);
    if (!test && !givesKey(compare, isSeq)) continue;
    const types = typeNamesOf(resolver, method.receiver);
    const isBuiltIn = types?.length
      ? types.every((type) => resolver.library.is(type, isSeq ? 'seq' : 'array'))
      : !isSeq;
    if (!isBuiltIn) continue;

    if (test) {
      const message = `\`${method.name}\` needs a negative number to put one element before another, and this function gives only \`true\` or \`false\`, so Node and Chrome leave the order as it is. Return -1, 0 or 1.`;
      context.report({ at: argument, message, fix: threeWay(test) });
    } else {
      const advice = isSeq ? 'Use `sortedBy`, which takes a key.' : 'Compare the keys of both.';
      const { name } = call.expression as ts.PropertyAccessExpression;
      context.report({
        at: argument,
        message: `\`${method.name}\` compares two elements with its function, and this one looks at only one, so the elements are not put in order. ${advice}`,
        fix:
          isSeq && name
            ? suggest({ ...spanOf(name), text: 'sortedBy' })
            : 'only the author knows how the keys compare',
      });
    }
  }
}

/** On an array, `(each) => (each.isPinned ? -1 : 1)` does move some elements to the front, so only a plain key counts. */
function givesKey(compare: FunctionWithBody, isSeq: boolean): boolean {
  const [only, second] = parametersOf(compare);
  if (!only || second || only.dotDotDotToken || /\barguments\b/.test(compare.body.getText())) return false;
  const result = soleResult(compare);
  return isSeq || (!!result && (isAccess(result) || ts.isIdentifier(result)));
}

function testGivenBy(compare: FunctionWithBody): ts.BinaryExpression | undefined {
  const result = parametersOf(compare).length === 2 ? soleResult(compare) : undefined;
  return result && isBinary(result, '<', '<=', '>', '>=') ? result : undefined;
}

/** A test says that its first argument belongs after the second. */
function threeWay(test: ts.BinaryExpression): FixOrRefusal {
  const [left, right] = [test.left.getText(), test.right.getText()];
  const [after, before] = isBinary(test, '>', '>=') ? ['>', '<'] : ['<', '>'];
  return suggest({
    ...spanOf(test),
    text: `${left} ${after} ${right} ? 1 : ${left} ${before} ${right} ? -1 : 0`,
  });
}
