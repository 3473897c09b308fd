// Which expressions probably give a `Seq` or an `AsyncSeq`. It is only a hint: fused code tests the value.
import { methodNamed } from '../../src/semantics/operators.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import { unwrap } from '../../src/syntax/tree.ts';
import type { FileContext } from '../ir/file-context.ts';
import type { SequenceType } from '../ir/provenance.ts';
import { TERMINALS } from '../operators/index.ts';
import type { Origins } from './origins.ts';
import { type MemberCall, memberCallOf } from './spine.ts';

export const isLazy = (name: string): boolean => methodNamed(name)?.kind === 'lazy';

export class SequenceTypes {
  private readonly known = new Map<ts.Node, SequenceType | undefined>();

  constructor(
    private readonly context: FileContext,
    private readonly origins: Origins,
  ) {}

  of(expression: ts.Expression): SequenceType | undefined {
    if (!this.known.has(expression)) this.known.set(expression, this.find(expression));
    return this.known.get(expression);
  }

  /** The call, if it is one of a lazy operator or a terminal on a sequence. */
  operatorCallAt(node: ts.Node): MemberCall | undefined {
    const member = memberCallOf(this.context, node);
    const isOperator = member && (isLazy(member.name) || TERMINALS.has(member.name));
    return isOperator && this.of(member.receiver) ? member : undefined;
  }

  /** The file's own syntax is asked first, since the first question to the host starts a type checker. */
  private find(expression: ts.Expression): SequenceType | undefined {
    const { ts, copies, options } = this.context;
    const node = unwrap(ts, expression);
    if (node.kind === ts.SyntaxKind.SuperKeyword) return undefined;
    const member = this.operatorCallAt(node);
    if (member && isLazy(member.name))
      return member.name === 'toAsync' ? 'AsyncSeq' : this.of(member.receiver);
    return this.origins.of(node)?.root.className ?? options.sequenceTypeOf?.(copies.originalOf(expression));
  }
}
