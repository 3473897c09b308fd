// Reads an expression that gives a chain. Everything here throws a `Refusal` to give up.
import { freeVariablesOf } from '../../src/semantics/moving.ts';
import { isRest, type ParameterKind } from '../../src/semantics/operators.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import type { Binding } from '../../src/semantics/binding.ts';
import {
  findNode,
  findSuspension,
  isAsyncFunction,
  isFunctionLiteral,
  unwrap,
} from '../../src/syntax/tree.ts';
import type { Definition, LazyDefinition } from '../operators/definition.ts';
import { ADAPTERS, LAZY, SOURCES } from '../operators/index.ts';
import { Refusal, refusals } from '../ir/refusals.ts';
import { type InlineFunction, inlineFunctionOf, shapeOfBody } from './callbacks.ts';
import type { Argument, ChainClass, ChainVariable, ChainExpression, Step, VariableUse } from './chain.ts';
import { calleeOf } from './functions.ts';
import { readNamedExpander, readReturnedChain } from './inlining.ts';
import { gathererMembers, sortKeyParts } from './literal-arguments.ts';
import { isOptedOut } from './opt-out.ts';
import type { RecognitionAttempt } from './attempt.ts';
import { rootOf } from './roots.ts';
import { type MemberCall, memberCallOf } from './spine.ts';
import { checkUse, declarationOf, writesTo, writtenName } from './variables.ts';

/** Where an expression is being read, which decides what its code may be. */
export interface ReadingPlace {
  readonly attempt: RecognitionAttempt;
  /** All roots of the chain must be of this class. */
  readonly root: ChainClass;
  /** Where the expression's code will stand. */
  readonly destination: ts.Node;
  /** The chain is traversed elsewhere, from copies of its callbacks. */
  readonly isStored?: boolean;
  /** The code will stand in a block, and its variables outside that. */
  readonly isConfined?: boolean;
  /** The code runs for each element, in a `flatMap` callback. */
  readonly isRepeated?: boolean;
  /** The step is also kept as written, so no chain or function of the file is taken into its arguments. */
  readonly isPiece?: boolean;
  /** The blocks around an assignment that its chain outlives. Their variables are gone where it is traversed. */
  readonly outlived?: readonly ts.Node[];
}

/** Whether the function reads a variable that a copy of it could not reach. */
export function readsOutlived({ attempt: { context }, outlived = [] }: ReadingPlace, fn: ts.Node): boolean {
  const isGone = (name: ts.Identifier): boolean =>
    outlived.includes(context.scopes.resolve(name)?.scope as ts.Node);
  return outlived.length > 0 && freeVariablesOf(context.scopes, fn).some(isGone);
}

export function readChainExpression(place: ReadingPlace, expression: ts.Expression): ChainExpression {
  const { context } = place.attempt;
  const { ts } = context;
  const node = unwrap(ts, expression);
  if (ts.isIdentifier(node)) return readUse(place, node);
  if (ts.isConditionalExpression(node)) {
    const arms = [node.whenTrue, node.whenFalse];
    if (arms.some((arm) => findSuspension(ts, arm))) throw refusals.waitsInBranch();
    const [whenTrue, whenFalse] = arms.map((arm) => readChainExpression({ ...place, isConfined: true }, arm));
    return { kind: 'choice', node, condition: node.condition, whenTrue: whenTrue!, whenFalse: whenFalse! };
  }
  if (!ts.isCallExpression(node)) throw refusals.notAlwaysAChain();

  const root = rootOf(context, node);
  if (root) {
    if (!isSameKind(root, place.root)) throw refusals.notAlwaysAChain();
    if (isOptedOut(context, node)) throw refusals.optedOut();
    const definition = (root.className ? SOURCES : ADAPTERS).get(root.name);
    return { kind: 'step', step: readStep(place, root, definition) };
  }
  const callee = calleeOf(context, node);
  if (callee) return readReturnedChain(place, node, callee);
  const member = memberCallOf(context, node);
  if (!member) throw refusals.notAlwaysAChain();
  if (member.name === 'pipe') throw refusals.handedOn();
  const receiver = readChainExpression(place, member.receiver);
  const definition = place.root.className && lazyDefinitionOf(member);
  return { kind: 'step', receiver, step: readStep(place, member, definition) as Step };
}

