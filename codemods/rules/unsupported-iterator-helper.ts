import { isBuiltin } from 'node:module';
import type { Reference } from '../../src/semantics/binding.ts';
import type { TextEdit } from '../../src/syntax/edits.ts';
import { callsIn, nodesIn } from '../../src/semantics/file-facts.ts';
import { importOf } from '../../src/semantics/imports.ts';
import { once } from '../../src/syntax/once.ts';
import { spanOf, unwrap, wrapped } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { OldRuntime } from '../../src/workspace/runtimes/runtimes.ts';
import { FLOORS } from '../../src/workspace/runtimes/versions.ts';
import { insertAt, suggest, surround } from '../engine/edits.ts';
import type { FixOrRefusal, RuleContext } from '../engine/rule.ts';
import { analysisOf } from '../one-shot/analysis.ts';
import { callOf, isBinary, methodCall } from '../../src/syntax/nodes.ts';
import { type ChainedCall, linksAfter } from '../loops/match/chains.ts';

const STATIC = ['from', 'concat', 'zip', 'zipKeyed'];
const HELPERS = [...FLOORS.keys()].filter((name) => !STATIC.includes(name));
const LAZY = ['map', 'filter', 'flatMap', 'take', 'drop', 'chunks', 'windows'];
const STOPPING = ['take', 'find', 'some', 'every', 'includes'];

export function unsupportedIteratorHelper(context: RuleContext): void {
  const { resolver, sources } = analysisOf(context);
  const isForNode = usesNode(context);
  const isAware = once(() => looksForHelpers(context));
  const runtimeWithout = (method: string): OldRuntime | undefined =>
    context.environment.oldRuntime?.(method, isForNode);
  const isStatic = (callee: ts.Expression, name: string): boolean =>
    STATIC.includes(name) && resolver.libraryName(callee) === `Iterator.${name}`;

  /** A chain is reported once, at its first call that fails. */
  function followsFailure(receiver: ts.Expression): boolean {
    const method = methodCall(receiver);
    if (!method) return false;
    if (!LAZY.includes(method.name) && !isStatic(method.call.expression, method.name)) return false;
    return runtimeWithout(method.name) !== undefined || followsFailure(method.receiver);
  }

  for (const call of callsIn(context.file)) {
    const callee = unwrap(ts, call.expression);
    if (!ts.isPropertyAccessExpression(callee) || call.questionDotToken) continue;
    const { name, expression: receiver } = callee;
    const runtime = FLOORS.has(name.text) && runtimeWithout(name.text);
    if (!runtime || isAware()) continue;
    const consequence = `is one of the Iterator Helpers, which ${runtime.name} lacks, so the call throws there. The project supports it, by ${runtime.promisedBy}, and has no polyfill.`;
    if (isStatic(callee, name.text)) {
      const advice = name.text === 'from' ? '`Array.from` or `Seq.from`' : '`Seq`, or a polyfill';
      const message = `\`Iterator.${name.text}\` ${consequence} Use ${advice}.`;
      context.report({ at: callee, message, fix: 'the argument may be an iterator that is not iterable' });
    } else if (
      HELPERS.includes(name.text) &&
      !followsFailure(unwrap(ts, receiver)) &&
      sources.isBuiltInIterator(receiver)
    ) {
      const message = `\`${name.text}\` on an iterator ${consequence} Collect the elements with \`Array.from\` first.`;
      context.report({ at: name, message, fix: collectFirst(context, receiver) });
    }
  }
}

export function usesNode({ scopes, file }: RuleContext): boolean {
  return scopes.declaredIn(file).some((binding) => isBuiltin(importOf(ts, scopes, binding)?.module ?? ''));
}

/** `typeof Iterator`, `Iterator.prototype`, `if (it.toArray)` or `'toArray' in it`: the author knows. */
function looksForHelpers({ scopes, file }: RuleContext): boolean {
  const asksForGlobal = ({ node: { parent }, inType }: Reference): boolean =>
    !inType && !(ts.isPropertyAccessExpression(parent) && callOf(parent));
  return !!scopes.globals.get('Iterator')?.some(asksForGlobal) || nodesIn(file).some(asksForHelper);
}

function asksForHelper(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isStringLiteral(node)) {
    if (ts.isImportDeclaration(parent)) return /core-js|iterator-helpers/.test(node.text);
    return HELPERS.includes(node.text) && isBinary(parent, 'in');
  }
  if (!ts.isPropertyAccessExpression(node) || !HELPERS.includes(node.name.text)) return false;
  return ts.isTypeOfExpression(parent) || (node.name.text === 'toArray' && !callOf(node));
}

function collectFirst(context: RuleContext, source: ts.Expression): FixOrRefusal {
  const { resolver, sources } = analysisOf(context);
  const links = linksAfter(source);
  const last = links.findIndex(({ name }) => !LAZY.includes(name));
  const isConsumed = HELPERS.includes(links[last]?.name ?? '');
  const chain = last === -1 ? links : links.slice(0, isConsumed ? last + 1 : last);
  const has = (names: string[]): boolean => chain.some(({ name }) => names.includes(name));
  if (sources.of(source)?.afterEarlyExit !== 'resumable' ? has(STOPPING) : sources.neverEnds(source))
    return 'collecting would read on where the chain stops early';
  if (has(['chunks', 'windows'])) return 'an array has no such method';
  if (has(['flatMap'])) return "an array's flatMap flattens only arrays";
  if (ts.isOptionalChain(chain[0]?.call ?? source) || chain.length === 0)
    return 'the iterator may be missing';

  const { parent } = wrapped(ts, chain.at(-1)!.call);
  const isCollected = ts.isCallOrNewExpression(parent) && resolver.factsOf(parent).argument === 'drains';
  if (!isConsumed && !isCollected && !ts.isSpreadElement(parent) && !ts.isForOfStatement(parent))
    return 'the chain gives an iterator, which other code may need';
  return suggest(...surround(source, 'Array.from(', ')'), ...chain.flatMap(onArray));
}

function onArray({ call, name }: ChainedCall): TextEdit[] {
  const access = call.expression as ts.PropertyAccessExpression;
  if (name === 'toArray') return [{ start: access.expression.end, end: call.end, text: '' }];
  if (name !== 'take' && name !== 'drop') return [];
  return [
    { ...spanOf(access.name), text: 'slice' },
    ...(name === 'take' ? [insertAt(call.arguments.pos, '0, ')] : []),
  ];
}
