import type { ts } from '../../src/syntax/compiler.ts';
import { unwrap } from '../../src/syntax/tree.ts';
import { block, type Code, hole, js, lines } from '../ir/code.ts';
import { embed } from '../ir/expressions.ts';
import { isConstantVariable } from '../recognise/stability.ts';
import type { Frame } from './frame.ts';
import { openScope } from './scope.ts';

/** Whether the argument is a variable that has its one value before the outermost loop starts. */
export function isReadInPlace({ context, site, isDeferred }: Frame, node: ts.Expression): boolean {
  return !isDeferred && isConstantVariable(context, node, site);
}

/** Evaluates an argument before the loop, and gives code that reads its value at no cost. */
export function evaluateOperand(frame: Frame, node: ts.Expression, hint: string): Code {
  const { context } = frame;
  const evaluated = frame.lowered.evaluated.get(node);
  if (evaluated) return evaluated;
  if (isReadInPlace(frame, node)) return hole(unwrap(context.ts, node));
  return evaluate(frame, [node], embed(context.ts, node), hint);
}

/** Holds `value`, which is made of the user's `pieces`, in a new variable. */
export function evaluate(frame: Frame, pieces: readonly ts.Node[], value: Code, hint: string): Code {
  const name = frame.names.pool.fresh(hint);
  evaluateInto(frame, name, pieces, value);
  return [name];
}

export function evaluateInto(
  { context, names, aliases, setup }: Frame,
  name: string,
  pieces: readonly ts.Node[],
  value: Code,
  isMutable = false,
): void {
  const { needsBlock, copies, prologue } = openScope(context, names, { pieces, aliases });
  if (needsBlock) setup.push({ name }, { code: lines(copies, block(prologue, js`${name} = ${value};`)) });
  else setup.push({ code: prologue }, { name, value, isMutable });
}

/** Reads a name only for the error that this may throw. */
export function touch({ setup }: Frame, name: ts.Expression): void {
  setup.push({ code: js`void ${hole(name)};` });
}

/** The run-time test for a real `Seq` or `AsyncSeq`. */
export function isRealSequence({ context, isAsync }: Pick<Frame, 'context' | 'isAsync'>, value: Code): Code {
  return js`${context.helpers.use(isAsync ? 'isAsyncSeq' : 'isSeq')}(${value})`;
}
