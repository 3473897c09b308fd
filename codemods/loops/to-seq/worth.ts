// Whether a chain says more than the loop, or than plain JavaScript could.
import { isShortCircuit } from '../../../src/semantics/order.ts';
import { isLoop } from '../../../src/syntax/nodes.ts';
import { perObject } from '../../../src/syntax/once.ts';
import { isClosure, unwrap, walk } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { type SeqChain, chainsIn } from './chain.ts';
import { isElement } from './pipeline.ts';
import { kindOfSource } from './sources.ts';

/** Arrays have these, or something as short: `filter(…).length`, and `new Set(…)`. */
const ARRAY_METHODS = new Set('filter map flatMap some every find first count toArray toSet'.split(' '));

export function needsOnlyArrayMethods(chain: SeqChain): boolean {
  return chainsIn(chain).every(
    ({ head, links }) => head.member === 'from' && links.every(({ member }) => ARRAY_METHODS.has(member)),
  );
}

export function plainCodeSaysIt(context: RuleContext, chain: SeqChain): boolean {
  const [outer, ...nested] = chainsIn(chain).map(
    ({ head }) => head.member === 'from' && kindOfSource(context, head.source),
  );
  // A chain inside a callback is harder to follow than an inner loop.
  if (nested.some((kind) => kind === 'array' || kind === 'collection')) return true;
  if (outer === 'array') return needsOnlyArrayMethods(chain);
  // `[...xs]`, `Array.from(xs, fn)` and `new Set(xs)`.
  return (
    outer === 'collection' &&
    /^(?:(?:map,)?toArray|toSet)$/.test(chain.links.map(({ member }) => member).join())
  );
}

/** `toMap((x) => x, …)`, and `every((x) => !(a && b))`. */
export function hasAwkwardCallback(context: RuleContext, chain: SeqChain): boolean {
  return chain.links.some(({ member, callbacks: [callback] }) => {
    if (!callback || 'chain' in callback) return false;
    const body = unwrap(ts, callback.body);
    const isCompound = ts.isBinaryExpression(body) && isShortCircuit(ts, body);
    return member === 'toMap'
      ? isElement(context, body, callback.element)
      : isCompound && !!callback.isNegated;
  });
}

/** The loops that stand beside this one, or in the other branch of its `if`, and gather or answer in the same way. */
export function twinsOf(loop: ts.IterationStatement): ts.IterationStatement[] {
  const { parent } = loop;
  const choice = parent.parent && ts.isIfStatement(parent.parent) ? parent.parent : undefined;
  const blocks = choice ? [choice.thenStatement, choice.elseStatement] : [parent];
  const action = actionsOf(loop).at(-1);
  return blocks
    .flatMap((block) => (block as Partial<ts.Block> | undefined)?.statements ?? [])
    .filter((other) => isLoop(other))
    .filter((other) => other !== loop && action !== undefined && actionsOf(other).includes(action));
}

/** How a loop gathers or answers: `push`, `add`, `set`, `+=`, `++` or `return`. */
const actionsOf = perObject((loop: ts.IterationStatement): string[] => {
  const actions: string[] = [];
  walk(loop.statement, (node) => {
    if (ts.isReturnStatement(node)) actions.push('return');
    const effect =
      ts.isExpressionStatement(node) && /^[\w$.]+?(?:\.(push|add|set)\(|\s*(\+[+=]))/.exec(node.getText());
    if (effect) actions.push(effect[1] ?? effect[2]!);
    return !isClosure(ts, node);
  });
  return actions;
});
