import { callsIn, nodesIn } from '../../src/semantics/file-facts.ts';
import { unwrap } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import { suggest, surround } from '../engine/edits.ts';
import type { FixOrRefusal, RuleContext } from '../engine/rule.ts';
import { type Analysis, analysisOf } from '../one-shot/analysis.ts';
import { type ArrayUse, ArrayUses } from '../one-shot/uses/array-uses.ts';
import { bindingOf, isAlike } from '../../src/semantics/expressions.ts';
import { collected } from '../one-shot/fixes/collect.ts';
import { hasArray, replace } from '../one-shot/fixes/remedy.ts';
import { isView } from '../../src/semantics/libraries/table.ts';
import { isAccess, isThis, ITERATOR, keyOf, loopVariableOf, methodCall } from '../../src/syntax/nodes.ts';
import type { OneShot } from '../one-shot/sources/one-shot.ts';
import { type EmptyListing, emptyListingAt } from '../one-shot/uses/opaque-collections.ts';
import { typeNamesOf } from '../one-shot/resolve/type-names.ts';
import { isAssertedEmpty } from '../one-shot/conflicts/verdict.ts';
import { lineOf, quote } from '../one-shot/wording.ts';
import { usesNode } from './unsupported-iterator-helper.ts';

export function iteratorAsArray(context: RuleContext): void {
  const analysis = analysisOf(context);
  const { resolver, sources } = analysis;
  for (const node of nodesIn(context.file)) {
    if (ts.isPropertyAccessExpression(node)) reportUncalled(context, node);
    const empty = emptyListingAt(resolver, node);
    if (empty) reportEmptyListing(context, empty);
  }
  for (const call of callsIn(context.file)) {
    // A helper is reached from the call that makes its source.
    if (isView(resolver.library.member('IteratorObject', methodCall(call)?.name ?? '')?.receiver)) continue;
    const isLikely = isCheapToJudge(analysis, call);
    const isIterator = (): boolean => ['iterator', 'opened'].includes(sources.of(call)?.kind ?? '');
    const uses = new ArrayUses(resolver, () => isLikely && isIterator())
      .follow(call)
      .found.filter(
        (use) =>
          (isLikely || isWorthTypes(use)) && !isAssertedEmpty(resolver, use.at) && !isProvided(context, use),
      );
    if (uses.length > 0 && isIterator()) report(context, call, sources.of(call)!, uses);
  }
}

/** Whether the callee's name finds its declaration, or is one of the few that make the built-in iterators. */
function isCheapToJudge({ resolver }: Analysis, call: ts.CallExpression): boolean {
  const { library } = resolver;
  const method = methodCall(call);
  if (!method) return ts.isIdentifier(unwrap(ts, call.expression));
  return (
    isThis(method.receiver) ||
    method.name === ITERATOR ||
    resolver.factsOf(call).gives !== undefined ||
    library.someMember(method.name, ({ gives = '' }) => library.is(gives, 'iterator'))
  );
}