const isSameKind = (a: ChainClass, b: ChainClass): boolean =>
  a.className === b.className && a.isAsync === b.isAsync;

function readUse(place: ReadingPlace, use: ts.Identifier): VariableUse {
  const { attempt } = place;
  const binding = attempt.context.scopes.resolve(use);
  const origin = attempt.origins.of(use);
  if (!binding || !origin || !isSameKind(origin.root, place.root)) throw refusals.notAlwaysAChain();
  if (place.outlived?.includes(binding.scope)) throw refusals.outlivesBlock(writtenName(binding));
  const expression: VariableUse = { kind: 'variable', variable: readVariable(place, binding), use };
  checkUse(attempt.context, expression);
  return expression;
}

function readVariable({ attempt, root }: ReadingPlace, binding: Binding): ChainVariable {
  const { context } = attempt;
  attempt.checkNotKept(binding.identifier);
  const known = attempt.variables.get(binding);
  if (known) return known;

  const start = declarationOf(context, binding);
  const { initializer } = start.declarationList.declarations[0]!;
  const isPacked = context.isAtSharedTop(start);
  const variable: ChainVariable = { binding, isAsync: root.isAsync, start, isPacked, assignments: [] };
  const place = { attempt, root, destination: start, isStored: true, isConfined: isPacked };
  attempt.variables.set(binding, variable);
  attempt.orKeep(variable, () => {
    const expression = initializer && readChainExpression(place, initializer);
    variable.assignments.push({
      kind: 'assignment',
      variable,
      node: start,
      expression,
      isConditional: false,
    });
    readWrites(place, variable);
  });
  return variable;
}

/** Adds the assignments that follow the variable's first value. */
export function readWrites(
  { attempt, root, outlived: outer = [] }: ReadingPlace,
  variable: ChainVariable,
): void {
  for (const { statement: node, value } of writesTo(attempt.context, variable)) {
    const isConditional = node.parent !== variable.start.parent;
    const outlived = [...outer];
    for (let block = node.parent; block !== variable.start.parent; block = block.parent) outlived.push(block);
    const place = { attempt, root, destination: node, isStored: true, isConfined: isConditional, outlived };
    const expression = readChainExpression(place, value);
    variable.assignments.push({ kind: 'assignment', variable, node, expression, isConditional });
  }
}

/** Absent for an operator with no loop form. With options, as for timed `chunks`, none has one. */
export function lazyDefinitionOf({ name, call }: MemberCall): LazyDefinition | undefined {
  const definition = LAZY.get(name);
  return definition?.parameters[call.arguments.length - 1] === 'options?' ? undefined : definition;
}

export function readStep<Input, Output>(
  place: ReadingPlace,
  { call, name }: Pick<MemberCall, 'call' | 'name'>,
  definition: Definition<Input, Output> | undefined,
): Step<Input, Output> {
  const { ts } = place.attempt.context;
  if (!definition) throw refusals.keptOperator(name);
  if (ts.isOptionalChain(call) && !place.isPiece) throw refusals.optionalStep();

  const { parameters } = definition;
  const kinds = parameters.map((parameter) => parameter.replace('?', '') as ParameterKind);
  const takesAll = isRest(kinds[0]);
  if (kinds[0] !== 'values' && call.arguments.some(ts.isSpreadElement)) throw refusals.spreadArguments(name);
  const required = parameters.filter((parameter) => !parameter.endsWith('?')).length;
  const { length } = call.arguments;
  const fits = takesAll
    ? length > 0 || kinds[0] !== 'sortKeys'
    : length >= required && length <= kinds.length;
  if (!fits) throw refusals.argumentCount(name, length);

  const args = call.arguments.map((node, at) => readArgument(place, kinds[takesAll ? 0 : at]!, node));
  const { className } = place.root;
  return { definition, operator: className && `${className}.${name}`, args, call };
}

