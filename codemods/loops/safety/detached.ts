// Functions that run where the file's imports do not exist.
import { nodesIn } from '../../../src/semantics/file-facts.ts';
import { perObject } from '../../../src/syntax/once.ts';
import { isDirective, ownerOf, unwrap } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { functionsReaching, nameOf } from './reaching.ts';

/** Calls that make text of their arguments, or send it to a browser, a worker or a database. */
const TAKES_TEXT =
  /^(?:evaluate(?:Handle|All|OnNewDocument|Async)?|\${1,2}eval|waitForFunction|addInitScript|execute(?:Async)?(?:Script)?|executeJavaScript|ClientFunction|mapReduce|\$where|String|Function|Blob|concat|encodeURIComponent|btoa)$/;

/** Methods that make text of their receiver. */
const GIVES_TEXT = new Set(['toString', 'join']);

/** Jest and Vitest move these calls above the imports. */
const HOISTED = new Set(['mock', 'hoisted']);

const JOINS_TEXT = [ts.SyntaxKind.PlusToken, ts.SyntaxKind.PlusEqualsToken];

/** The functions and classes whose text the file takes, and the factories of its mocks. */
export const detachedIn = perObject((context: RuleContext) => {
  const nodes = nodesIn(context.file);
  const asText = functionsReaching(
    context,
    nodes.flatMap((node) => turnedIntoText(context, node)),
  );
  // React Native compiles a function with this directive to text, for another thread.
  for (const node of nodes) {
    if (isDirective(ts, node) && /^.worklet.;?$/.test(node.getText())) asText.add(ownerOf(ts, node));
  }
  const mocks = nodes
    .filter(ts.isCallExpression)
    .filter(({ expression }) => HOISTED.has(nameOf(expression) ?? ''));
  return {
    asText,
    hoisted: functionsReaching(
      context,
      mocks.flatMap((call) => call.arguments),
    ),
  };
});

function turnedIntoText({ scopes }: RuleContext, node: ts.Node): readonly ts.Node[] {
  if (ts.isTemplateSpan(node)) return [node.expression];
  if (ts.isBinaryExpression(node))
    return JOINS_TEXT.includes(node.operatorToken.kind) ? [node.left, node.right] : [];
  if (!ts.isCallOrNewExpression(node)) return [];
  const callee = unwrap(ts, node.expression);
  const name = nameOf(callee) ?? '';
  const args: readonly ts.Expression[] = node.arguments ?? [];
  // A parameter's name says nothing of its value, and what a function of the file does with one is followed.
  const declaration = scopes.bindingOf(callee)?.declaration;
  const isOwn = declaration && (ts.isParameter(declaration) || !!scopes.functionOf(callee));
  if (TAKES_TEXT.test(name) && !isOwn) return args;
  if (!ts.isPropertyAccessExpression(callee)) return [];
  if (name === 'call' || name === 'apply') return nameOf(callee.expression) === 'toString' ? args : [];
  const mapsToText = name === 'map' && args.some((arg) => nameOf(arg) === 'String');
  return GIVES_TEXT.has(name) || mapsToText ? [callee.expression] : [];
}