/** A polyfill may add a method. Where the project names its runtimes, unsupported-iterator-helper judges a new one. */
function isProvided(context: RuleContext, { how, at }: ArrayUse): boolean {
  const { environment, file } = context;
  if (how !== 'method' && how !== 'new-method') return false;
  const name = keyOf(at)!;
  if (new RegExp(`Iterator\\.?prototype(?:\\.|, *['"])${name}\\b`, 'i').test(file.text)) return true;
  if (how === 'method') return false;
  const hasPolyfill = environment.needs?.()?.dependencies.has('core-js') || /['"]core-js\b/.test(file.text);
  return hasPolyfill || environment.oldRuntime?.(name, usesNode(context)) !== undefined;
}

/** In TypeScript, the compiler refuses a member that an iterator lacks. */
function isWorthTypes({ at, how }: ArrayUse): boolean {
  return how !== 'text' && (!isAccess(at) || (at.flags & ts.NodeFlags.JavaScriptFile) !== 0);
}

function report(context: RuleContext, made: ts.CallExpression, source: OneShot, uses: ArrayUse[]): void {
  const [first, ...others] = uses as [ArrayUse, ...ArrayUse[]];
  const at = first.argument ?? first.at;
  const maker = quote(made.expression, 'This call').replace(/`$/, made.arguments.length > 0 ? '(…)`' : '()`');
  const place = first.argument ? ` on ${lineOf(first.at, at)}` : '';
  const isCount = uses.every((use) => use.how === 'size' && !use.helper);
  const advice = source.async ? 'Read it with `for await`.' : adviceFor(first.how);
  context.report({
    at,
    message: `${maker} gives ${source.noun}, which is not an array, so ${outcomeOf(first)}${place}. ${advice}`,
    related: (first.argument ? uses : others).map((use) => ({
      at: use.at,
      message: 'It is used as an array here.',
    })),
    fix:
      (isCount && made.parent === first.at && sizeInstead(context, made.expression, first.at)) ||
      mend(context, made, source, uses),
  });
}

/** `map.keys.length` compiles, since functions have a length. */
function reportUncalled(context: RuleContext, length: ts.PropertyAccessExpression): void {
  const { resolver } = analysisOf(context);
  const method = length.expression;
  if (length.name.text !== 'length' || !ts.isPropertyAccessExpression(method)) return;
  if (!resolver.library.givenBy('Map', method.name.text) || isAssertedEmpty(resolver, length)) return;
  const remedy = sizeInstead(context, method, length);
  if (!remedy) return;
  const message = `${quote(method, 'This member')} is a method that gives an iterator, and its \`length\` is always 0. Use \`size\`.`;
  context.report({ at: length, message, fix: remedy });
}

function reportEmptyListing(context: RuleContext, { listing, collection, type }: EmptyListing): void {
  const isLoop = ts.isForInStatement(listing);
  const method = isLoop ? 'keys' : methodCall(listing)!.name;
  const outcome = outcomeOf({ how: isLoop ? 'for-in' : 'enumerates', at: listing });
  const code = collection.getText();
  const view = `${ts.isLeftHandSideExpression(collection) ? code : `(${code})`}.${method}()`;
  let remedy: FixOrRefusal | undefined = '`Array` means something else here';
  if (isLoop) {
    const fix = loopOver(context, listing);
    remedy = typeof fix === 'object' ? suggest(...fix.edits, replace(collection, view)) : fix;
  } else if (hasArray(context, listing)) remedy = suggest(replace(listing, `Array.from(${view})`));
  context.report({
    at: collection,
    message: `${quote(collection, 'This value')} is a \`${type}\`, whose entries are not properties, so ${outcome}. Use its \`${method}()\`.`,
    fix: remedy,
  });
}

function outcomeOf({ how, at }: ArrayUse): string {
  const member = `\`${keyOf(at)}\``;
  const callee = (): string => quote((at as ts.CallExpression).expression, 'the call');
  switch (how) {
    case 'size':
      return `its ${member} is undefined`;
    case 'index':
      return 'indexing it gives undefined';
    case 'method':
      return `calling ${member} throws a TypeError`;
    case 'new-method':
      return `calling ${member} throws in all but the newest engines`;
    case 'for-in':
      return '`for…in` never runs its body';
    case 'enumerates':
      return `${callee()} finds nothing in it`;
    case 'serialises':
      return `${callee()} writes it as \`{}\``;
    case 'spread':
      return 'spreading it into an object copies nothing';
    case 'text':
      return 'the text shows its type in place of its elements';
  }
}

function adviceFor(how: ArrayUse['how']): string {
  if (how === 'for-in') return 'Use `for…of`.';
  return how === 'spread'
    ? 'Collect it with `Object.fromEntries` or `Array.from`.'
    : 'Collect it with `Array.from` first.';
}

/** `map.keys().length` is `map.size`. */
function sizeInstead(context: RuleContext, access: ts.Expression, at: ts.Node): FixOrRefusal | undefined {
  const { resolver } = analysisOf(context);
  if (!ts.isPropertyAccessExpression(access)) return undefined;
  const types = typeNamesOf(resolver, access.expression);
  return types?.length && types.every((type) => resolver.library.is(type, 'map', 'set'))
    ? suggest({ start: access.name.getStart(), end: at.end, text: 'size' })
    : undefined;
}

function mend(
  context: RuleContext,
  made: ts.CallExpression,
  source: OneShot,
  uses: ArrayUse[],
): FixOrRefusal {
  const [{ how, at, helper }] = uses as [ArrayUse];
  const loop = at.parent;
  if (source.async) return 'an async source cannot be collected in place';
  if (uses.length === 1 && how === 'for-in' && !uses[0]!.argument && ts.isForInStatement(loop))
    return loopOver(context, loop) ?? collected(context, made);
  if (uses.some((use) => use.how === 'size' && keyOf(use.at) === 'size'))
    return 'an array has no `size` either';
  if (uses.some((use) => use.how === 'spread')) {
    return uses.length === 1 && made.parent === at && methodCall(made)?.name === 'entries'
      ? suggest(...surround(made, 'Object.fromEntries(', ')'))
      : 'only the author knows which keys the object should have';
  }
  const atSource = collected(context, made);
  return typeof atSource === 'object' || !helper ? atSource : collected(context, helper);
}

/** `in` becomes `of`, unless the body uses the variable as an index. */
function loopOver({ environment }: RuleContext, loop: ts.ForInStatement): FixOrRefusal | undefined {
  const { initializer, expression } = loop;
  const references = bindingOf(loopVariableOf(loop) ?? initializer)?.references ?? [];
  const isIndex = references.some(
    ({ node: { parent } }) => ts.isElementAccessExpression(parent) && isAlike(parent.expression, expression),
  );
  if (isIndex) return undefined;
  const refusal = environment.forOfObstacle(false);
  const keyword = loop.getChildren().find(({ kind }) => kind === ts.SyntaxKind.InKeyword)!;
  return refusal ?? suggest(replace(keyword, 'of'));
}
