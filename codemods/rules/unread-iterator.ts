import { bindingOf } from '../../src/semantics/expressions.ts';
import { callsIn } from '../../src/semantics/file-facts.ts';
import { isView } from '../../src/semantics/libraries/table.ts';
import {
  type FunctionWithBody,
  isAsync,
  isFunctionWithBody,
  isThis,
  keyOf,
  membersOf,
  methodCall,
} from '../../src/syntax/nodes.ts';
import { ownerOf, spanOf, wrapped } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import { insertAt, suggest } from '../engine/edits.ts';
import type { FixOrRefusal, RuleContext } from '../engine/rule.ts';
import { isTestFile } from '../engine/test-files.ts';
import { analysisOf } from '../one-shot/analysis.ts';
import { typeNamesOf } from '../one-shot/resolve/type-names.ts';
import { quote } from '../one-shot/wording.ts';

export function unreadIterator(context: RuleContext): void {
  // A test may well check that nothing runs.
  if (isTestFile(context)) return;
  for (const call of callsIn(context.file)) {
    const { parent } = wrapped(ts, call);
    const dropped = ts.isAwaitExpression(parent) ? parent : call;
    if (!ts.isExpressionStatement(wrapped(ts, dropped).parent)) continue;
    const generator = generatorCalledBy(context, call);
    if (generator) {
      const message = `${quote(call.expression, 'This function')} is a generator, and nothing reads its result, so its body never runs. Delegate to it with \`yield*\`, or loop over it.`;
      context.report({ at: call, message, fix: delegate(call, dropped, generator) });
    } else if (analysisOf(context).resolver.factsOf(call).role === 'effect') {
      const message = `${quote(call.expression, 'This call')} only describes an effect, and nothing yields it, so it never happens. Yield it from a saga.`;
      const keyword = context.file.text.includes('typed-redux-saga') ? 'yield* ' : 'yield ';
      const canYield = dropped === call && generatorAround(call);
      const fix = canYield ? suggest(insertAt(call.getStart(), keyword)) : 'only a generator can yield it';
      context.report({ at: call, message, fix });
    } else judgeChain(context, call);
  }
}

function generatorCalledBy(context: RuleContext, call: ts.CallExpression): FunctionWithBody | undefined {
  const { resolver } = analysisOf(context);
  const method = methodCall(call);
  const binding = bindingOf(call.expression);
  const owner = method && isThis(method.receiver) ? resolver.shapeOf(method.receiver) : undefined;
  const isInFile = owner
    ? membersOf(owner).some((member) => keyOf(member) === method!.name)
    : binding && binding.kind !== 'import';
  // Only in a generator is a missing `yield*` likely enough to be worth a type checker.
  const callee = isInFile || generatorAround(call) ? resolver.calleeOf(call) : undefined;
  if (!callee?.asteriskToken) return undefined;
  if (!ts.isMethodDeclaration(callee)) return ts.isPropertyAssignment(callee.parent) ? undefined : callee;
  // A decorator, MobX or a framework that is given an object may replace a method with one that runs it.
  const isReplaced =
    ts.getDecorators(callee) ||
    !ts.isClassLike(callee.parent) ||
    /make(?:Auto)?Observable/.test(callee.parent.getText());
  return isReplaced ? undefined : callee;
}

function generatorAround(node: ts.Node): FunctionWithBody | undefined {
  const owner = ownerOf(ts, node);
  return isFunctionWithBody(owner) && owner.asteriskToken ? owner : undefined;
}

function delegate(call: ts.CallExpression, dropped: ts.Node, generator: FunctionWithBody): FixOrRefusal {
  const owner = generatorAround(call);
  if (!owner || (isAsync(generator) && !isAsync(owner)))
    return 'only the author knows what to do with its elements';
  const start = dropped.getStart();
  const end = ts.isAwaitExpression(dropped) ? dropped.expression.getStart() : start;
  return suggest({ start, end, text: 'yield* ' });
}

function judgeChain(context: RuleContext, call: ts.CallExpression): void {
  const { resolver, sources } = analysisOf(context);
  const { library } = resolver;
  const method = methodCall(call);
  if (!method) return;
  const isLazyOn = (type: string): boolean =>
    library.is(type, 'seq', 'iterator', 'generator') && isView(library.member(type, method.name)?.receiver);
  if (!isLazyOn('Seq')) return;
  const types = typeNamesOf(resolver, method.receiver);
  const isLazy = types?.length
    ? types.every(isLazyOn)
    : isLazyOn('IteratorObject') && sources.isBuiltInIterator(method.receiver);
  if (!isLazy) return;

  const { name } = call.expression as ts.PropertyAccessExpression;
  const message = `\`${method.name}\` is lazy and changes nothing in place, and nothing reads its result, so this statement does nothing. Keep the result, or end the chain with \`forEach\`.`;
  const isSync = !types?.some((type) => library.type(type).async);
  const fix: FixOrRefusal =
    name && isSync && ['map', 'tap'].includes(keyOf(call.expression)!)
      ? suggest({ ...spanOf(name), text: 'forEach' })
      : 'only the author knows what to do with its elements';
  context.report({ at: name ?? call, message, fix });
}
