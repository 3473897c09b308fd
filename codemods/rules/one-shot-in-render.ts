import { unwrap } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { FixOrRefusal, RuleContext } from '../engine/rule.ts';
import { analysisOf } from '../one-shot/analysis.ts';
import { collected } from '../one-shot/fixes/collect.ts';
import { DECLARED_ITERATOR } from '../one-shot/fixes/remedy.ts';
import { keyOf, methodCall } from '../../src/syntax/nodes.ts';
import { type Handover, Rendering } from '../one-shot/render/rendering.ts';
import { namesInAnnotation } from '../one-shot/resolve/type-names.ts';
import { quote } from '../one-shot/wording.ts';

export function oneShotInRender(context: RuleContext): void {
  for (const handover of new Rendering(context).handovers()) {
    const { value, source, traversal } = handover;
    const outcome = source.afterEarlyExit === 'guarded' ? 'throws AlreadyConsumedError' : 'finds it empty';
    const advice = source.kind === 'seq' ? 'Call `cache()` on it.' : 'Collect it with `Array.from`.';
    context.report({
      at: value,
      message: `${quote(value, 'This value')} is ${source.noun}, and can be traversed only once. ${rereadOf(handover)} ${outcome}. ${advice}`,
      related: traversal && [{ at: traversal, message: 'This traversal runs again.' }],
      fix: remedyFor(context, handover),
    });
  }
}

function rereadOf({ to, holder }: Handover): string {
  switch (to) {
    case 'child':
      return 'The framework reads children again, as React does in development and when only a child renders, and then';
    case 'prop':
      return `When the component renders again with the same \`${keyOf(holder!) ?? 'prop'}\`, it`;
    case 'cell':
      return `${quote((holder as ts.CallExpression).expression, 'The framework')} keeps it, so every render or read after the first`;
    case 'state':
      return 'The component keeps it, so every render after the first';
    case 'module':
      return 'It is made once, outside the component, so every render after the first';
  }
}

function remedyFor(context: RuleContext, { value, holder, readers }: Handover): FixOrRefusal {
  const { resolver } = analysisOf(context);
  const [type] = (holder && ts.isCallExpression(holder) && holder.typeArguments) || [];
  const asked = type ? namesInAnnotation(resolver, type) : [];
  if (asked.some((name) => resolver.library.is(name, 'iterator', 'generator'))) return DECLARED_ITERATOR;
  const origin = originOf(context, value);
  return origin ? collected(context, origin, readers) : 'the value is made by other code';
}

/** Collecting helps only where the value is new. */
function originOf(context: RuleContext, expression: ts.Expression): ts.Expression | undefined {
  const { resolver, sources } = analysisOf(context);
  const value = unwrap(ts, expression);
  if (sources.of(value)?.remakeable) return value;
  const receiver = methodCall(value)?.receiver;
  if (receiver && sources.of(receiver)) return originOf(context, receiver);
  if (ts.isCallExpression(value)) return value;
  const declaration = resolver.declarationOf(value);
  const holdsValue =
    declaration && (ts.isVariableDeclaration(declaration) || ts.isPropertyDeclaration(declaration));
  return holdsValue && declaration.initializer && declaration.getSourceFile() === context.file
    ? originOf(context, declaration.initializer)
    : undefined;
}
