// The calls of the chain that does what a pipeline does.
import type { ts } from '../../../src/syntax/compiler.ts';
import type { RuleContext } from '../../engine/rule.ts';
import type { Gathering } from './ending.ts';
import type { Element, Head } from './head.ts';
import { isNeverString } from './sources.ts';
import { isElement, type Lambda, levelsOf, type Pipeline, usesElement } from './pipeline.ts';

export interface SeqChain {
  readonly head: Head;
  readonly links: readonly OperatorCall[];
}

export interface OperatorCall {
  readonly member: string;
  readonly callbacks: readonly ChainCallback[];
  /** An argument after the callbacks, with no code of the loop in it. */
  readonly seed?: string;
}

export type ChainCallback = Lambda | Nested;

/** A callback whose body is a chain of its own. */
export interface Nested {
  readonly element: Element;
  readonly chain: SeqChain;
}

export type Goal = Pick<Gathering, 'terminal' | 'key' | 'value' | 'spreads'>;

const link = (member: string, ...callbacks: ChainCallback[]): OperatorCall => ({ member, callbacks });

/** `undefined` where an operator would need two elements at once, or has nothing to ask. */
export function chainOf(context: RuleContext, pipeline: Pipeline, goal: Goal): SeqChain | undefined {
  const chain = stepByStep(context, pipeline, goal);
  return chain && shortened(context, chain);
}

function stepByStep(context: RuleContext, pipeline: Pipeline, goal: Goal): SeqChain | undefined {
  const { terminal, key, value } = goal;
  if (terminal === 'some' || terminal === 'every') return asking(pipeline, terminal);
  const { element } = levelsOf(pipeline).at(-1)!;
  const mapping = value && !isElement(context, value, element) ? [{ element, body: value }] : [];
  if (key) {
    if (terminal === 'reduceBy') {
      const adding = link(terminal, { element, body: key }, { element, body: value!, isAdded: true });
      return flattened(context, pipeline, [], [{ ...adding, seed: '() => 0' }]);
    }
    if (terminal !== 'toMap' && mapping.length > 0) return undefined;
    return flattened(context, pipeline, [], [link(terminal, { element, body: key }, ...mapping)]);
  }
  const values = goal.spreads ? [spreading(element, value!)] : mapping.map((lambda) => link('map', lambda));
  if (terminal !== 'find') return flattened(context, pipeline, values, [link(terminal)]);

  const { head, links } = flattened(context, pipeline, values, []);
  const last = links.at(-1);
  return last?.member === 'filter'
    ? { head, links: [...links.slice(0, -1), link('find', ...last.callbacks)] }
    : { head, links: [...links, link('first')] };
}

/** Joins the calls that one can stand for. `undefined` where a `map` would only feed a `flatMap`, and cannot join it. */
function shortened(context: RuleContext, { head, links }: SeqChain): SeqChain | undefined {
  const calls: OperatorCall[] = [];
  for (const call of links) {
    const previous = calls.at(-1);
    const [callback] = call.callbacks;
    const pair = `${previous?.member}.${call.member}`;
    if (pair === 'map.sum' || pair === 'filter.count')
      calls.push(link(call.member, ...calls.pop()!.callbacks));
    else if (callback && 'chain' in callback) {
      const nested =
        pair === 'map.flatMap' ? fedBy(context, calls.pop()!.callbacks[0] as Lambda, callback) : callback;
      const chain = nested && shortened(context, nested.chain);
      if (!chain) return undefined;
      // `flatMap` takes any iterable but a string.
      const { member, source } = chain.head;
      const isBare = member === 'from' && chain.links.length === 0 && isNeverString(context, source);
      calls.push(link(call.member, { element: nested.element, ...(isBare ? { body: source } : { chain }) }));
    } else calls.push(call);
  }
  return { head, links: calls };
}

/** The nested chain over the mapped value itself, if that is its source and has no other use. */
function fedBy(context: RuleContext, mapping: Lambda, { element, chain }: Nested): Nested | undefined {
  const [source, ...others] = expressionsOf(chain).map(({ code }) => code);
  if (!isElement(context, source!, element) || others.some((code) => usesElement(context, code, element)))
    return undefined;
  return { element: mapping.element, chain: { ...chain, head: { ...chain.head, source: mapping.body } } };
}

function spreading(element: Element, source: ts.Expression): OperatorCall {
  const head: Head = { member: 'from', source, closing: ')', element, body: [], assumptions: [] };
  return link('flatMap', { element, chain: { head, links: [] } });
}

const linksOf = ({ steps }: Pipeline): OperatorCall[] =>
  steps.map(({ operator, lambda }) => link(operator, lambda));

/** `last` ends the innermost loop, and `after` follows the whole. */
function flattened(
  context: RuleContext,
  pipeline: Pipeline,
  last: OperatorCall[],
  after: OperatorCall[],
): SeqChain {
  const { head, element, inner } = pipeline;
  if (!inner) return { head, links: [...linksOf(pipeline), ...last, ...after] };
  const chain = flattened(context, inner, last, []);
  const links = staysInside(context, chain, element)
    ? [link('flatMap', { element, chain })]
    : [link('flatMap', { element, chain: { head: chain.head, links: [] } }), ...chain.links];
  return { head, links: [...linksOf(pipeline), ...links, ...after] };
}

/** Steps stay in the callback if they need the outer element, or stop only the inner loop. */
function staysInside(context: RuleContext, chain: SeqChain, outer: Element): boolean {
  return (
    chain.links.some(({ member }) => member === 'takeWhile') ||
    expressionsOf(chain)
      .slice(1)
      .some(({ code }) => usesElement(context, code, outer))
  );
}

function asking(pipeline: Pipeline, terminal: 'some' | 'every'): SeqChain | undefined {
  const { head, element, inner, steps } = pipeline;
  if (inner) {
    const chain = asking(inner, terminal);
    return chain && { head, links: [...linksOf(pipeline), link(terminal, { element, chain })] };
  }
  const test = steps.at(-1);
  if (test?.operator !== 'filter') return undefined;
  const lambda = { ...test.lambda, isNegated: (terminal === 'every') !== !!test.lambda.isNegated };
  return { head, links: [...linksOf(pipeline).slice(0, -1), link(terminal, lambda)] };
}

/** An expression of the loop at its place in the chain. */
export interface Placed {
  readonly code: ts.Expression;
  /** The parameters of the callbacks around it, outermost first. */
  readonly visible: readonly Element[];
}

/** The source first, then the rest in order. */
export function expressionsOf({ head, links }: SeqChain, visible: readonly Element[] = []): Placed[] {
  const inside = (callback: ChainCallback): Placed[] =>
    'chain' in callback
      ? expressionsOf(callback.chain, [...visible, callback.element])
      : [{ code: callback.body, visible: [...visible, callback.element] }];
  return [{ code: head.source, visible }, ...links.flatMap(({ callbacks }) => callbacks.flatMap(inside))];
}

/** The chain and all that are nested in it. */
export function chainsIn(chain: SeqChain): SeqChain[] {
  const callbacks = chain.links.flatMap((each) => each.callbacks);
  return [chain, ...callbacks.flatMap((callback) => ('chain' in callback ? chainsIn(callback.chain) : []))];
}
