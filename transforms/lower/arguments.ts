// A call evaluates all of its arguments, and only then checks them. Fused code keeps that order.
import { isRest, type ParameterKind } from '../../src/semantics/operators.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import { unwrap } from '../../src/syntax/tree.ts';
import { type Code, hole, join, js } from '../ir/code.ts';
import { embed, literalNumber } from '../ir/expressions.ts';
import type { Lowered, SortRule } from '../operators/definition.ts';
import type { Callback } from '../operators/toolkit.ts';
import type { IterableSource, Stream } from '../ir/plan.ts';
import type { AnyStep, Argument } from '../recognise/chain.ts';
import { sortKeyParts } from '../recognise/literal-arguments.ts';
import { constantNumber } from '../recognise/stability.ts';
import { calledCallback, type DefaultCallback, InlinedCallback } from './callback.ts';
import { lowerLinks } from './chain.ts';
import { expander } from './expander.ts';
import type { BuildChain, Operands } from './frame.ts';
import { calledGatherer, inlinedGatherer } from './gatherer.ts';
import { checkIterable, Lowering, rejectUnless } from './lowering.ts';
import { evaluate, evaluateOperand, isReadInPlace, isRealSequence } from './operands.ts';

/** Gives one traversal the value of an argument. */
type Operand<Value> = (lowering: Lowering, argument: Argument, link: AnyStep) => Value;

/** Evaluates an argument, and gives the function that checks it. */
type Evaluator<Value> = (
  lowering: Lowering,
  argument: Argument,
  step: AnyStep,
  build: BuildChain,
) => () => Operand<Value>;

const fixed =
  <Value>(value: Value): Operand<Value> =>
  () =>
    value;

export function evaluateArguments(lowering: Lowering, step: AnyStep, build: BuildChain): Operands {
  const { definition, args } = step;
  const [first] = definition.parameters;
  if (first === 'values') {
    const { ts } = lowering;
    const nodes = args.map(({ node }) => node);
    const items = nodes.map((node) => (ts.isSpreadElement(node) ? hole(node) : embed(ts, node)));
    // Babel's loose mode spreads less into an array literal than into a call.
    const list = nodes.some(ts.isSpreadElement)
      ? js`${lowering.global('Array')}.of(${join(items, ', ')})`
      : js`[${join(items, ', ')}]`;
    const array = evaluate(lowering.frame, nodes, list, 'items');
    return () => [array];
  }
  const checks = args.map((argument) =>
    EVALUATORS[argument.kind as keyof typeof EVALUATORS](lowering, argument, step, build),
  );
  const checked = checks.map((check) => check());
  const operands: Operands = (frame, link) => {
    const traversal = new Lowering(frame, lowering.operator);
    const values = checked.map((operand, at) => operand(traversal, link.args[at]!, link));
    return isRest(first) ? [values] : values;
  };
  // Only plain values have anything to be checked against; the others belong to a traversal.
  if (args.every(({ kind }) => kind === 'number'))
    definition.validate?.(lowering, operands(lowering.frame, step));
  return operands;
}

/** For an argument that is held in a variable and then given to `check`. */
function held<Value>(
  hint: string,
  check: (lowering: Lowering, value: Code, literal: number | undefined, node: ts.Expression) => Value,
): Evaluator<Value> {
  return (lowering, { node }) => {
    const literal = literalNumber(lowering.ts, node);
    const value =
      literal === undefined
        ? evaluateOperand(lowering.frame, node, hint)
        : [literal < 0 ? `(${literal})` : String(literal)];
    return () => fixed(check(lowering, value, literal, node));
  };
}

const isUndefined = (lowering: Lowering, value: Code): Code =>
  js`${value} === ${lowering.global('undefined')}`;

function checkFunction(lowering: Lowering, value: Code, isOptional: boolean): Code {
  const isFunction = js`typeof ${value} === 'function'`;
  const isValid = isOptional ? js`${isUndefined(lowering, value)} || ${isFunction}` : isFunction;
  rejectUnless(lowering, isValid, 'TypeError', 'a function', value);
  return value;
}

const inlined: Operand<Callback> = ({ frame: { context, names, aliases } }, { inline }) =>
  new InlinedCallback(context, names, inline!, aliases);

