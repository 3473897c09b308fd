// The expressions that turn a chunk into text.
import { type Condition, conditionsOf } from '../../src/semantics/conditions.ts';
import { bindingOf, constantOf } from '../../src/semantics/expressions.ts';
import { methodCalledOn, usesOf, type Value } from '../../src/semantics/uses.ts';
import { isAccess, isAssignment, isBinary, keyOf, methodCall } from '../../src/syntax/nodes.ts';
import { contains, unwrap } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { RuleContext } from '../engine/rule.ts';
import { analysisOf } from '../one-shot/analysis.ts';
import type { ChunkReader } from './readers.ts';

/** An expression that gives the text of one chunk. */
export interface Decoding {
  readonly text: ts.Expression;
  /** The `new TextDecoder()` that does it, and the call of `decode`. */
  readonly by?: { readonly decoder: ts.NewExpression; readonly call: ts.CallExpression };
  readonly encoding?: ts.Expression;
}

/** The places that convert a reader's chunks to text in so many words. */
export function decodingsIn(context: RuleContext, { uses, repeated }: ChunkReader): Decoding[] {
  // `if (!hasStarted) { hasStarted = true; … }` only takes a look at the first chunk.
  const isFirstOnly = ({ test, holds, region }: Condition): boolean =>
    !!bindingOf(test)?.writes.some(
      ({ node }) =>
        contains(region, node) &&
        isAssignment(node.parent) &&
        constantOf(node.parent.right)?.value === !holds,
    ) && !contains(region, test);
  const all = uses
    .filter((use) => !conditionsOf(use, repeated).some(isFirstOnly))
    .flatMap((use) => decodingOf(context, use));
  return [...new Map(all.map((each) => [each.text, each])).values()];
}

function decodingOf(context: RuleContext, use: Value): Decoding[] {
  const method = methodCalledOn(use);
  if (method?.name === 'toString') return [{ text: method.call, encoding: method.call.arguments[0] }];
  const { parent: call } = use;
  if (ts.isTemplateSpan(call) && /^`\$\{[^}]*\}`$/.test(call.parent.getText()))
    return [{ text: call.parent }];
  if (isBinary(call, '+') && [call.left, call.right].some((side) => constantOf(side)?.value === ''))
    return [{ text: call }];
  if (!ts.isCallOrNewExpression(call) || call.arguments?.[0] !== use) return [];
  const name = analysisOf(context).resolver.libraryName(call.expression);
  if (name === 'String') return [{ text: call }];
  if (name === 'Buffer.from' || name === 'Uint8Array')
    return usesOf(call).flatMap((copy) => (copy.end > use.end ? decodingOf(context, copy) : []));
  const decode = methodCall(call);
  const decoder = decode?.name === 'decode' ? textDecoderAt(context, decode.receiver) : undefined;
  return decoder && ts.isCallExpression(call)
    ? [{ text: call, by: { decoder, call }, encoding: decoder.arguments?.[0] }]
    : [];
}

function textDecoderAt(context: RuleContext, receiver: ts.Expression): ts.NewExpression | undefined {
  const { resolver } = analysisOf(context);
  const owner = isAccess(receiver) ? resolver.shapeOf(receiver.expression) : undefined;
  const value = owner
    ? resolver.valuesOfField(owner, keyOf(receiver) ?? '')?.[0]
    : bindingOf(receiver)?.initializer;
  const made = unwrap(ts, value ?? receiver);
  return ts.isNewExpression(made) && /\bTextDecoder$/.test(made.expression.getText()) ? made : undefined;
}
