// RxJS's `takeWhile((page) => page.hasMore)` drops the page that fails it.
import { importedBy } from '../../../src/semantics/imports.ts';
import { contains, unwrap } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { insertAt, suggest } from '../../engine/edits.ts';
import type { Report, RuleContext } from '../../engine/rule.ts';
import { methodCall } from '../../../src/syntax/nodes.ts';
import { quote } from '../../one-shot/wording.ts';
import { resultOf } from '../match/statements.ts';
import { pageTestOf } from './pages.ts';

export function judgeExclusiveTakeWhile(context: RuleContext, call: ts.CallExpression): Report | undefined {
  const [predicate, inclusive] = call.arguments;
  const result = resultOf(predicate);
  if (!result || inclusive || operatorOf(context, call) !== 'takeWhile') return undefined;
  const test = pageTestOf(context, result);
  const [element] = (unwrap(ts, predicate!) as ts.ArrowFunction).parameters;
  const declared = test && context.scopes.resolve(test.root)?.identifier;
  if (!declared || !element || !contains(element, declared) || test.onLast) return undefined;

  const pipe = call.parent;
  if (!ts.isCallExpression(pipe) || methodCall(pipe)?.name !== 'pipe') return undefined;
  // `tap` has seen the last page already. Inside `expand`, the operator only stops the requests.
  const isSeen = pipe.arguments.some((each) => each.end <= call.pos && operatorOf(context, each) === 'tap');
  if (isSeen || ts.findAncestor(pipe, (outer) => operatorOf(context, outer) === 'expand')) return undefined;
  return {
    at: call,
    message: `\`takeWhile\` drops the first element that fails its test. ${quote(test.subject, 'The test')} fails on the last page, so that page is never processed. Pass \`true\` as the second argument.`,
    fix: suggest(insertAt(predicate!.end, ', true')),
  };
}

function operatorOf({ scopes }: RuleContext, node: ts.Node): string | undefined {
  const imported = ts.isCallExpression(node) ? importedBy(ts, scopes, node.expression) : undefined;
  return imported && /^rxjs(?:\/|$)/.test(imported.module) ? imported.name : undefined;
}
