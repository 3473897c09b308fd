import { isSeqfuseModule, isSeqfusePackage } from '../../src/syntax/adapter-module.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import { type Imported, importedBy } from '../../src/semantics/imports.ts';
import { findNode, ownerOf, unwrap } from '../../src/syntax/tree.ts';
import type { FileContext } from '../ir/file-context.ts';
import { originOf } from '../ir/provenance.ts';
import { ADAPTERS } from '../operators/index.ts';

/** The call that starts a chain: `Seq.from(…)`, `AsyncSeq.range(…)`, or an adapter. */
export interface Root {
  readonly call: ts.CallExpression;
  readonly name: string;
  /** Absent for an adapter. */
  readonly className?: 'Seq' | 'AsyncSeq';
  readonly isAsync: boolean;
}

export function rootOf({ ts, scopes, options }: FileContext, call: ts.CallExpression): Root | undefined {
  const exportAt = (name: ts.Expression): Imported | undefined => {
    const imported = importedBy(ts, scopes, name);
    const origin = originOf(imported, options);
    // In `require('./barrel').Seq`, the name also runs a module of the user's, so it cannot be fused away.
    return origin !== imported && findNode(name, ts.isCallExpression) ? undefined : origin;
  };
  const adapter = exportAt(call.expression);
  if (adapter?.name && ADAPTERS.has(adapter.name) && isSeqfuseModule(adapter.module)) {
    return { call, name: adapter.name, isAsync: /^from(Async|Reader$)/.test(adapter.name) };
  }
  const callee = unwrap(ts, call.expression);
  if (!ts.isPropertyAccessExpression(callee)) return undefined;
  const owner = exportAt(callee.expression);
  if (!owner || !isSeqfusePackage(owner.module) || (owner.name !== 'Seq' && owner.name !== 'AsyncSeq'))
    return undefined;
  return { call, name: callee.name.text, className: owner.name, isAsync: owner.name === 'AsyncSeq' };
}

/** The function, or the file, that loads seqfuse for this root. */
export function loaderOf({ ts, scopes }: FileContext, call: ts.CallExpression): ts.Node {
  const name = findNode(call.expression, ts.isIdentifier) as ts.Identifier | undefined;
  return ownerOf(ts, (name && scopes.resolve(name)?.identifier) ?? call);
}