function functionArgument(fallback?: DefaultCallback): Evaluator<Callback> {
  return (lowering, argument) => {
    if (argument.inline) return () => inlined;
    const callee = evaluateOperand(lowering.frame, argument.node, 'callback');
    return () => {
      checkFunction(lowering, callee, fallback !== undefined);
      return fixed(calledCallback(callee, fallback));
    };
  };
}

const callback = functionArgument();
const optionalCallback = functionArgument((element) => element);

const iterable: Evaluator<Stream> = (lowering, { node, expression, sequence }, { call }, build) => {
  const { ts, frame } = lowering;
  if (expression) {
    build(frame, expression);
    return () =>
      (traversal, { chain }) =>
        lowerLinks(traversal.frame, chain!.links);
  }
  const isArrayLiteral = ts.isArrayLiteralExpression(node);
  const source = evaluateOperand(frame, node, 'source');
  const isReplayed = !!call && frame.lowered.replayed.has(call);
  if (sequence) return () => sequenceOperand(lowering, source, sequence === 'tested', isReplayed);
  return () => {
    const stream: IterableSource = {
      kind: 'iterable',
      source,
      isArrayLiteral,
      isInvariant: isReadInPlace(frame, node),
    };
    if (!isArrayLiteral) checkIterable(lowering, stream);
    if (!isReplayed) return fixed(stream);
    const guardedSource = isArrayLiteral ? source : lowering.hold('source', guardReplay(lowering, source));
    // One loop may read it twice, and must tell the two apart.
    return () => ({ ...stream, source: guardedSource });
  };
};

function sequenceOperand(
  lowering: Lowering,
  value: Code,
  isTested: boolean,
  isReplayed: boolean,
): Operand<Stream> {
  if (!isTested) checkIterable(lowering, { kind: 'iterable', source: value, isArrayLiteral: false });
  // A real sequence guards its own sources.
  const guarded = isReplayed
    ? lowering.hold(
        'source',
        js`${isRealSequence(lowering.frame, value)} ? ${value} : ${guardReplay(lowering, value)}`,
      )
    : value;
  return (traversal) => traversal.sequence({ value: guarded, isTested, mayBeSpent: !lowering.operator });
}

// These two settle the usual case without a call. A helper that is declared in a function costs nothing there
// only as long as it is never called.
function guardReplay(lowering: Lowering, source: Code): Code {
  const [array, iterator] = [lowering.global('Array'), `[${lowering.global('Symbol')}.iterator]`];
  const isPlain = js`${array}.isArray(${source}) && ${source}${iterator} === ${array}.prototype${iterator}`;
  const guard = lowering.helper(lowering.isAsync ? 'guardAsyncReplay' : 'guardReplay');
  return lowering.isAsync ? js`${guard}(${source})` : js`${isPlain} ? ${source} : ${guard}(${source})`;
}

// The second `| 0` changes no value, but tells the engine that a counter which starts there is an integer.
const toCount = (lowering: Lowering, value: Code): Code =>
  js`typeof ${value} === 'number' && (${value} | 0) === ${value} && ${value} >= 0 ? ${value} | 0 : ${lowering.helper('toCount')}(${value}, ${lowering.operatorName})`;
const isCount = (literal: number | undefined): boolean => Number.isInteger(literal) && literal! >= 0;

/** For one of a few words. `known` has the code for each, and `helper` works it out for any other argument. */
function word(
  hint: string,
  known: Record<string, string>,
  helper: 'signOf' | 'allowsPartial',
): Evaluator<Code> {
  return (lowering, { node }) => {
    const literal = unwrap(lowering.ts, node);
    const text = lowering.ts.isStringLiteralLike(literal) && literal.text;
    if (text && Object.hasOwn(known, text)) return () => fixed([known[text]!]);
    const value = evaluateOperand(lowering.frame, node, hint);
    return () =>
      fixed(lowering.hold(hint, js`${lowering.helper(helper)}(${value}, ${lowering.operatorName})`));
  };
}

const direction = word('direction', { asc: '1', desc: '-1' }, 'signOf');

