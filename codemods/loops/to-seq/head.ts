// A loop's head as the start of a chain: where the elements come from, and what the body calls them.
import { isAlike } from '../../../src/semantics/expressions.ts';
import { isSeqfuseModule } from '../../../src/syntax/adapter-module.ts';
import { importedBy } from '../../../src/semantics/imports.ts';
import { testOf } from '../../../src/syntax/nodes.ts';
import { boundNames, contains, findNode, isClosure, keywordOf } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { cursorCall } from '../edit/adapter-call.ts';
import { elementName } from '../edit/element-name.ts';
import { isBrokenLoop } from '../faults/broken-loop.ts';
import { checkOf, findTake, usesValue } from '../match/cursor.ts';
import { givesPromise } from '../match/members.ts';
import { bodyOf } from '../match/statements.ts';
import { assumptionsOf } from '../safety/proofs.ts';
import { isOpenToOthers } from '../safety/stability.ts';

/** What a callback's parameter stands for: a declared variable or pattern, or a `next()` that gets a name. */
export type Element =
  | { readonly declared: ts.BindingName; readonly take?: undefined }
  | { readonly take: ts.Expression; readonly name: string; readonly declared?: undefined };

export interface Head {
  readonly member: 'from' | 'fromCursor';
  readonly source: ts.Expression;
  /** What follows the source in the call, with the closing parenthesis. */
  readonly closing: string;
  /** The callee of a `fromCursor(…)` that the chain does without. */
  readonly adapter?: ts.Expression;
  readonly element: Element;
  readonly body: readonly ts.Statement[];
  readonly assumptions: readonly string[];
}

export function headOf(context: RuleContext, loop: ts.Node): Head | undefined {
  if (ts.isForOfStatement(loop)) return forOfHead(context, loop);
  return ts.isWhileStatement(loop) || ts.isForStatement(loop) ? cursorHead(context, loop) : undefined;
}

function forOfHead(context: RuleContext, loop: ts.ForOfStatement): Head | undefined {
  const declared = !loop.awaitModifier && localOf(context, loop.initializer, loop)?.name;
  if (!declared) return undefined;
  const common = { element: { declared }, body: bodyOf(loop), assumptions: [] };
  const call = loop.expression;
  if (ts.isCallExpression(call) && !call.typeArguments && call.arguments[0]) {
    const imported = importedBy(ts, context.scopes, call.expression);
    if (imported?.name === 'fromCursor' && isSeqfuseModule(imported.module)) {
      const [source] = call.arguments;
      const closing = context.file.text.slice(source.end, call.end);
      return { ...common, member: 'fromCursor', source, closing, adapter: call.expression };
    }
  }
  return { ...common, member: 'from', source: call, closing: ')' };
}

function cursorHead(context: RuleContext, loop: ts.WhileStatement | ts.ForStatement): Head | undefined {
  const test = testOf(loop);
  const check = test && checkOf(context, test);
  const take = check && findTake(context, loop.statement, check);
  if (!take || [check, take].some(({ awaited, isPlain }) => awaited || !isPlain)) return undefined;
  if (usesValue(loop.statement, check.cursor, [take.node])) return undefined;
  const source = ts.isForStatement(loop) ? sourceIn(context, loop, check.cursor) : check.cursor;
  if (!source || isBrokenLoop(context, loop) || givesPromise(context, check)) return undefined;
  const assumptions = assumptionsOf(context, { kind: 'cursor', loop, check, take, isAsync: false });
  if (typeof assumptions === 'string') return undefined;

  const [, closing] = cursorCall(context, loop, check, take).around();
  const common = { member: 'fromCursor', source, closing, assumptions } as const;
  const body = bodyOf(loop);
  const first = body[0] && localOf(context, body[0], loop);
  return first?.initializer === take.node
    ? { ...common, element: { declared: first.name }, body: body.slice(1) }
    : { ...common, element: { take: take.node, name: elementName(context, loop, source) }, body };
}

/** The cursor of a `for` that has no update, and declares nothing else. */
function sourceIn(
  context: RuleContext,
  loop: ts.ForStatement,
  cursor: ts.Expression,
): ts.Expression | undefined {
  if (loop.incrementor) return undefined;
  if (!loop.initializer) return cursor;
  const local = localOf(context, loop.initializer, loop);
  const isCursor = local && ts.isIdentifier(local.name) && isAlike(local.name, cursor);
  return isCursor ? local.initializer : undefined;
}

/** The one variable or pattern that `node` declares, if a callback's parameter can take its place. */
export function localOf(
  context: RuleContext,
  node: ts.Node,
  loop: ts.Node,
): ts.VariableDeclaration | undefined {
  const list = ts.isVariableStatement(node) ? node.declarationList : node;
  if (!ts.isVariableDeclarationList(list) || keywordOf(ts, list) === 'using') return undefined;
  const [declaration, another] = list.declarations;
  if (!declaration || another || declaration.type) return undefined;
  const isPrivateToTurn = (name: ts.Identifier): boolean => {
    const binding = context.scopes.resolve(name)!;
    if (binding.isReassigned) return false;
    if (binding.kind !== 'var') return true;
    // All turns share a `var`, which a closure can tell.
    const isShared = isOpenToOthers(context, name, loop) || findNode(loop, (inner) => isClosure(ts, inner));
    return !isShared && binding.references.every((reference) => contains(loop, reference.node));
  };
  return boundNames(ts, declaration.name).every(isPrivateToTurn) ? declaration : undefined;
}
