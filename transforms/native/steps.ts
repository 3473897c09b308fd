// A native chain in the form that lowering takes from a `Seq` chain.
import type { FileContext } from '../ir/file-context.ts';
import type { Definition } from '../operators/definition.ts';
import type { Consumer, Stream } from '../ir/plan.ts';
import { inlineFunctionOf } from '../recognise/callbacks.ts';
import type { Argument, Step } from '../recognise/chain.ts';
import { callsBack } from './links.ts';
import type { NativeCall } from './spine.ts';

export interface Steps {
  readonly source: Step;
  readonly steps: readonly Step<Stream, Stream>[];
  /** Absent for a `for…of`. */
  readonly terminal?: Step<Stream, Consumer>;
}

/** It has no operator's name, so none of the checks that `Seq` makes of its arguments. */
export function stepOf<Input, Output>(
  args: readonly Argument[],
  lower: Definition<Input, Output>['lower'],
): Step<Input, Output> {
  return { definition: { parameters: args.map(({ kind }) => kind), lower }, operator: undefined, args };
}

/** A callback that cannot be inlined is a plain value. */
export function argumentsOf(context: FileContext, link: NativeCall): Argument[] {
  const isCount = ['slice', 'take', 'drop'].includes(link.name);
  return link.args.map((node, at) => {
    const inline =
      at === 0 && callsBack(link) ? inlineFunctionOf(context, node, link.node, false) : undefined;
    return inline ? { kind: 'callback', node, inline } : { kind: isCount ? 'number' : 'value', node };
  });
}