const sortKey: Evaluator<SortRule> = (lowering, argument, step, build) => {
  if (!argument.inline) {
    const given = evaluateOperand(lowering.frame, argument.node, 'sortKey');
    return () => {
      const rule = lowering.hold(
        'rule',
        js`${lowering.helper('readSortKey')}(${given}, ${lowering.operatorName})`,
      );
      return fixed({
        keyOf: calledCallback(lowering.hold('keyOf', js`${rule}.key`)),
        sign: lowering.hold('sign', js`${rule}.sign`),
      });
    };
  }
  const node = sortKeyParts(lowering.ts, argument.node)?.[1];
  const check = node ? direction(lowering, { kind: 'value', node }, step, build) : () => fixed(js`1`);
  return () => {
    const sign = check();
    return (...linked) => ({ keyOf: inlined(...linked), sign: sign(...linked) });
  };
};

/** What one argument gives: of a parameter that takes all the arguments, one element. */
type OneOf<Kind extends ParameterKind> = Kind extends 'iterables' | 'sortKeys'
  ? Lowered[Kind][number]
  : Lowered[Kind];

const EVALUATORS: { [Kind in Exclude<ParameterKind, 'values' | 'options'>]: Evaluator<OneOf<Kind>> } = {
  value: held('value', (_, value) => value),
  number: held('bound', (_, value, literal) => ({ value, literal })),
  callback,
  key: optionalCallback,
  test: optionalCallback,
  comparator: held('compare', (lowering, value) => checkFunction(lowering, value, true)),
  iterable,
  iterables: iterable,
  sortKeys: sortKey,
  undersized: word('undersized', { 'only-full': 'false', 'allow-partial': 'true' }, 'allowsPartial'),

  gatherer(lowering, { node, members }) {
    if (members) return () => (traversal, linked) => inlinedGatherer(traversal, linked.members!);
    const gatherer = evaluateOperand(lowering.frame, node, 'gatherer');
    return () => fixed(calledGatherer(lowering, gatherer));
  },

  skipped: held('skipped', (lowering, value, literal) =>
    isCount(literal) && Number.isSafeInteger(literal)
      ? value
      : lowering.hold('skipped', js`${lowering.helper('toSkipped')}(${value}, ${lowering.operatorName})`),
  ),

  expander(lowering, argument, step, build) {
    const check = callback(lowering, argument, step, build);
    return () => {
      const operand = check();
      return (traversal, linked, link) =>
        expander(traversal, operand(traversal, linked, link), linked, build);
    };
  },

  count: held('count', (lowering, value, literal) =>
    isCount(literal)
      ? { value, mayBeZero: literal === 0 }
      : { value: lowering.hold('limit', toCount(lowering, value)), mayBeZero: true },
  ),

  limit: held('count', (lowering, value, literal) =>
    isCount(literal)
      ? value
      : lowering.hold('limit', js`${isUndefined(lowering, value)} ? 1 / 0 : ${toCount(lowering, value)}`),
  ),

  size: held('size', (lowering, value, literal, node) => {
    const known = literal ?? constantNumber(lowering.frame.context, node);
    if (isCount(known) && known !== 0) return [String(known)];
    const isSize = js`${lowering.global('Number')}.isInteger(${value}) && ${value} >= 1`;
    rejectUnless(lowering, isSize, 'RangeError', 'a whole number of 1 or more', value);
    return value;
  }),

  cursor(lowering, { node }) {
    const cursor = evaluateOperand(lowering.frame, node, 'cursor');
    return () => {
      const isObject = js`${lowering.global('Object')}(${cursor}) === ${cursor}`;
      rejectUnless(lowering, isObject, 'TypeError', 'a cursor', cursor);
      return fixed(cursor);
    };
  },

  protocol(lowering, { members = [] }, step, build) {
    const checks = new Map(
      members.map((member) => [
        member.name,
        functionArgument((cursor) => `${cursor}.${member.name}()`)(lowering, member, step, build),
      ]),
    );
    return () => {
      const operands = { hasNext: checks.get('hasNext')?.(), next: checks.get('next')?.() };
      return (traversal, linked, link) =>
        Object.fromEntries(
          linked.members!.map((member) => [
            member.name,
            operands[member.name as keyof typeof operands]!(traversal, member, link),
          ]),
        );
    };
  },
};
