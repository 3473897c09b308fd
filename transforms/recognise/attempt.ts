import type { ts } from '../../src/syntax/compiler.ts';
import type { Binding } from '../../src/semantics/binding.ts';
import type { FileContext } from '../ir/file-context.ts';
import { Refusal } from '../ir/refusals.ts';
import type { ChainVariable } from './chain.ts';
import { Budget } from './moving.ts';
import { Origins } from './origins.ts';
import { SequenceTypes } from './sequence-types.ts';

/**
 * One reading of a file. A variable is fused at all of its uses or at none, so a reading that finds one that
 * must be kept is thrown away, and the file is read again with that knowledge.
 */
export class RecognitionAttempt {
  readonly origins: Origins;
  readonly types: SequenceTypes;
  readonly budget: Budget;
  readonly variables = new Map<Binding, ChainVariable>();
  /** Why the chain that starts at a call stays as written. */
  readonly left = new Map<ts.Node, Refusal>();
  /** For each copy of a function, the call that it replaces. */
  readonly calls = new Map<ts.Node, ts.CallExpression>();
  isOutdated = false;

  constructor(
    readonly context: FileContext,
    /** The names of variables, and the calls that pass chains, that stay as written. It outlives the reading. */
    private readonly kept: Map<ts.Node, Refusal>,
  ) {
    this.origins = new Origins(context);
    this.types = new SequenceTypes(context, this.origins);
    this.budget = new Budget(context);
  }

  checkNotKept(node: ts.Node): void {
    const refusal = this.kept.get(this.context.copies.originalOf(node));
    if (refusal) throw refusal;
  }

  keep({ binding, call }: ChainVariable, refusal: Refusal): void {
    const node = this.context.copies.originalOf(call ?? binding.identifier);
    if (this.kept.has(node)) return;
    this.kept.set(node, refusal);
    this.isOutdated = true;
  }

  /** If `read` gives up, the variable is kept. */
  orKeep<Result>(variable: ChainVariable, read: () => Result): Result {
    try {
      return read();
    } catch (refusal) {
      if (refusal instanceof Refusal) this.keep(variable, refusal);
      throw refusal;
    }
  }
}
