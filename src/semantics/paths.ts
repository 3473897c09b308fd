// The common questions about paths, answered by the control-flow analysis.
import type { Compiler, ts } from '../syntax/compiler.ts';
import { contains, isClosure } from '../syntax/tree.ts';
import { ControlFlow } from './control-flow.ts';

/** Has a few states, which compare by identity. It answers `undefined` to give a path up. */
export interface StateMachine<State> {
  /** `node` has just been evaluated. A nested function is one node, and is not entered. */
  after(state: State, node: ts.Node): State | undefined;
  /** `test`, which has no `!`, `&&` or `||` at its top, came out as `outcome`. */
  assume?(state: State, test: ts.Expression, outcome: boolean): State | undefined;
}

/** `a` itself, if `b` adds nothing to it. */
export function union<T>(a: readonly T[], b: readonly T[]): readonly T[] {
  const added = b.filter((each) => !a.includes(each));
  return added.length === 0 ? a : [...a, ...new Set(added)];
}

/**
 * Runs a machine along every path, and gives the states that it can be in. It is for finding bugs, so only
 * likely exceptions count: those of a `throw`, and those of a call that has already done its work.
 */
export function alongPaths<State>(ts: Compiler, machine: StateMachine<State>): ControlFlow<readonly State[]> {
  const step = (states: readonly State[], next: (state: State) => State | undefined): State[] | undefined => {
    const reached = new Set(states.map(next).filter((state) => state !== undefined));
    return reached.size > 0 ? [...reached] : undefined;
  };
  return new ControlFlow<readonly State[]>(ts, {
    join: union,
    after: (states, node) => step(states, (state) => machine.after(state, node)),
    assume: (states, test, outcome) =>
      machine.assume ? step(states, (state) => machine.assume!(state, test, outcome)) : states,
    thrown: (states, node) =>
      ts.isCallOrNewExpression(node) || ts.isAwaitExpression(node) ? states : undefined,
  });
}

/** Whether control never reaches the end of the statement. */
export function alwaysLeaves(ts: Compiler, statement: ts.Statement): boolean {
  const flow = new ControlFlow<true>(ts, {
    join: () => true,
    after: () => true,
    skips: (_, node) => ts.isExpression(node),
  });
  return flow.run([statement], true) === undefined;
}

/**
 * Which of `writes` can be the last to have run when `use` is evaluated, in the statements of `scope`.
 * `first` stands for none of them.
 */
export function reachingWrites(
  ts: Compiler,
  scope: ts.Node,
  [first, ...writes]: readonly ts.Node[],
  use: ts.Node,
): readonly ts.Node[] {
  let reaching: readonly ts.Node[] = [];
  const flow = new ControlFlow<readonly ts.Node[]>(ts, {
    join: union,
    after(last, node) {
      if (node === use || (isClosure(ts, node) && contains(node, use))) reaching = union(reaching, last);
      return writes.includes(node) ? [node] : last;
    },
    skips: (_, node) => ts.isExpression(node) && ![use, ...writes].some((each) => contains(node, each)),
  });
  flow.run((scope as Partial<ts.Block>).statements ?? [scope], [first!]);
  return reaching;
}
