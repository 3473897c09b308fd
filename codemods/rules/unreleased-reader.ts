import type { Binding } from '../../src/semantics/binding.ts';
import { isTested } from '../../src/semantics/conditions.ts';
import { bindingOf } from '../../src/semantics/expressions.ts';
import { callsIn } from '../../src/semantics/file-facts.ts';
import { earlierValueOf, methodCalledOn } from '../../src/semantics/uses.ts';
import {
  ancestorBelow,
  ASYNC_ITERATOR,
  collect,
  isAccess,
  isAssignment,
  isFunctionWithBody,
  isLoop,
  keyOf,
  methodCall,
  returnedBy,
} from '../../src/syntax/nodes.ts';
import { contains, ownerOf, unwrap, wrapped } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import { insertAt, suggest } from '../engine/edits.ts';
import type { FixOrRefusal, RuleContext } from '../engine/rule.ts';
import { isTestFile } from '../engine/test-files.ts';
import { indentLines, lineBreakAt } from '../loops/edit/text.ts';
import { analysisOf } from '../one-shot/analysis.ts';

export function unreleasedReader(context: RuleContext): void {
  if (isTestFile(context)) return;
  for (const call of callsIn(context.file)) {
    const method = methodCall(call);
    const declaration = wrapped(ts, call).parent;
    if (method?.name !== 'getReader' || !ts.isVariableDeclaration(declaration)) continue;
    // Nobody else can reach the stream of `blob.stream()`, and it holds no connection.
    if (methodCall(method.receiver)?.name === 'stream') continue;
    const reader = bindingOf(declaration.name);
    if (!reader || reader.kind === 'using') continue;
    if (isHeldByBareIterator(reader)) {
      const message = `This iterator has no \`return\` method. If its consumer leaves early, \`${reader.name}\` keeps its lock, so nobody can read or cancel the stream. Add one that cancels or releases the reader.`;
      context.report({
        at: call,
        message,
        fix: 'only the author knows whether the stream should be cancelled',
      });
    }
    if (!isLeftLocked(context, reader)) continue;
    const isOwn = isMadeBy(reader.owner, method.receiver);
    const message = isOwn
      ? `If the consumer of this generator leaves early, nothing cancels \`${reader.name}\`, so the stream and its connection stay open. Cancel it in a \`finally\`.`
      : `If the consumer of this generator leaves early, \`${reader.name}\` keeps its lock, so nobody can read or cancel the stream. Release it in a \`finally\`.`;
    context.report({ at: call, message, fix: releaseFinally(context, reader, isOwn) });
  }
}

/** Whether `[Symbol.asyncIterator]()` gives an object with no `return`, and only its `next` uses the reader. */
function isHeldByBareIterator({ owner, reads }: Binding): boolean {
  if (!isFunctionWithBody(owner) || owner.asteriskToken) return false;
  const holder = isAssignment(owner.parent)
    ? owner.parent.left
    : ts.isPropertyAssignment(owner.parent)
      ? owner.parent
      : owner;
  const [iterator, another] = returnedBy(owner).map((result) => unwrap(ts, result));
  if (keyOf(holder) !== ASYNC_ITERATOR || !iterator || another || !ts.isObjectLiteralExpression(iterator))
    return false;
  const next = iterator.properties.find((member) => keyOf(member) === 'next');
  const mayClose = iterator.properties.some((member) => (keyOf(member) ?? 'return') === 'return');
  return (
    !!next &&
    !mayClose &&
    reads.length > 0 &&
    reads.every((read) => contains(next, read) && isAccess(read.parent))
  );
}

/** Whether the generator pauses in a loop over the reader, with no `finally` around it and nobody else to clean up. */
function isLeftLocked(context: RuleContext, reader: Binding): boolean {
  const { owner } = reader;
  const isAdapted = ({ parent }: ts.Node): boolean =>
    ts.isCallExpression(parent) && analysisOf(context).resolver.roleOf(parent) === 'adapter';
  const uses = reader.reads.map((read) => wrapped(ts, read));
  const staysHere = (use: ts.Expression): boolean =>
    ownerOf(ts, use) === owner && (isAccess(use.parent) || isAdapted(use) || isTested(use));
  if (!uses.every(staysHere)) return false;
  const reads = uses.filter((use) => methodCalledOn(use)?.name === 'read' || isAdapted(use));
  return collect(reader.scope, ts.isYieldExpression).some((pause) => {
    if (ownerOf(ts, pause) !== owner) return false;
    const isReading = (node: ts.Node): boolean =>
      isLoop(node) && !contains(node, reader.declaration) && reads.some((read) => contains(node, read));
    const hasFinally = (node: ts.Node): boolean => ts.isTryStatement(node) && !!node.finallyBlock;
    return ancestorBelow(owner, pause, isReading) && !ancestorBelow(owner, pause, hasFinally);
  });
}

/** Whether the stream comes from a call that the generator makes, so that nobody else has it. */
function isMadeBy(owner: ts.Node, stream: ts.Expression): boolean {
  const node = unwrap(ts, stream);
  if (isAccess(node)) return isMadeBy(owner, node.expression);
  const value = bindingOf(node)?.owner === owner ? earlierValueOf(node) : undefined;
  return value
    ? isMadeBy(owner, value)
    : ts.isAwaitExpression(node) && ts.isCallExpression(unwrap(ts, node.expression));
}

/** Puts the rest of the reader's block in a `try`. */
function releaseFinally({ file, style }: RuleContext, reader: Binding, isOwn: boolean): FixOrRefusal {
  const statement = reader.declaration.parent.parent;
  const block = statement.parent;
  if (!ts.isBlock(block)) return 'the reader is not declared in a block';
  if (reader.reads.some((read) => ['releaseLock', 'cancel'].includes(methodCalledOn(read)?.name ?? '')))
    return 'other code lets the reader go, and should move into the `finally`';
  // Declarations and tests of the reader stay outside, up to the statement that reads it.
  const first = block.statements.findIndex(
    (each) => collect(each, ts.isYieldExpression).length > 0 && each.pos >= statement.end,
  );
  const rest = block.statements.slice(first);
  if (rest.some(ts.isFunctionDeclaration))
    return 'a function that is declared after the loop would leave its scope';

  const line = lineBreakAt(file.text, rest[0]!.getStart());
  const dot = ts.isOptionalChain(reader.initializer!) ? '?.' : '.';
  const release = isOwn ? `await ${reader.name}${dot}cancel()` : `${reader.name}${dot}releaseLock()`;
  const end = ts.getTrailingCommentRanges(file.text, rest.at(-1)!.end)?.at(-1)?.end ?? rest.at(-1)!.end;
  return suggest(
    insertAt(rest[0]!.getStart(), `try {${line}${style.indent}`),
    ...indentLines(block, style.indent, []).filter(({ start }) => start > rest[0]!.getStart() && start < end),
    insertAt(end, `${line}} finally {${line}${style.indent}${release}${style.semicolon}${line}}`),
  );
}
