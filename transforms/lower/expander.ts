// The callback of `flatMap`.
import { contains } from '../../src/syntax/tree.ts';
import { block, js, lines } from '../ir/code.ts';
import type { Alias, Callback } from '../operators/toolkit.ts';
import { mutable, type Nest, type Stream } from '../ir/plan.ts';
import type { InlineFunction } from '../recognise/callbacks.ts';
import type { Argument, Chain } from '../recognise/chain.ts';
import { variablesOf } from '../recognise/functions.ts';
import { partsOfExpression } from '../recognise/parts.ts';
import type { InlinedCallback } from './callback.ts';
import { lowerLinks } from './chain.ts';
import type { BuildChain, Frame } from './frame.ts';
import { Lowering, nestIterable } from './lowering.ts';

export function expander(
  lowering: Lowering,
  callback: Callback,
  { inline, chain, sequence }: Argument,
  build: BuildChain,
): (upstream: Stream) => Nest {
  const inner = lowering.nested();
  return (upstream) =>
    inline && chain
      ? nestChain(inner, upstream, callback as InlinedCallback, inline, chain, build)
      : nestIterable(inner, upstream, callback, inline, !!sequence);
}

/** The callback returns a chain, which becomes the inner loop. */
function nestChain(
  lowering: Lowering,
  upstream: Stream,
  callback: InlinedCallback,
  inline: InlineFunction,
  chain: Chain,
  build: BuildChain,
): Nest {
  const { context, setup } = lowering.frame;

  // What the inner chain reads must outlive the callback: in a paused stream, even the pull that ran it.
  const input = lowering.nameFor(callback, 0, 'outer');
  const args: Alias[] = [{ name: input, isConstant: false }];
  const counter = callback.arity > 1 ? lowering.fresh('counter') : undefined;
  if (counter) {
    const index = lowering.nameFor(callback, 1, 'index');
    setup.push({ name: index, value: js`${counter}++` });
    args.push({ name: index, isConstant: false });
  }

  const entered = callback.enter(args, undefined);
  const aliases = new Map(entered.aliases);
  const exports = [...context.scopes.declaredIn(inline.node), ...inline.locals]
    .filter((binding) => !aliases.has(binding) && !binding.isReassigned)
    .filter(({ references }) => references.some(({ node }) => contains(inline.result!, node)))
    .map((binding) => {
      const name = lowering.fresh('outer');
      aliases.set(binding, { name, isConstant: false });
      return { name, value: [binding.name] };
    });
  if (entered.scope.needsBlock) {
    const assignments = exports.map(({ name, value }) => js`${name} = ${value};`);
    setup.push(...exports.map(({ name }) => ({ name })), {
      code: lines(entered.scope.copies, block(entered.body, ...assignments)),
    });
  } else {
    setup.push({ code: entered.body }, ...exports);
  }

  const innerFrame: Frame = { ...lowering.frame, aliases };
  const inner = lowerInnerChain(innerFrame, chain, build);
  const state = counter ? [mutable(counter, js`0`)] : [];
  return { kind: 'nest', upstream, input, keepsInput: true, state, setup, inner };
}

/** Builds a chain and traverses it at once, in a `flatMap` callback. */
function lowerInnerChain(outer: Frame, { expression, links }: Chain, build: BuildChain): Stream {
  // The variables of an inlined function get a new value for each element, like the callback's own.
  const aliases = new Map(outer.aliases);
  for (const { copy } of partsOfExpression(expression).inlinings) {
    for (const variable of variablesOf(outer.context, copy))
      aliases.set(variable, { name: variable.name, isConstant: false });
  }
  const frame = { ...outer, aliases };
  build(frame, expression);
  return lowerLinks(frame, links);
}
