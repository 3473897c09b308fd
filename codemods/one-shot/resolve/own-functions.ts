// The functions of a file, and the values that pass through them. No type checker is needed.
import { bindingOf, mentionsOf } from '../../../src/semantics/expressions.ts';
import { nodesIn } from '../../../src/semantics/file-facts.ts';
import { usesOf, type Value } from '../../../src/semantics/uses.ts';
import {
  callOf,
  functionDeclaredBy,
  type FunctionWithBody,
  isAccess,
  isAssignment,
  isFunctionWithBody,
  isThis,
  keyOf,
  membersOf,
  methodCall,
  returnedBy,
} from '../../../src/syntax/nodes.ts';
import { ownerOf, parametersOf, unwrap } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';

/** The function of the same file that an expression stands for: by its name, as a method of an object made there, or from a factory. */
export function ownFunctionAt(expression: ts.Expression): FunctionWithBody | undefined {
  const node = unwrap(ts, expression);
  if (isFunctionWithBody(node)) return node;
  const method = methodCall(node);
  if (method?.name === 'bind' && method.args.length === 1) return ownFunctionAt(method.receiver);
  if (ts.isCallExpression(node)) {
    const factory = ownFunctionAt(node.expression);
    const [made, another] = factory ? returnedBy(factory).map((result) => unwrap(ts, result)) : [];
    return made && !another && isFunctionWithBody(made) ? made : undefined;
  }
  if (!isAccess(node)) {
    const binding = bindingOf(node);
    return binding && !binding.isReassigned ? functionDeclaredBy(binding.declaration) : undefined;
  }
  const receiver = unwrap(ts, bindingOf(node.expression)?.value ?? node.expression);
  const isNamed = (member: ts.Node): boolean => keyOf(member) === keyOf(node);
  const isShape = (each: ts.Node): each is ts.ClassLikeDeclaration | ts.ObjectLiteralExpression =>
    ts.isClassLike(each) || ts.isObjectLiteralExpression(each);
  const maker = ts.isNewExpression(receiver) ? bindingOf(receiver.expression)?.declaration : undefined;
  if (!maker && !isThis(receiver)) return undefined;
  for (let shape = maker ?? receiver; shape; shape = shape.parent) {
    const member = isShape(shape) && membersOf(shape).findLast(isNamed);
    if (member) return functionDeclaredBy(member);
  }
  const [only, another] = nodesIn(node.getSourceFile())
    .filter(isAssignment)
    .filter(({ left }) => isAccess(left) && keyOf(left.expression) === 'prototype' && isNamed(left));
  return only && !another && isFunctionWithBody(only.right) ? only.right : undefined;
}

/** The parameter of a function of this file that receives a use. */
export function parameterFor(use: ts.Node): ts.ParameterDeclaration | undefined {
  const { parent: call } = use;
  const callee = ts.isCallExpression(call) && call.expression !== use && ownFunctionAt(call.expression);
  const parameter = callee ? parametersOf(callee)[call.arguments.indexOf(use as ts.Expression)] : undefined;
  return parameter?.dotDotDotToken ? undefined : parameter;
}

/** As `usesOf`, but a value also enters the functions of the file, and leaves them for all their callers. */
export function usesThroughCalls(value: Value): Value[] {
  const uses = new Set<Value>();
  const holders = new Set([value]);
  for (const holder of holders)
    for (const use of [...usesOf(holder), ...usesBeforeChange(holder)]) {
      const next = parameterFor(use)?.name ?? callsReturning(use);
      if (next) for (const each of [next].flat()) holders.add(each);
      else uses.add(use);
    }
  return [...uses];
}

/** In `text = rest + text`, the second `text` is still the value that was received. */
function usesBeforeChange(holder: Value): Value[] {
  const binding = bindingOf(holder);
  const change = binding?.identifier === holder ? binding.writes[0]?.node.parent : undefined;
  return change ? binding!.reads.filter(({ end }) => end <= change.end).flatMap(usesOf) : [];
}

function callsReturning(use: ts.Node): ts.CallExpression[] | undefined {
  const owner = ownerOf(ts, use);
  const isResult = isFunctionWithBody(owner) && (ts.isReturnStatement(use.parent) || owner.body === use);
  const calls = isResult ? mentionsOf(owner).flatMap((each) => callOf(each) ?? []) : [];
  return calls.length > 0 ? calls : undefined;
}
