import type { Binding } from '../../src/semantics/binding.ts';
import { bindingOf, constantOf, isAlike } from '../../src/semantics/expressions.ts';
import { nodesIn } from '../../src/semantics/file-facts.ts';
import { methodCalledOn } from '../../src/semantics/uses.ts';
import { indentAt } from '../../src/syntax/edits.ts';
import { isWritten } from '../../src/syntax/identifiers.ts';
import { jumpsOf, labelled } from '../../src/syntax/jumps.ts';
import {
  collect,
  isAccess,
  isAssignment,
  isBinary,
  isLoop,
  keyOf,
  methodCall,
  testOf,
} from '../../src/syntax/nodes.ts';
import { contains, findNode, isClosure, ownerOf, statementsOf, unwrap } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import { suggest } from '../engine/edits.ts';
import type { FixOrRefusal, RuleContext } from '../engine/rule.ts';
import { insertAfter } from '../loops/faults/edits.ts';

export function unflushedBatch(context: RuleContext): void {
  for (const test of nodesIn(context.file).filter(ts.isIfStatement)) {
    const measure = test.elseStatement ? undefined : measureTestedBy(test.expression);
    if (!measure) continue;
    const sized = isAccess(measure) && ['length', 'size'].includes(keyOf(measure) ?? '');
    const names = sized ? [measure.expression] : collect(test.thenStatement, ts.isIdentifier).filter(empties);
    for (const batch of new Set(names.flatMap((name) => bindingOf(name) ?? []))) judge(context, test, batch);
  }
}

/** What is measured in `size >= limit` or `size % limit === 0`: the length of a batch, or a count. */
function measureTestedBy(condition: ts.Expression): ts.Expression | undefined {
  const test = unwrap(ts, condition);
  if (!isBinary(test, '>=', '>', '===', '==')) return undefined;
  const left = unwrap(ts, test.left);
  const limit = constantOf(test.right)?.value;
  if (isBinary(left, '%')) return limit === 0 ? left.left : undefined;
  if (limit === 0 || (limit === 1 && !isBinary(test, '>'))) return undefined;
  const counter = bindingOf(ts.isPrefixUnaryExpression(left) ? left.operand : left);
  // A count that never starts again may be tested for the last element.
  const restarts = counter?.writes.some(
    ({ node }) => contains(condition.parent, node) && isAssignment(node.parent),
  );
  return restarts || (isAccess(left) && ['length', 'size'].includes(keyOf(left) ?? '')) ? left : undefined;
}

function judge(context: RuleContext, test: ts.IfStatement, batch: Binding): void {
  const start = batch.initializer;
  const isArray = !!start && start.getText() === '[]';
  if (!start || batch.isExported || !(isArray || ts.isCallOrNewExpression(start))) return;
  const loop = loopBetween(test, batch);
  if (!loop || context.environment.component?.isSharedWithTemplate(batch.identifier)) return;
  const uses = batch.references.filter(({ inType }) => !inType).map(({ node }) => node);
  const flushing = uses.filter((use) => runsOnlyIn(test.thenStatement, use));
  const others = uses.filter((use) => !flushing.includes(use) && !contains(test.expression, use));
  const fills = (use: ts.Node): boolean => {
    const method = methodCalledOn(use);
    return !!method && (isArray ? method.name === 'push' : ts.isExpressionStatement(method.call.parent));
  };
  const onlyFills = others.length > 0 && others.every((use) => fills(use) && contains(loop, use));
  // Elements that are read by position are a tuple, of which a part is no use.
  const isSent = (use: ts.Node): boolean =>
    !ts.isElementAccessExpression(use.parent) &&
    !ts.isVariableDeclaration(use.parent) &&
    !isWritten(ts, use as ts.Identifier) &&
    keyOf(use.parent) !== 'length';
  // A batch that is stored before it is filled, such as the next row of a table, is not lost.
  const reset = flushing.find(empties);
  if (
    !onlyFills ||
    !reset ||
    !flushing.some((use) => isSent(use) && (use.pos <= reset.pos || !isAssignment(reset.parent)))
  )
    return;
  const message = `\`${batch.name}\` is sent only when it is full, so the elements of the last batch are lost unless they happen to fill it. Send the rest after the loop.`;
  const fix = isArray
    ? flushAfter(context, loop, test, batch)
    : 'only the author knows whether an empty batch may be sent';
  context.report({ at: test.expression, message, fix });
}

