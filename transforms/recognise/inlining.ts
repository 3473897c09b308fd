// Reads a call of one of the file's functions as a copy of its body, in which every variable has a new name.
import { receiverOf } from '../../src/semantics/frames.ts';
import { changeOfMeaning } from '../../src/semantics/moving.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import { returnsIn } from '../../src/syntax/jumps.ts';
import { boundNames, contains, findNode, isClosure, statementsOf, unwrap } from '../../src/syntax/tree.ts';
import type { FileContext } from '../ir/file-context.ts';
import { refusals } from '../ir/refusals.ts';
import { inlineFunctionOf } from './callbacks.ts';
import type { Argument, Assignment, ChainVariable, Inlining, ChainExpression } from './chain.ts';
import {
  calleeOf,
  functionNamedBy,
  invocationOf,
  type LocalFunction,
  showsItsName,
  variablesOf,
  whyNotInlined,
} from './functions.ts';
import { checkMove, COST_OF_CALL } from './moving.ts';
import { isOptedOut } from './opt-out.ts';
import { type ReadingPlace, readChainExpression, readsOutlived, readWrites } from './reader.ts';

/** A call that gives a chain. */
export function readReturnedChain(
  place: ReadingPlace,
  call: ts.CallExpression,
  callee: LocalFunction,
): ChainExpression {
  const { ts } = place.attempt.context;
  const inlining = readInlining(place, call, callee);
  const body = inlining.copy.body!;
  const result = ts.isBlock(body)
    ? readBody(place, callee, body.statements)
    : readChainExpression(place, body);
  return { kind: 'inlined', inlining, result };
}

/** `flatMap(helper)`, where the helper returns a chain, is read as if the helper were written there. */
export function readNamedExpander(place: ReadingPlace, node: ts.Expression): Argument | undefined {
  const { attempt, destination, root } = place;
  const { context } = attempt;
  const callee = functionNamedBy(context, node);
  if (!callee || !attempt.origins.returnsChain(callee) || isOptedOut(context, callee.node)) return undefined;
  const { node: fn, binding } = callee;
  const namesItself = binding!.references.some((reference) => contains(fn, reference.node));
  if (
    namesItself ||
    readsOutlived(place, fn) ||
    isRecursive(place, node, callee) ||
    changeOfMeaning(context.scopes, fn, destination, context.copies) ||
    !attempt.budget.allows(fn, destination)
  )
    return undefined;
  const inline = inlineFunctionOf(context, fn, destination, root.isAsync);
  const named = { callee, name: node, mayBeMissing: !binding!.isInitialisedAt(node) };
  return inline && { kind: 'expander', node, inline, named };
}

export function readInlining(place: ReadingPlace, call: ts.CallExpression, callee: LocalFunction): Inlining {
  const { attempt, destination, isConfined = false, isRepeated = false } = place;
  const { context } = attempt;
  const { ts } = context;
  attempt.checkNotKept(call);
  if (isOptedOut(context, call) || isOptedOut(context, callee.node)) throw refusals.optedOut();
  if (call.arguments.some(ts.isSpreadElement)) throw refusals.spreadArguments(callee.name);
  const frameUse = isRecursive(place, call, callee) ? 'calls itself' : whyNotInlined(context, callee);
  if (frameUse) throw refusals.notInlined(callee.name, frameUse);
  checkMove(context, callee.node, destination);
  attempt.budget.spend(callee.node, destination, COST_OF_CALL);

  const { target: access, args, isPiped } = invocationOf(context, call);
  const receiver = ts.isPropertyAccessExpression(access) && unwrap(ts, access.expression);
  // In a method that was itself called on another object, `this` stands for that one.
  const isOnThis =
    !receiver || (receiver.kind === ts.SyntaxKind.ThisKeyword && !context.copies.isRespelt(receiver));
  if (!isOnThis && isRepeated) throw refusals.notInlinedHere(callee.name);
  const self = isOnThis ? undefined : context.namesFor(context.file).fresh('self');
  const copy = copyOf(context, callee, destination, self);
  attempt.calls.set(copy, call);
  if (isConfined && !copy.parameters.every((parameter) => canConfine(place, parameter)))
    throw refusals.notInlinedHere(callee.name);

  const mayBeMissing = !callee.binding || !callee.binding.isInitialisedAt(call);
  const chains = readChainArguments(place, call, callee, copy);
  if (isPiped && !(chains.has(0) && attempt.origins.of(args[0]!)?.root.className))
    throw refusals.notInlined(callee.name, 'does not take the chain in a plain parameter');
  const isChain = (value: ts.Expression): boolean => !!attempt.origins.of(value);
  const shown = variablesOf(context, copy).findIndex((variable) => showsItsName(context, variable, isChain));
  if (shown >= 0) {
    const { name } = variablesOf(context, callee.node)[shown]!;
    throw refusals.notInlined(callee.name, `passes on its function \`${name}\``);
  }
  const name = ts.isPropertyAccessExpression(access) ? access.name : access;
  return { call, callee, name, copy, self, mayBeMissing, chains, isConfined, isRepeated };
}

