// The building of a chain: what its expression evaluates and checks, as the setup of a loop.
import { block, type Code, js, lines } from '../ir/code.ts';
import { embed, operand } from '../ir/expressions.ts';
import { isVariable, type Setup, type SetupItem } from '../ir/plan.ts';
import type { AnyStep, ChainExpression, ChoiceExpression } from '../recognise/chain.ts';
import { evaluateArguments } from './arguments.ts';
import { enterFunction, runStatement } from './entry.ts';
import type { Frame } from './frame.ts';
import { Lowering } from './lowering.ts';
import { evaluateInto, touch } from './operands.ts';

export function build(frame: Frame, expression: ChainExpression): void {
  switch (expression.kind) {
    case 'step':
      if (expression.receiver) build(frame, expression.receiver);
      return buildStep(frame, expression.step);
    case 'variable':
      if (!expression.variable.binding.isInitialisedAt(expression.use)) touch(frame, expression.use);
      return;
    case 'inlined':
      enterFunction(frame, expression.inlining)(frame);
      return build(frame, expression.result);
    case 'preceded':
      for (const statement of expression.statements) runStatement(frame, statement, expression.isConfined);
      return build(frame, expression.result);
    case 'choice':
      return buildChoice(frame, expression);
  }
}

export function buildStep(frame: Frame, step: AnyStep): void {
  for (const { node, named } of step.args) if (named?.mayBeMissing) touch(frame, node);
  frame.lowered.operands.set(
    step.call ?? step,
    evaluateArguments(new Lowering(frame, step.operator), step, build),
  );
}

function buildChoice(frame: Frame, { node, condition, within, whenTrue, whenFalse }: ChoiceExpression): void {
  const flag = frame.lowered.flagOf(node);
  const { ts } = frame.context;
  const subject = within && frame.lowered.flagOf(within);
  if (subject && node === within.caseBlock.clauses[0])
    evaluateInto(frame, subject, [within.expression], embed(ts, within.expression));
  const test = embed(ts, condition);
  evaluateInto(frame, flag, [condition], subject ? js`${subject} === ${operand(ts, test)}` : test);
  const [first, second] = [whenTrue, whenFalse].map((arm) => {
    const setup: SetupItem[] = [];
    build({ ...frame, setup }, arm);
    frame.setup.push(...setup.filter(isVariable).map(({ name }) => ({ name })));
    return assigning(setup);
  }) as [Code, Code];
  if (first.length === 0 && second.length === 0) return;
  frame.setup.push({
    code: js`if (${flag}) ${block(first)}${second.length > 0 && js` else ${block(second)}`}`,
  });
}

/** The setup as statements, for when its variables are declared further out. */
export function assigning(setup: Setup): Code {
  return lines(
    ...setup.map((item) => (isVariable(item) ? item.value && js`${item.name} = ${item.value};` : item.code)),
  );
}
