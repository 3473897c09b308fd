// The argument of `gather`.
import { effectsIn } from '../../src/semantics/effects.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import { elementsOf, findNode, isClosure, unwrap } from '../../src/syntax/tree.ts';
import { type Code, js, plain } from '../ir/code.ts';
import { embed } from '../ir/expressions.ts';
import type { FileContext } from '../ir/file-context.ts';
import type { Emitter, Gatherer } from '../operators/definition.ts';
import type { Callback } from '../operators/toolkit.ts';
import type { InlineFunction } from '../recognise/callbacks.ts';
import type { Argument } from '../recognise/chain.ts';
import { calledCallback, InlinedCallback } from './callback.ts';
import type { Lowering } from './lowering.ts';

/** Checks a gatherer that has been evaluated. The loop calls its methods, which the engine can inline. */
export function calledGatherer(lowering: Lowering, gatherer: Code): Gatherer {
  const hasFinish = lowering.hold(
    'hasFinish',
    js`${lowering.helper('checkGatherer')}(${gatherer}, ${lowering.operatorName})`,
  );
  const method = (name: string): Callback => calledCallback(js`${gatherer}.${name}`);
  const finish = method('finish');
  const nothing = lowering.global('undefined');
  return {
    start: method('start'),
    step: method('step'),
    finish: {
      ...finish,
      apply: (args) => plain(js`${hasFinish} ? ${finish.apply(args).value} : ${nothing}`),
    },
  };
}

export function inlinedGatherer(lowering: Lowering, members: NonNullable<Argument['members']>): Gatherer {
  const { context, names, aliases } = lowering.frame;
  const [start, step, finish] = ['start', 'step', 'finish'].map(
    (name) => members.find((member) => member.name === name)?.inline,
  );
  const emitter = (inline: InlineFunction): Emitter =>
    Object.assign(new InlinedCallback(context, names, inline, aliases), {
      output: withoutArrays(lowering, inline),
    });
  return {
    start: new InlinedCallback(context, names, start!, aliases),
    isStartPure: onlyAllocates(context, start!),
    step: emitter(step!),
    finish: finish && emitter(finish),
  };
}

/**
 * If every result is written as `[x]`, `[]` or `undefined`, makes the function put `x` in a variable and return
 * whether it has done so. Gives that variable.
 */
function withoutArrays(lowering: Lowering, { result, returns }: InlineFunction): string | undefined {
  const { ts, scopes, rewrites } = lowering.frame.context;
  const armsOf = (value: ts.Expression): ts.Expression[] => {
    const node = unwrap(ts, value);
    return ts.isConditionalExpression(node) ? [node.whenTrue, node.whenFalse].flatMap(armsOf) : [value];
  };
  const isNothing = (node: ts.Node): boolean =>
    ts.isVoidExpression(node) || scopes.globalOf(node) === 'undefined';
  const results = [result, ...returns.map(({ expression }) => expression)].flatMap((value) =>
    value ? armsOf(value) : [],
  );
  const lists = results.filter((value) => !isNothing(unwrap(ts, value)));
  if (!lists.every((list) => (elementsOf(ts, list)?.length ?? Infinity) <= 1)) return undefined;
  const output = lowering.fresh('output');
  for (const list of lists) {
    const [element] = elementsOf(ts, list)!;
    rewrites.replaceExpression(list, element ? js`(${output} = ${embed(ts, element)}, true)` : js`false`);
  }
  return output;
}

const PURE_GLOBALS = new Set(['undefined', 'NaN', 'Infinity', 'Map', 'Set']);

/** Whether nobody can tell when the function runs: it gives literals and empty collections, and so no promise. */
function onlyAllocates(
  { ts, scopes }: FileContext,
  { node: fn, statements, result }: InlineFunction,
): boolean {
  if (fn.parameters.length > 0 || statements.length > 0) return false;
  if (result && findNode(result, (node) => isClosure(ts, node))) return false;
  const isNumber = (node: ts.Node): boolean =>
    ts.isNumericLiteral(node) || /^(Infinity|NaN)$/.test(node.getText());
  return (result ? effectsIn(ts, result) : []).every((effect) => {
    if (effect.kind === 'read') return PURE_GLOBALS.has(scopes.globalOf(effect.node) ?? '');
    if (effect.kind === 'convert') return effect.operands.every(isNumber);
    const { node } = effect;
    return (
      ts.isNewExpression(node) && /^(Map|Set)$/.test(node.expression.getText()) && !node.arguments?.length
    );
  });
}
