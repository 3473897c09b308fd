// A function that is given a chain and ends it, as statements of its caller.
import { isAsyncFunction } from '../../src/syntax/tree.ts';
import { bind, block, type Code, js, lines, type Replacement, statementHole } from '../ir/code.ts';
import { declare } from './emission.ts';
import { embed } from '../ir/expressions.ts';
import type { SetupItem } from '../ir/plan.ts';
import { shapeOfBody } from '../recognise/callbacks.ts';
import type { Inlining } from '../recognise/chain.ts';
import { breakAtReturns, takeHoistedFrom } from '../lower/callback.ts';
import { enterFunction } from '../lower/entry.ts';
import type { Frame } from '../lower/frame.ts';

/** Unless the call `isHoisted`, the statements will be the body of a function. */
export function lowerInlinedCall(frame: Frame, inlining: Inlining, isHoisted: boolean): Replacement {
  const { context, names } = frame;
  const { ts } = context;
  const bindParameters = enterFunction(frame, inlining);
  const { statements, result, returns } = shapeOfBody(context, inlining.copy.body!);
  const body = lines(...statements.map(statementHole), result && takeHoistedFrom(context, result));
  const value = result && embed(ts, result);
  const variable = names.pool.fresh('result');

  if (isAsyncFunction(context.ts, inlining.copy)) {
    // What a default throws rejects the promise.
    const setup: SetupItem[] = [];
    bindParameters({ ...frame, setup });
    const promise = js`(async () => ${block(declare(setup), body, value && js`return ${value};`)})()`;
    return { statements: bind(variable, promise), value: [variable] };
  }
  bindParameters(frame);
  if (!isHoisted) return { statements: body, value };
  if (returns.length === 0)
    return { statements: lines(body, value && bind(variable, value)), value: value && [variable] };

  const nothing = [context.global('undefined')];
  const assign = (returned: Code | undefined): Code => js`${variable} = ${returned ?? nothing};`;
  const label = breakAtReturns(context, names, { statements, returns }, assign);
  // Assigned even then, because a `finally` block can cancel a `return` and run on to the end.
  const end = returns.at(-1) !== statements.at(-1) && assign(nothing);
  return { statements: lines(`let ${variable};`, js`${label}${block(body, end)}`), value: [variable] };
}
