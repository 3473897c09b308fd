// Every chain of a file as it is written: a sequence, the operators that are called on it, and what reads it.
import { ASYNC_SEQ_KEY, SEQ_KEY } from '../../src/runtime/protocol.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import { unwrap, walk } from '../../src/syntax/tree.ts';
import type { FileContext } from '../ir/file-context.ts';
import type { SequenceType } from '../ir/provenance.ts';
import { TERMINALS } from '../operators/index.ts';
import { arrayReadAt } from './candidates.ts';
import { isLazy, type SequenceTypes } from './sequence-types.ts';
import type { MemberCall } from './spine.ts';

export interface WrittenChain {
  /** The sequence that it starts from: a root, a variable, a field, or the call of any other function. */
  readonly base: ts.Expression;
  /** The lazy operators, from the base on. */
  readonly calls: readonly MemberCall[];
  /** Absent if the chain is handed on. */
  readonly consumer?: WrittenConsumer;
  /** The consumer's node, or else the last call. */
  readonly node: ts.Node;
  /** What the last call gives. */
  readonly type: SequenceType;
}

export type WrittenConsumer =
  | { readonly kind: 'terminal'; readonly member: MemberCall }
  | { readonly kind: 'loop'; readonly node: ts.ForOfStatement }
  /** `node` is a call of `Array.from`, an array that holds only the spread, or else the spread. */
  | { readonly kind: 'array'; readonly node: ts.Expression };

/** Outer chains come before those in them. */
export function chainsIn(context: FileContext, types: SequenceTypes, tree: ts.Node): WrittenChain[] {
  const { ts } = context;
  const chains: WrittenChain[] = [];
  const seen = new Set<ts.Node>();

  function add(node: ts.Node, last: ts.Expression, consumer?: WrittenConsumer): void {
    const type = types.of(last);
    if (!type) return;
    const calls: MemberCall[] = [];
    let base = last;
    for (let member; (member = types.operatorCallAt(unwrap(ts, base))) && isLazy(member.name);) {
      calls.push(member);
      seen.add(member.call);
      base = member.receiver;
    }
    chains.push({ base, calls: calls.reverse(), consumer, node, type });
  }

  walk(tree, (node) => {
    if (isUnfusedBranch(context, node)) return false;
    if (seen.has(node)) return true;
    const read = arrayReadAt(context, node);
    const member = read ? undefined : types.operatorCallAt(node);
    if (ts.isForOfStatement(node)) add(node, node.expression, { kind: 'loop', node });
    else if (read) add(node, read.iterable, { kind: 'array', node: read.array ?? (node as ts.Expression) });
    else if (member && TERMINALS.has(member.name)) add(node, member.receiver, { kind: 'terminal', member });
    else if (member) add(node, member.call);
    return true;
  });
  return chains;
}

/** Whether the file has been fused before, and this is where it runs a chain on a value that is no real sequence. */
function isUnfusedBranch({ ts, scopes }: FileContext, node: ts.Node): boolean {
  const { parent } = node;
  if (!parent || !ts.isIfStatement(parent) || parent.elseStatement !== node) return false;
  const test = ts.isCallExpression(parent.expression) && scopes.functionOf(parent.expression.expression);
  return !!test && [SEQ_KEY, ASYNC_SEQ_KEY].some((key) => test.getText().includes(key.description!));
}
