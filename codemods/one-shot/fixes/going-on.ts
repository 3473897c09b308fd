// Fixes that let the second traversal have what it expects from the same value: the rest, or all of it again.
import { freeName } from '../../../src/semantics/file-facts.ts';
import { exitsOf } from '../../../src/syntax/jumps.ts';
import { boundNames, contains, ownerOf, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { insertAt, suggest, surround } from '../../engine/edits.ts';
import type { RuleContext } from '../../engine/rule.ts';
import { analysisOf } from '../analysis.ts';
import { rewinderOf } from '../sources/draining.ts';
import { bindingOf, isAlike, isPlace } from '../../../src/semantics/expressions.ts';
import { ASYNC_ITERATOR, ITERATOR } from '../../../src/syntax/nodes.ts';
import { isResource, type OneShot } from '../sources/one-shot.ts';
import type { Conflict } from '../trace/reads.ts';
import { typeNamesOf } from '../resolve/type-names.ts';
import { cureForBody } from './body.ts';
import { type Cure, ELSEWHERE, insertBefore, replaceUse } from './remedy.ts';

/** `undefined` where the cure is to collect the value, or to make it anew. */
export function cureFor(context: RuleContext, source: OneShot, conflict: Conflict): Cure | undefined {
  const { site } = conflict.first;
  if (source.kind === 'body') {
    const stream =
      conflict.first.extent === 'part' ? analysisOf(context).sources.of(site as ts.Expression) : undefined;
    const ofStream = stream?.kind === 'stream' ? cureFor(context, stream, conflict) : undefined;
    return ofStream ?? cureForBody(context, source, conflict);
  }
  const stopsEarly = source.afterEarlyExit === 'closing' && conflict.first.extent === 'part';
  const { parent } = wrapped(ts, site as ts.Expression);
  if (stopsEarly && ts.isForOfStatement(parent) && (isResource(source) || takesSection(parent)))
    return leaveOpen(context, source, parent);
  if (stopsEarly && ts.isVariableDeclaration(parent) && !source.endless)
    return takeRest(context, parent, conflict.second.at);
  return rewindBetween(context, source, conflict);
}

/** A loop that stops at a count or a marker, as opposed to a search, which stops with what it has found. */
function takesSection(loop: ts.ForOfStatement): boolean {
  const exits = exitsOf(ts, loop);
  const isPlain = (exit: ts.Statement): boolean => {
    if (ts.isBlock(exit.parent) && exit.parent !== loop.statement && exit.parent.statements.length > 1)
      return false;
    if (!ts.isReturnStatement(exit) || !exit.expression) return true;
    const result = bindingOf(exit.expression)?.identifier;
    return result !== undefined && !contains(loop, result);
  };
  return exits.length > 0 && exits.every(isPlain);
}

function leaveOpen(context: RuleContext, source: OneShot, loop: ts.ForOfStatement): Cure | undefined {
  const { resolver, sources } = analysisOf(context);
  const { library } = resolver;
  const value = loop.expression;
  const isHere = loop.getSourceFile() === context.file;
  const { keptOpenBy } = library.type(source.type ?? '');
  if (keptOpenBy) {
    const advice = `To go on with it later, loop over its \`${keptOpenBy}\`.`;
    const types = typeNamesOf(resolver, value) ?? [];
    const isStream = sources.of(value)?.kind === 'stream' || (types.length === 0 && isPlace(value));
    const remedy = isStream
      ? suggest(insertAt(value.end, `.${keptOpenBy}`))
      : 'the loop is not known to be over the stream itself';
    return { advice, remedy: isHere ? remedy : ELSEWHERE };
  }
  const isCursor = source.kind === 'cursor' && library.member(source.type!, 'hasNext') !== undefined;
  if (source.kind !== 'iterator' && !isCursor) return undefined;
  const adapter = isCursor ? 'fromAsyncCursor' : source.async ? 'fromAsyncIterator' : 'fromIterator';
  const advice = `To go on with it later, loop over it through \`${adapter}\`, which leaves it open.`;
  if (!isHere || !isPlace(value)) return isHere ? undefined : { advice, remedy: ELSEWHERE };
  const types = typeNamesOf(resolver, value) ?? [sources.of(value)?.type ?? ''];
  const isIterator = types.every((type) => library.is(type, 'iterator', 'generator'));
  const opening = isIterator || isCursor ? '' : `${source.async ? ASYNC_ITERATOR : ITERATOR}()`;
  const edits = surround(value, `${context.adapterName(adapter, loop)}(`, `${opening})`);
  return { advice, remedy: { ...suggest(...edits), adapters: [adapter] } };
}

/** `const [head] = items; use(head, items);` means the items after the head. */
function takeRest(
  { file }: RuleContext,
  declaration: ts.VariableDeclaration,
  second: ts.Node,
): Cure | undefined {
  const { name, initializer } = declaration;
  const call = ts.findAncestor(second, (node) => ts.isCallOrNewExpression(node) || ts.isStatement(node));
  if (!ts.isArrayBindingPattern(name) || !call || !ts.isCallOrNewExpression(call)) return undefined;
  const isPassed = (node: ts.Node): boolean => call.arguments?.some((each) => isAlike(each, node)) === true;
  const taken = boundNames(ts, name);
  const later = bindingOf(initializer!)?.references.filter(({ node }) => node.pos >= declaration.end);
  if (declaration.getSourceFile() !== file || !later || !isPassed(initializer!) || !taken.some(isPassed))
    return undefined;
  if (!later.every(({ node }) => contains(call, node))) return undefined;
  const rest = freeName(file, 'rest');
  return {
    advice: 'Take the rest in the same pattern.',
    remedy: suggest(
      insertAt(name.elements.at(-1)!.end, `, ...${rest}`),
      ...later.map(({ node }) => replaceUse(node, rest)),
    ),
  };
}

function rewindBetween(context: RuleContext, source: OneShot, { first, second }: Conflict): Cure | undefined {
  const { resolver, sources } = analysisOf(context);
  const rewinder = source.shape
    ? rewinderOf(resolver, source.shape)
    : source.kind === 'cursor' && resolver.library.memberThat('rewinds', source.type!);
  if (!rewinder || resolver.library.member(source.type ?? '', rewinder)?.role === 'may-be-missing')
    return undefined;
  const advice = `Call \`${rewinder}()\` before it is traversed again, or collect it once.`;
  const { at } = second;
  const statement = ts.findAncestor(at, ts.isStatement)!;
  const outer = ts.findAncestor(first.at, ts.isStatement)!;
  const hasRoom =
    at.getSourceFile() === context.file &&
    (ts.isBlock(statement.parent) || ts.isSourceFile(statement.parent)) &&
    ownerOf(ts, statement) === ownerOf(ts, at) &&
    (first.at === at || !contains(outer, at));
  if (!hasRoom || !isPlace(at) || sources.of(at)?.kind !== source.kind) return undefined;
  return { advice, remedy: suggest(insertBefore(context, statement, [`${at.getText()}.${rewinder}()`])) };
}
