// Loops that store the result of next() first, and test afterwards. With a `{ done, value }` iterator that is
// the right order; with a cursor it loses the last element.
import type { Binding } from '../../../src/semantics/binding.ts';
import { effectsIn } from '../../../src/semantics/effects.ts';
import { bindingOf, isAlike } from '../../../src/semantics/expressions.ts';
import { isWritten } from '../../../src/syntax/identifiers.ts';
import { labelled, targetOf } from '../../../src/syntax/jumps.ts';
import { namesIn } from '../../../src/syntax/names.ts';
import { isBinary, testOf } from '../../../src/syntax/nodes.ts';
import {
  contains,
  findNode,
  isClosure,
  ownerOf,
  statementsOf,
  unwrap,
  walk,
  wrapped,
} from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { type MemberUse, takeOf } from './cursor.ts';
import { assignmentOf, bodyOf, expressionOf, isEndless, type Loop, sibling } from './statements.ts';

/** `target = cursor.next()`, as a declaration or an assignment. */
export interface NextAssignment {
  readonly node: ts.Node;
  readonly target: ts.Node;
  readonly take: MemberUse;
}

/** Recognises the call that steps a loop. */
export type CallMatcher = (context: RuleContext, expression: ts.Expression) => MemberUse | undefined;

export interface SteppedLoop {
  readonly loop: Loop;
  readonly take: MemberUse;
  /** Declares what receives the result. */
  readonly declaration: ts.VariableDeclaration;
  readonly variables: readonly Binding[];
  readonly test: ts.Expression;
  /** Whether a true test ends the loop. */
  readonly testEnds: boolean;
  /** Whether the test runs once more after the work, as that of a `do…while` does. */
  readonly testsAgain?: boolean;
  /** What runs when the test ends the loop, unless that is a plain `break`. */
  readonly exit?: ts.Statement | undefined;
  /** The declaration, the steps and the test: all that a `for…of` does by itself. */
  readonly machinery: readonly ts.Node[];
  /** The declarations and assignments that store a result. */
  readonly steps: readonly ts.Node[];
  /** What runs between the first `next()` and the loop. */
  readonly between: readonly ts.Node[];
  /** The rest of the body. */
  readonly work: readonly ts.Statement[];
  /** The branch of the test that holds the work, if one does. */
  readonly branch?: ts.Statement | undefined;
  /** Whether the body ends with a step, but for the statements `afterStep`. */
  readonly stepsInBody: boolean;
  readonly afterStep: readonly ts.Statement[];
}

export function matchSteppedLoop(
  context: RuleContext,
  loop: Loop,
  callOf: CallMatcher = takeOf,
): SteppedLoop | undefined {
  const update = ts.isForStatement(loop) ? loop.incrementor : undefined;
  if (isEndless(loop)) return update ? undefined : testedInBody(context, loop, callOf);
  const stepsInTest = !update && !ts.isDoStatement(loop);
  return (
    primed(context, loop, update, callOf) ?? (stepsInTest ? steppedInTest(context, loop, callOf) : undefined)
  );
}

/** `while (true) { const r = it.next(); if (…) break; … }` */
function testedInBody(context: RuleContext, loop: Loop, callOf: CallMatcher): SteppedLoop | undefined {
  const [, guard, ...work] = bodyOf(loop);
  if (!guard || !ts.isIfStatement(guard) || guard.elseStatement) return undefined;
  const step = firstStepIn(context, loop, callOf);
  const layout = { test: guard.expression, testEnds: true, exit: exitOf(guard.thenStatement, loop), work };
  return step && steppedLoop(loop, step, [step.node, guard], layout);
}

/** The step with which the body starts. */
export function firstStepIn(
  context: RuleContext,
  loop: Loop,
  callOf: CallMatcher,
): NextAssignment | undefined {
  const [first] = bodyOf(loop);
  const isSingle = first && ts.isVariableStatement(first) && first.declarationList.declarations.length === 1;
  return stepOf(context, isSingle ? first.declarationList.declarations[0] : expressionOf(first), callOf);
}

/** The branch that ends the loop, unless it is a plain `break`. */
export function exitOf(branch: ts.Statement, loop: Loop): ts.Statement | undefined {
  const [only, another] = statementsOf(ts, branch);
  const exit = only && !another ? only : branch;
  return ts.isBreakStatement(exit) && targetOf(ts, exit) === loop ? undefined : exit;
}