/** The outermost loop, `forEach` or listener that fills one batch, if it can end. */
function loopBetween(test: ts.Node, batch: Binding): ts.Node | undefined {
  let outermost: ts.Node | undefined;
  for (let node = test.parent; !contains(node, batch.declaration); node = node.parent) {
    if (isLoop(node)) outermost = canEnd(node) ? node : undefined;
    else if (isClosure(ts, node)) {
      const name = methodCall(node.parent)?.name;
      const isListener = name === 'on' && /\(\s*['"](?:end|close)['"]/.test(batch.scope.getText());
      if (name !== 'forEach' && !isListener) return undefined;
      outermost = node.parent;
    }
  }
  return outermost;
}

function canEnd(loop: ts.IterationStatement): boolean {
  const test = testOf(loop);
  const isEndless =
    !ts.isForOfStatement(loop) && !ts.isForInStatement(loop) && (!test || !!constantOf(test)?.value);
  return !isEndless || jumpsOf(ts, loop).some(ts.isBreakStatement);
}

/** In the branch itself, or in a function that nothing else uses. */
function runsOnlyIn(branch: ts.Node, use: ts.Node): boolean {
  if (contains(branch, use)) return true;
  const owner = ownerOf(ts, use);
  const name = ts.isFunctionDeclaration(owner)
    ? owner.name
    : (owner.parent as ts.VariableDeclaration | undefined)?.name;
  const helper = name && !contains(owner, branch) ? bindingOf(name) : undefined;
  return !!helper?.reads.length && !helper.isExported && helper.reads.every((read) => contains(branch, read));
}

function empties(use: ts.Identifier): boolean {
  const { parent } = use;
  const start = bindingOf(use)?.initializer;
  if (isAssignment(parent)) return parent.left === use && !!start && isAlike(parent.right, start);
  if (isAssignment(parent.parent))
    return keyOf(parent) === 'length' && constantOf(parent.parent.right)?.value === 0;
  const method = methodCalledOn(use);
  return method?.name === 'splice' && method.call.arguments[0]?.getText() === '0';
}

/** Repeats the branch after the loop, less the statement that empties the batch. */
function flushAfter(
  { file, style }: RuleContext,
  loop: ts.Node,
  test: ts.IfStatement,
  batch: Binding,
): FixOrRefusal {
  const statement = isLoop(loop) ? labelled(ts, loop) : loop.parent;
  const branch = test.thenStatement;
  if (!isLoop(loop) && (methodCall(loop)?.name !== 'forEach' || /\bawait\b/.test(branch.getText())))
    return 'the callbacks may still be running when the next statement does';
  const staysBehind = (node: ts.Node): boolean => {
    const declaration = bindingOf(node)?.declaration;
    if (declaration) return contains(loop, declaration) && !contains(branch, declaration);
    return (
      ts.isBreakOrContinueStatement(node) ||
      ts.isReturnStatement(node) ||
      (ts.isTemplateLiteral(node) && node.getText().includes('\n'))
    );
  };
  if (!ts.isStatement(statement) || findNode(branch, staysBehind))
    return 'the code that sends a batch depends on the loop';

  const isReset = (each: ts.Statement): boolean =>
    ts.isExpressionStatement(each) &&
    isAssignment(each.expression) &&
    batch.references.some(({ node }) => node.pos === each.pos);
  const kept = statementsOf(ts, branch).filter((each) => !isReset(each));
  const indent = indentAt(file.text, statement.getStart());
  const inner = indent + style.indent;
  const lines = kept.map(
    (each) =>
      style.newline +
      inner +
      each.getText().replaceAll(`\n${indentAt(file.text, each.getStart())}`, `\n${inner}`),
  );
  const code = `if (${batch.name}.length > 0) {${lines.join('')}${style.newline}${indent}}`;
  return suggest(...insertAfter(statement, code, style.semicolon));
}
