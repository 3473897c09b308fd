// The start of an inlined function: its arguments, its parameters and its first statements.
import type { ts } from '../../src/syntax/compiler.ts';
import { boundNames } from '../../src/syntax/tree.ts';
import { block, type Code, hole, join, js, lines, statementHole } from '../ir/code.ts';
import { embed } from '../ir/expressions.ts';
import type { Inlining } from '../recognise/chain.ts';
import { invocationOf } from '../recognise/functions.ts';
import type { Frame } from './frame.ts';
import { evaluate, evaluateInto, touch } from './operands.ts';

/** Evaluates the callee and the arguments. Gives the function that does the rest: defaults and patterns. */
export function enterFunction(frame: Frame, inlining: Inlining): (inside: Frame) => void {
  const { ts, rewrites } = frame.context;
  const { call, copy, chains, isConfined } = inlining;
  const { args, isPiped } = invocationOf(frame.context, call);

  const bound = new Set<ts.ParameterDeclaration | undefined>();
  const pass = (argument: ts.Expression, position: number): Code => {
    const parameter = copy.parameters[position];
    const chain = chains.get(position);
    const isPlain =
      parameter && ts.isIdentifier(parameter.name) && !parameter.initializer && !parameter.dotDotDotToken;
    if (!chain && !isPlain) return evaluate(frame, [argument], embed(ts, argument), 'argument');
    bound.add(parameter);
    if (chain) frame.setup.push(...frame.lowered.passed.get(chain)!);
    else declare(frame, parameter!.name, [argument], embed(ts, argument), isConfined);
    return [];
  };
  // The chain before `pipe` is built before the function is read.
  const values = isPiped ? [pass(args[0]!, 0)] : [];
  evaluateCallee(frame, inlining);
  for (const argument of args.slice(values.length)) values.push(pass(argument, values.length));

  return (inside) => {
    const nothing = [frame.context.global('undefined')];
    copy.parameters.forEach((parameter, position) => {
      if (bound.has(parameter)) return;
      const { name, initializer, dotDotDotToken } = parameter;
      const given = dotDotDotToken ? js`[${join(values.slice(position), ', ')}]` : values[position];
      const fallback = initializer && embed(ts, initializer);
      const value =
        given && fallback ? js`${given} === ${nothing} ? ${fallback} : ${given}` : (given ?? fallback);
      declare(inside, name, initializer ? [initializer] : [], value ?? nothing, isConfined);
    });
    // The variables for what the function goes on to assign to a chain parameter.
    inside.setup.push({ code: rewrites.takeHoisted(copy) });
  };
}

function evaluateCallee(frame: Frame, { call, self, mayBeMissing }: Inlining): void {
  const { ts } = frame.context;
  const callee = invocationOf(frame.context, call).target;
  if (self) {
    const { expression: receiver, name } = callee as ts.PropertyAccessExpression;
    evaluateInto(frame, self, [receiver], embed(ts, receiver));
    frame.setup.push({ code: js`void ${self}.${name.text};` });
  } else if (mayBeMissing) {
    touch(frame, callee);
  }
}

export function runStatement(frame: Frame, statement: ts.Statement, isConfined: boolean): void {
  const { ts } = frame.context;
  if (!isConfined || !ts.isVariableStatement(statement))
    return void frame.setup.push({ code: statementHole(statement) });
  for (const { name, initializer } of statement.declarationList.declarations) {
    const value = initializer ? embed(ts, initializer) : [frame.context.global('undefined')];
    declare(frame, name, initializer ? [initializer] : [], value, true);
  }
}

/** Gives a variable, or those of a pattern, a `value` that is made of the user's `pieces`. */
function declare(
  frame: Frame,
  target: ts.BindingName,
  pieces: ts.Node[],
  value: Code,
  isConfined: boolean,
): void {
  const { context, names, setup } = frame;
  const { ts, scopes } = context;
  const variables = boundNames(ts, target);
  const isMutable = variables.some((variable) => scopes.resolve(variable)!.isReassigned);
  if (ts.isIdentifier(target)) return evaluateInto(frame, target.text, pieces, value, isMutable);
  if (!isConfined)
    return void setup.push({ code: js`${isMutable ? 'let' : 'const'} ${hole(target)} = ${value};` });

  // A pattern declares as it assigns, so its variables are carried out of a block.
  const whole = evaluate(frame, pieces, value, 'argument');
  const carriers = variables.map(({ text }) => ({ name: text, carrier: names.pool.fresh('part') }));
  const carry = lines(...carriers.map(({ name, carrier }) => `${carrier} = ${name};`));
  setup.push(
    ...carriers.map(({ carrier }) => ({ name: carrier })),
    { code: block(js`const ${hole(target)} = ${whole};`, carry) },
    ...carriers.map(({ name, carrier }) => ({ name, value: [carrier] })),
  );
}
