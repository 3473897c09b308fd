import { conditionsOf } from '../../src/semantics/conditions.ts';
import { bindingOf, constantOf, isAlike, mentions } from '../../src/semantics/expressions.ts';
import { nodesIn } from '../../src/semantics/file-facts.ts';
import { alongPaths } from '../../src/semantics/paths.ts';
import { isWritten } from '../../src/syntax/identifiers.ts';
import { isAssignment, keyOf, methodCall, walkOwn } from '../../src/syntax/nodes.ts';
import { contains, findNode, findSuspension, spanOf, unwrap } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import { suggest, surround } from '../engine/edits.ts';
import type { FixOrRefusal, RuleContext } from '../engine/rule.ts';
import { isTestFile } from '../engine/test-files.ts';
import { insertAfter } from '../loops/faults/edits.ts';
import { analysisOf } from '../one-shot/analysis.ts';
import { quote } from '../one-shot/wording.ts';
import { type Removal, removalBy } from '../removals/removals.ts';
import { isOfElement, valueAt, type Walk, walkAt } from '../removals/walks.ts';

export function removalWhileIterating(context: RuleContext): void {
  if (isTestFile(context)) return;
  const { resolver } = analysisOf(context);
  for (const walk of nodesIn(context.file).flatMap((node) => walkAt(resolver, node) ?? [])) {
    walkOwn(walk.body, (call) => {
      const removal = ts.isCallExpression(call) && removalBy(resolver, walk, call);
      if (!removal || !goesOnAfter(walk, call) || removesOnlyOne(walk, call) || isCopied(walk)) return;
      const message = `This takes an element out of ${quote(walk.collection, 'the collection')} while the loop goes forward through it. The next element moves into its place, and is skipped. Walk a copy, or walk backwards.`;
      context.report({ at: call, message, fix: fixOf(context, walk, call, removal) });
    });
  }
}

/** Whether the next turn can begin after the removal, with nothing done to the index or the bound. */
function goesOnAfter({ kind, body, index, test }: Walk, removal: ts.Node): boolean {
  const makesUp = (node: ts.Node): boolean =>
    kind === 'counting' &&
    ts.isIdentifier(node) &&
    isWritten(ts, node) &&
    (isAlike(node, index!) || mentions(test!, node));
  if (findNode(body, makesUp)) return false;
  // By the time that an async callback resumes, the walk is over.
  const pause = kind === 'callback' && findSuspension(ts, body);
  if (pause && pause.end <= removal.pos) return false;
  const paths = alongPaths<boolean>(ts, { after: (isShifted, node) => isShifted || node === removal });
  const ends = kind === 'callback' ? paths.runToReturn([body], [false]) : paths.run([body], [false]);
  return [...(ends ?? [])].includes(true);
}

/** After `list = list.slice()`, the walk and the removal have different arrays. */
function isCopied({ body, collection }: Walk): boolean {
  return findNode(body, (node) => isAssignment(node) && isAlike(node.left, collection)) !== undefined;
}

/** A loop that only looks for one element, by its identity or its key, loses nothing by skipping another. */
function removesOnlyOne(walk: Walk, removal: ts.Node): boolean {
  const isGathered =
    methodCall(ts.findAncestor(removal.parent, ts.isCallExpression) ?? removal)?.name === 'push';
  return (
    !isGathered &&
    conditionsOf(removal, walk.body.parent).some(({ test, equals, holds, region }) => {
      if (!equals || !holds) return false;
      const [part, wanted] = isOfElement(walk, test) ? [test, equals] : [equals, test];
      const key = keyOf(valueAt(part));
      // With a length that was taken at the start, the loop goes on to read a member of `undefined`.
      if (key && walk.test && ts.isIdentifier(walk.test.right) && isOfElement(walk, part)) return false;
      const doesMore = (node: ts.Node): boolean =>
        ts.isExpressionStatement(node) && !contains(region, node) && !contains(node, region);
      return identifiesOne(key ?? '', wanted) && !findNode(walk.body, doesMore);
    })
  );
}

/** Whether a member with this key, or the element itself, is likely to equal `wanted` only once. */
function identifiesOne(key: string, wanted: ts.Expression): boolean {
  const constant = constantOf(wanted);
  if (!constant) return !/(?:type|kind|status|group|category)$/i.test(key);
  return !!constant.value && typeof constant.value === 'string' && /^$|id$|name$|key$/i.test(key);
}

function fixOf(context: RuleContext, walk: Walk, call: ts.CallExpression, removal: Removal): FixOrRefusal {
  const { kind, source, element, index, alias, body, test } = walk;
  const [position, count] = call.arguments;
  if (removal === 'by-index' && constantOf(count!)?.value !== 1)
    return 'more than one element may be removed';
  const indexUses = (index && bindingOf(index)?.reads.filter((read) => contains(body, read))) ?? [];

  if (kind === 'counting') {
    const statement = call.parent;
    if (removal === 'by-helper') return 'the function may not remove an element each time';
    if (!ts.isExpressionStatement(statement) || indexUses.some(({ pos }) => pos >= call.end))
      return 'the index is used after the removal';
    if (ts.isIdentifier(test!.right)) return 'the loop keeps the length that the collection had at its start';
    return suggest(...insertAfter(statement, `${index!.getText()}--`, context.style.semicolon));
  }

  const edits = surround(source, 'Array.from(', ')');
  const isByKey = keyOf(call.expression) === 'delete';
  const passesMore = alias || ts.isForInStatement(body.parent) || (isByKey && kind === 'callback');
  if (passesMore || ts.isOptionalChain(source.parent))
    return 'a copy would not give the loop the same arguments';
  if (isByKey || indexUses.length === 0) return suggest(...edits);
  if (removal !== 'by-index' || indexUses.length > 1 || !element || !ts.isIdentifier(element))
    return 'an index into a copy would not fit the collection';
  const search = `${unwrap(ts, walk.collection).getText()}.indexOf(${element.text})`;
  return suggest(...edits, { ...spanOf(position!), text: search });
}