/** `while (!(r = it.next()).done)`, `while ((r = it.next(), !r.done))` or `while ((x = it.next()) !== null)`. */
function steppedInTest(context: RuleContext, loop: Loop, callOf: CallMatcher): SteppedLoop | undefined {
  const whole = unwrap(ts, testOf(loop)!);
  const isStep = (node: ts.Node): boolean => ts.isBinaryExpression(node) && !!stepOf(context, node, callOf);
  const step = stepOf(
    context,
    findNode(whole, isStep, (node) => !isClosure(ts, node)),
    callOf,
  );
  if (!step) return undefined;
  // Before the step, the test would see the result of the last turn.
  const name = step.target.getText();
  if (findNode(whole, (node) => node.end <= step.node.pos && ts.isIdentifier(node) && node.text === name))
    return undefined;
  const isList = isBinary(whole, ',');
  const test = isList && unwrap(ts, whole.left) === step.node ? whole.right : testOf(loop)!;
  return steppedLoop(loop, step, [testOf(loop)!], { test, testEnds: false, work: bodyOf(loop) });
}

/** One step before the loop, and the same step as the update or at the end of the body. */
function primed(
  context: RuleContext,
  loop: Loop,
  update: ts.Expression | undefined,
  callOf: CallMatcher,
): SteppedLoop | undefined {
  const body = bodyOf(loop);
  const test = testOf(loop)!;
  const tested = namesIn(ts, test);
  const isTested = (node: ts.Node): boolean => [...namesIn(ts, node)].some((name) => tested.has(name));
  // What follows the step, such as a counter, is simple and has nothing to do with the test.
  const stepAt = body.findLastIndex(
    (statement) =>
      !expressionOf(statement) || !!stepOf(context, expressionOf(statement), callOf) || isTested(statement),
  );
  const step = stepOf(context, update ?? expressionOf(body[stepAt]), callOf);
  const afterStep = update ? [] : body.slice(stepAt + 1);
  if (
    !step ||
    afterStep.some((node) => [...namesIn(ts, step.node)].some((name) => namesIn(ts, node).has(name)))
  )
    return undefined;

  const between: ts.Node[] = [];
  for (const node of codeBefore(loop)) {
    const first = stepOf(context, ts.isExpressionStatement(node) ? node.expression : node, callOf);
    if (first && isSameStep(first, step)) {
      return steppedLoop(loop, first, [first.node, test, step.node], {
        test,
        testEnds: false,
        steps: [first.node, step.node],
        work: update ? body : body.toSpliced(stepAt, 1),
        between,
        stepsInBody: !update,
        afterStep,
      });
    }
    if (between.push(node) > MAX_BETWEEN) break;
  }
  return undefined;
}

/** Keeps the search for the first step short, however long the block. */
const MAX_BETWEEN = 20;

/** Statements and single declarations, nearest first. */
function* codeBefore(loop: Loop): Generator<ts.Node> {
  const parts = (node: ts.Node): ts.Node[] =>
    ts.isVariableDeclarationList(node) ? node.declarations.toReversed() : [node];
  if (ts.isForStatement(loop) && loop.initializer) yield* parts(loop.initializer);
  for (let node = sibling(labelled(ts, loop), -1); node; node = sibling(node, -1)) {
    yield* parts(ts.isVariableStatement(node) ? node.declarationList : node);
  }
}

export function stepOf(
  context: RuleContext,
  node: ts.Node | undefined,
  callOf: CallMatcher,
): NextAssignment | undefined {
  if (!node) return undefined;
  const assignment = ts.isExpression(node) ? assignmentOf(node) : undefined;
  const [target, value] = ts.isVariableDeclaration(node)
    ? [node.name, node.initializer]
    : [assignment?.left, assignment?.right];
  const take = value && callOf(context, value);
  return target && take ? { node, target, take } : undefined;
}

function isSameStep(a: NextAssignment, b: NextAssignment): boolean {
  const spelling = ({ target }: NextAssignment): string => target.getText().replace(/\s/g, '');
  const [first, second] = [variablesOf(a.target), variablesOf(b.target)];
  return (
    spelling(a) === spelling(b) &&
    first.every((variable, index) => variable === second[index]) &&
    a.take.name === b.take.name &&
    a.take.awaited === b.take.awaited &&
    a.take.isPlain === b.take.isPlain &&
    isAlike(a.take.cursor, b.take.cursor)
  );
}