function isRecursive({ attempt }: ReadingPlace, use: ts.Node, { node: fn }: LocalFunction): boolean {
  const { context } = attempt;
  const { ts, copies } = context;
  const isCallee = (node: ts.Node): boolean => copies.originalOf(node) === copies.originalOf(fn);
  for (let node: ts.Node | undefined = use; node; node = attempt.calls.get(node) ?? copies.holderOf(node)) {
    if (isCallee(node)) return true;
  }
  return !!findNode(fn, (node) => ts.isCallExpression(node) && calleeOf(context, node)?.node === fn);
}

function copyOf(
  context: FileContext,
  { node: fn }: LocalFunction,
  destination: ts.Node,
  self: string | undefined,
): ts.FunctionLikeDeclaration {
  const { ts, scopes, copies } = context;
  const pool = context.namesFor(context.file);
  const names = new Map(variablesOf(context, fn).map((variable) => [variable, pool.fresh(variable.name)]));
  return copies.copy(fn, destination, (node) => {
    if (ts.isIdentifier(node)) return names.get(scopes.resolve(node)!);
    return node.kind === ts.SyntaxKind.ThisKeyword && receiverOf(ts, node) === fn ? self : undefined;
  });
}

/** A parameter that is given a chain is a variable like any other that holds one. */
function readChainArguments(
  place: ReadingPlace,
  call: ts.CallExpression,
  callee: LocalFunction,
  copy: ts.FunctionLikeDeclaration,
): Map<number, Assignment> {
  const { attempt } = place;
  const { ts, scopes } = attempt.context;
  const body = copy.body!;
  const start = ts.isBlock(body) ? body.statements[0] : body;
  const chains = new Map<number, Assignment>();
  const rests: (() => void)[] = [];
  invocationOf(attempt.context, call).args.forEach((node, position) => {
    const origin = attempt.origins.of(node);
    const parameter = copy.parameters[position];
    if (!origin || !start || !parameter || parameter.dotDotDotToken || !ts.isIdentifier(parameter.name))
      return;
    if (place.isRepeated) throw refusals.notInlinedHere(callee.name);
    const binding = scopes.resolve(parameter.name)!;
    const { isAsync } = origin.root;
    const variable: ChainVariable = { binding, isAsync, start, call, isPacked: false, assignments: [] };
    const argumentPlace = { ...place, root: origin.root, isStored: true };
    const expression = readChainExpression(argumentPlace, node);
    const assignment: Assignment = { kind: 'assignment', variable, node, expression, isConditional: false };
    variable.assignments.push(assignment);
    chains.set(position, assignment);
    attempt.origins.pass(binding, origin);
    attempt.variables.set(binding, variable);
    rests.push(() => readWrites(argumentPlace, variable));
  });
  // Only now, because what is assigned to one parameter may read the next.
  for (const readRest of rests) readRest();
  return chains;
}