function readArgument(place: ReadingPlace, kind: ParameterKind, node: ts.Expression): Argument {
  const { ts } = place.attempt.context;
  switch (kind) {
    case 'callback':
    case 'key':
      return { kind, node, inline: readInline(place, node) };
    case 'test': {
      // Its result is not awaited, so an async function must stay one.
      const inline = readInline(place, node);
      const isAsync = inline && isAsyncFunction(place.attempt.context.ts, inline.node);
      return { kind, node, inline: isAsync ? undefined : inline };
    }
    case 'expander': {
      const sequence = likelyResult(place, node);
      const named = place.isPiece ? undefined : readNamedExpander(place, node);
      return { sequence, ...(named ?? { kind, node, inline: readInline(place, node) }) };
    }
    case 'iterable':
    case 'iterables': {
      const expression = place.isPiece
        ? undefined
        : readInner(place, node, (inner) => readChainExpression(inner, node));
      return expression ? { kind, node, expression } : { kind, node, sequence: likely(place, node) };
    }
    case 'sortKeys':
      return { kind, node, inline: readInline(place, sortKeyParts(ts, node)?.[0] ?? node) };
    case 'gatherer':
      return { kind, node, members: gathererMembers(ts, node, (fn) => readInline(place, fn)) };
    case 'protocol':
      return { kind, node, members: readProtocol(place, node) };
    default:
      return { kind, node };
  }
}

function likely({ attempt, root }: ReadingPlace, node: ts.Expression): Argument['sequence'] {
  return root.className && attempt.types.of(node) === root.className ? 'likely' : undefined;
}

/** A host takes a question about a function's name to be about what the function returns. */
function likelyResult(place: ReadingPlace, fn: ts.Expression): Argument['sequence'] {
  const { context } = place.attempt;
  const { ts } = context;
  const literal = unwrap(ts, fn);
  const result = isFunctionLiteral(ts, literal) ? shapeOfBody(context, literal.body).result : fn;
  return result && likely(place, result);
}

function readInline(place: ReadingPlace, node: ts.Expression): InlineFunction | undefined {
  const { context } = place.attempt;
  const inline = inlineFunctionOf(context, node, place.destination, place.root.isAsync);
  if (inline && readsOutlived(place, inline.node)) return undefined;
  // A label may be taken where the copy goes.
  return inline && place.isStored && findNode(node, context.ts.isLabeledStatement) ? undefined : inline;
}

/** Reads a chain within another. If it cannot be fused it stays as written, and the one around it is still fused. */
export function readInner<Result>(
  place: ReadingPlace,
  node: ts.Expression,
  read: (inner: ReadingPlace) => Result,
): Result | undefined {
  const origin = place.attempt.origins.of(node);
  if (!origin || origin.root.isAsync !== place.root.isAsync) return undefined;
  try {
    return read({ ...place, root: origin.root });
  } catch (refusal) {
    if (!(refusal instanceof Refusal)) throw refusal;
    place.attempt.left.set(origin.start, refusal);
    return undefined;
  }
}

function readProtocol(place: ReadingPlace, node: ts.Expression): Argument['members'] {
  const { ts } = place.attempt.context;
  const literal = unwrap(ts, node);
  if (!ts.isObjectLiteralExpression(literal)) throw refusals.protocolElsewhere();
  const members = literal.properties.map((property) => {
    const name = property.name && ts.isIdentifier(property.name) ? property.name.text : undefined;
    const value = ts.isPropertyAssignment(property)
      ? property.initializer
      : ts.isShorthandPropertyAssignment(property) && property.name;
    if (!value || (name !== 'hasNext' && name !== 'next')) throw refusals.protocolElsewhere();
    return { name, kind: 'callback', node: value, inline: readInline(place, value) } as const;
  });
  if (new Set(members.map(({ name }) => name)).size < members.length) throw refusals.protocolElsewhere();
  return members;
}
