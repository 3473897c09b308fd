// Chooses, at run time, between a piece and its chain as written.
import type { ts } from '../../src/syntax/compiler.ts';
import { block, type Code, js, lines, type Replacement, textOf } from '../ir/code.ts';
import type { Frame } from '../lower/frame.ts';
import { evaluateOperand, isRealSequence } from '../lower/operands.ts';
import type { RunTimeChoice } from '../lower/site.ts';
import type { SequenceGuard } from '../recognise/chain.ts';
import { asWritten, eitherValue } from './as-written.ts';
import { declare } from './emission.ts';

/** Call it before the chain is lowered: it evaluates what both branches use. */
export function openSequenceGuard(
  frame: Frame,
  node: ts.Expression,
  { base, written, shared, copied }: SequenceGuard,
): RunTimeChoice & { readonly base: Code } {
  const { context, lowered, setup } = frame;
  const evaluated = new Map<ts.Node, Code>();
  for (const operand of [base, ...shared]) {
    const value = evaluateOperand(frame, operand, operand === base ? 'seq' : 'callback');
    lowered.evaluated.set(operand, value);
    if (textOf(value)) evaluated.set(operand, value);
  }
  const sequence = lowered.evaluated.get(base)!;
  const setupStart = setup.length;

  const choose = (fused: Code, otherwise: Code): Code =>
    js`if (${isRealSequence(frame, sequence)}) ${block(lines(declare(setup.splice(setupStart)), fused))} else ${block(otherwise)}`;
  const chain = (): Code => (written === base ? sequence : asWritten(context, written, copied, evaluated));
  return {
    base: sequence,
    aroundValue: (fused: Replacement) =>
      eitherValue(frame, node, fused, (loop, otherwise) => choose(loop, otherwise()), chain),
  };
}