/** Statements that lead to a `return`, or to an `if` or a `switch` whose branches do. */
function readBody(
  place: ReadingPlace,
  callee: LocalFunction,
  body: readonly ts.Statement[],
): ChainExpression {
  const { context } = place.attempt;
  const { ts } = context;
  const at = body.findIndex((statement) => returnsIn(ts, statement).length > 0);
  const [statements, exit] = [body.slice(0, at), body[at]];
  const { isConfined = false } = place;
  if (exit && isConfined && !statements.every((statement) => canConfine(place, statement)))
    throw refusals.notInlinedHere(callee.name);

  let result: ChainExpression;
  if (exit && ts.isReturnStatement(exit) && exit.expression) {
    // A closure above could name it, and so see that it never gets a value.
    if (body.slice(at + 1).some((each) => ts.isVariableStatement(each) || ts.isClassDeclaration(each)))
      throw refusals.notInlined(callee.name, 'declares a variable after its `return`');
    result = readChainExpression(place, exit.expression);
  } else if (exit && ts.isIfStatement(exit)) {
    const inBranch = { ...place, isConfined: true };
    const whenTrue = readBody(inBranch, callee, statementsOf(ts, exit.thenStatement));
    const whenFalse = readBody(inBranch, callee, [
      ...statementsOf(ts, exit.elseStatement),
      ...body.slice(at + 1),
    ]);
    result = { kind: 'choice', node: exit, condition: exit.expression, whenTrue, whenFalse };
  } else if (exit && ts.isSwitchStatement(exit) && isPlainSwitch(context, exit)) {
    result = readCases(place, callee, exit, body.slice(at + 1));
  } else {
    throw refusals.notInlined(
      callee.name,
      'returns from a loop or a `try`, has a `case` that does not return, or may give no chain',
    );
  }
  return statements.length > 0 ? { kind: 'preceded', statements, isConfined, result } : result;
}

/** It has a `case` first and any `default` last, no `break`, and no variable that two clauses share. */
function isPlainSwitch({ ts, scopes }: FileContext, { caseBlock }: ts.SwitchStatement): boolean {
  const { clauses } = caseBlock;
  return (
    clauses.every((clause, at) => ts.isCaseClause(clause) || (at > 0 && at === clauses.length - 1)) &&
    scopes.declaredIn(caseBlock).length === 0 &&
    !findNode(caseBlock, ts.isBreakStatement, (node) => !ts.isExpression(node))
  );
}

function readCases(
  place: ReadingPlace,
  callee: LocalFunction,
  within: ts.SwitchStatement,
  rest: readonly ts.Statement[],
): ChainExpression {
  const { ts } = place.attempt.context;
  const read = (statements: readonly ts.Statement[]): ChainExpression => {
    const body = statements.length === 1 ? statementsOf(ts, statements[0]) : statements;
    return readBody({ ...place, isConfined: true }, callee, body);
  };
  const { clauses } = within.caseBlock;
  let result = read([...(clauses.find(ts.isDefaultClause)?.statements ?? []), ...rest]);
  for (const node of clauses.filter(ts.isCaseClause).reverse()) {
    const whenTrue = read(node.statements);
    result = { kind: 'choice', node, condition: node.expression, within, whenTrue, whenFalse: result };
  }
  return result;
}

/** Whether the variables of a parameter or statement can be declared ahead of it, and then assigned. */
function canConfine(
  { attempt, isRepeated }: ReadingPlace,
  node: ts.ParameterDeclaration | ts.Statement,
): boolean {
  const { ts, scopes } = attempt.context;
  // A paused loop has one set of variables for all elements, which a closure must not see.
  const mayCapture = (code: ts.Node): boolean =>
    !!isRepeated && !!findNode(code, (inner) => isClosure(ts, inner));
  if (!ts.isParameter(node) && !ts.isVariableStatement(node)) return !mayCapture(node);
  const declarations = ts.isParameter(node) ? [node] : node.declarationList.declarations;
  return declarations.every(
    ({ name, end }) =>
      !mayCapture(name) &&
      boundNames(ts, name).every((identifier) => {
        const variable = scopes.resolve(identifier)!;
        return (
          !variable.isReassigned &&
          (ts.isParameter(node) || !attempt.origins.holdsChain(variable)) &&
          variable.references.every((reference) => reference.node.pos >= end)
        );
      }),
  );
}
