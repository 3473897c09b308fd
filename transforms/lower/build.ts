// The building of a chain: what its recipe evaluates and checks, as the setup of a loop.
import type { ts } from '../../src/syntax/compiler.ts';
import { block, type Code, hole, js, lines } from '../ir/code.ts';
import { embed, operand } from '../ir/expressions.ts';
import { isVariable, type Setup, type SetupItem } from '../ir/plan.ts';
import type { ChoiceRecipe, Recipe, Step } from '../recognise/chain.ts';
import { isInitialisedAt } from '../recognise/variables.ts';
import { evaluateArguments } from './arguments.ts';
import { enterFunction, runStatement } from './entry.ts';
import { type Frame, Lowering } from './lowering.ts';
import { evaluateInto } from './operands.ts';

export function build(frame: Frame, recipe: Recipe): void {
  switch (recipe.kind) {
    case 'step':
      if (recipe.receiver) build(frame, recipe.receiver);
      return buildStep(frame, recipe.step);
    case 'variable':
      if (!isInitialisedAt(frame.context, recipe.variable.binding, recipe.use)) touch(frame, recipe.use);
      return;
    case 'inlined':
      enterFunction(frame, recipe.inlining)(frame);
      return build(frame, recipe.result);
    case 'preceded':
      for (const statement of recipe.statements) runStatement(frame, statement, recipe.isConfined);
      return build(frame, recipe.result);
    case 'choice':
      return buildChoice(frame, recipe);
  }
}

export function buildStep(frame: Frame, step: Step<never, unknown>): void {
  for (const { node, named } of step.args) if (named?.mayBeMissing) touch(frame, node);
  frame.ledger.operands.set(step.call ?? step, evaluateArguments(new Lowering(frame, step.operator), step));
}

/** Reads a name only for the error that this may throw. */
export function touch({ setup }: Frame, name: ts.Expression): void {
  setup.push({ code: js`void ${hole(name)};` });
}

function buildChoice(frame: Frame, { node, condition, within, whenTrue, whenFalse }: ChoiceRecipe): void {
  const flag = frame.ledger.flagOf(node);
  const { ts } = frame.context;
  const subject = within && frame.ledger.flagOf(within);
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
