// Async steps that are handed on, as one step of the runtime's loop. An async function would cost a promise for each
// element, so the step is a row of plain functions, and waits between two only where a callback gives a promise.
import { block, type Code, js, lines, type Replacement } from '../ir/code.ts';
import { isPrimitive, isThenable } from '../ir/expressions.ts';
import type { Variable } from '../ir/plan.ts';
import { build } from '../lower/build.ts';
import type { Frame } from '../lower/frame.ts';
import { Lowering } from '../lower/lowering.ts';
import type { Callback } from '../operators/toolkit.ts';
import type { PieceSite, Step } from '../recognise/chain.ts';
import { memberCallOf } from '../recognise/spine.ts';
import { arrow, declare } from './emission.ts';

/** Each step is a `map`, a `filter` or a `tap` whose callback is inlined. */
export function emitAsyncPiece(frame: Frame, { chain }: PieceSite, base: Code): Replacement {
  const { context, names, lowered } = frame;
  build(frame, chain.expression);
  const [current, settled] = [names.pool.fresh('current'), names.pool.fresh('settled')];
  const steps = chain.links.slice(1) as Step[];
  const operators = steps.map(({ call }) => memberCallOf(context, call!)!.name);
  const continuations = operators.map((name) =>
    names.pool.fresh(`after${name[0]!.toUpperCase()}${name.slice(1)}`),
  );
  const state: Variable[] = [];

  const visits = steps.map((step, at): Code => {
    const lowering = new Lowering(frame, step.operator);
    const [callback] = lowered.operands.get(step.call!)!(frame, step) as [Callback];
    const input = lowering.nameFor(callback, 0, 'item');
    const index = lowering.count(callback, 1);
    state.push(...index.state);
    const result = callback.apply([{ name: input, isConstant: true }, ...index.args]);
    const [next, outcome] = [continuations[at]!, names.pool.fresh('result')];
    // `merge` and timed `chunks` may close the traversal while it waits. The runtime then calls no later step.
    const resume = at + 1 < steps.length ? `(${settled}) => !${current}.isDone && ${next}(${settled})` : next;
    const later = `${context.global('Promise')}.resolve(${outcome}).then(${resume})`;
    const goOn = isPrimitive(context.ts, result.value)
      ? js`return ${next}(${result.value});`
      : lines(
          js`const ${outcome} = ${result.value};`,
          `return ${isThenable(outcome)} ? ${later} : ${next}(${outcome});`,
        );
    return lines(`const ${input} = ${current}.value;`, index.steps, result.steps, goOn);
  });

  const place = { names: names.pool };
  const functions = operators.map((name, at) => {
    const use = { map: `${current}.value = ${settled};`, filter: `if (!${settled}) return false;` }[name];
    return js`var ${continuations[at]} = ${arrow(place, use ? settled : '', use, visits[at + 1] ?? 'return true;')};`;
  });
  const open = block(declare(state), ...functions, js`return ${arrow(place, '', visits[0])};`);
  return { statements: [], value: js`${base}.withStep((${current}) => ${open})` };
}
