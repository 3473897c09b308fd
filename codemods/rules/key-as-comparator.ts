import { callsIn } from '../../src/semantics/file-facts.ts';
import { parametersOf, spanOf } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import { suggest } from '../engine/edits.ts';
import type { RuleContext } from '../engine/rule.ts';
import { analysisOf } from '../one-shot/analysis.ts';
import { typeNamesOf } from '../one-shot/resolve/type-names.ts';

export function keyAsComparator(context: RuleContext): void {
  const { resolver } = analysisOf(context);
  for (const { expression: callee, arguments: args } of callsIn(context.file)) {
    const [argument] = args;
    if (!argument || !ts.isPropertyAccessExpression(callee) || callee.name.text !== 'sorted') continue;
    const compare = resolver.functionAt(argument);
    const [only, second] = compare ? parametersOf(compare) : [];
    if (!only || second || only.dotDotDotToken || /\barguments\b/.test(compare!.body.getText())) continue;
    const types = typeNamesOf(resolver, callee.expression);
    if (!types?.length || !types.every((type) => resolver.library.is(type, 'seq'))) continue;
    context.report({
      at: argument,
      message:
        '`sorted` compares two elements with its function, and this one looks at only one, so the elements are not put in order. Use `sortedBy`, which takes a key.',
      fix: suggest({ ...spanOf(callee.name), text: 'sortedBy' }),
    });
  }
}