function variablesOf(target: ts.Node): Binding[] {
  const variables: Binding[] = [];
  walk(target, (node) => {
    const binding = ts.isIdentifier(node) && bindingOf(node);
    if (binding) variables.push(binding);
  });
  return variables;
}

type Layout = Pick<SteppedLoop, 'test' | 'testEnds' | 'work'> & Partial<SteppedLoop>;

/** `undefined` unless the step's target is a variable that the file declares. `parts` are the steps and the tests. */
export function steppedLoop(
  loop: Loop,
  step: NextAssignment,
  parts: ts.Node[],
  layout: Layout,
): SteppedLoop | undefined {
  const variables = variablesOf(step.target);
  const declaration = ts.isVariableDeclaration(step.node)
    ? step.node
    : ts.isIdentifier(step.target) && variables[0]?.declaration;
  if (
    !declaration ||
    !ts.isVariableDeclaration(declaration) ||
    !ts.isVariableDeclarationList(declaration.parent)
  )
    return undefined;
  const machinery = parts.includes(declaration) ? parts : [declaration, ...parts];
  const defaults = { steps: [step.node], between: [], stepsInBody: false, afterStep: [] };
  return { loop, take: step.take, declaration, variables, machinery, ...defaults, ...layout };
}

/** Whether the variables exist for this loop alone, and hold nothing before it. */
export function isConfined(stepped: SteppedLoop): boolean {
  const { loop, declaration, variables, steps } = stepped;
  const holder = declaration.parent.parent;
  const startsEmpty = /^(?:null|undefined)$/.test(variables[0]?.initializer?.getText() ?? 'null');
  return (
    (holder === loop || ts.isVariableStatement(holder)) &&
    (startsEmpty || steps.includes(declaration)) &&
    variables.every(({ isExported, owner }) => !isExported && owner === ownerOf(ts, loop)) &&
    otherUses(stepped).length === 0
  );
}

/** Where other code than the loop's uses its variables, or declares them again. */
export function otherUses({ loop, declaration, variables, machinery }: SteppedLoop): ts.Identifier[] {
  const isOwn = (node: ts.Node): boolean =>
    contains(loop.statement, node) || machinery.some((part) => part !== declaration && contains(part, node));
  return variables.flatMap(({ declarations, references }) => [
    ...declarations.filter((name) => !contains(declaration.name, name)),
    ...references.map(({ node }) => node).filter((node) => !isOwn(node)),
  ]);
}

/** Whether the variable is still needed after the rewrite: by other code, or for the effects of its initialiser. */
export function staysDeclared(stepped: SteppedLoop): boolean {
  const { declaration, steps } = stepped;
  const value = steps.includes(declaration) ? undefined : declaration.initializer;
  const hasEffect = !!value && effectsIn(ts, value).some(({ node }) => node.getText() !== 'undefined');
  return hasEffect || otherUses(stepped).length > 0;
}

/** The uses of a variable that remain in the body once the machinery is gone. */
export function remainingUses({ loop, machinery }: SteppedLoop, variable: Binding): Binding['references'] {
  return variable.references.filter(
    ({ node }) => contains(loop.statement, node) && !machinery.some((part) => contains(part, node)),
  );
}

/** Each `result.value` that remains; `undefined` if the result is used in any other way. */
export function valueReads(stepped: SteppedLoop): ts.Expression[] | undefined {
  const reads = remainingUses(stepped, stepped.variables[0]!).map(({ node }) => wrapped(ts, node).parent);
  return reads.every(isValueRead) ? reads : undefined;
}

function isValueRead(node: ts.Node): node is ts.PropertyAccessExpression {
  if (!ts.isPropertyAccessExpression(node) || node.name.text !== 'value') return false;
  const outer = wrapped(ts, node);
  const { parent } = outer;
  // Calling `result.value()` passes the result as `this`.
  const isCalled =
    (ts.isCallExpression(parent) && parent.expression === outer) || ts.isTaggedTemplateExpression(parent);
  // In lower case, the element's name would be a tag of HTML.
  const isTag = ts.isJsxOpeningLikeElement(parent);
  return !isCalled && !isTag && !ts.isDeleteExpression(parent) && !isWritten(ts, node);
}
