// Loops that store the result of next() first, and test afterwards. With a `{ done, value }` iterator that is
// the right order; with a cursor it loses the last element.
import type { TextEdit } from '../../../src/syntax/edits.ts';
import { isWritten } from '../../../src/syntax/identifiers.ts';
import { labelled } from '../../../src/syntax/jumps.ts';
import type { Binding } from '../../../src/semantics/binding.ts';
import type { Scopes } from '../../../src/semantics/scopes.ts';
import { testOf } from '../../../src/syntax/nodes.ts';
import {
  contains,
  findNode,
  hasModifier,
  isClosure,
  unwrap,
  walk,
  wrapped,
} from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { removeDeclaration, removeStatement } from '../edit/text.ts';
import { isSame, type MemberUse, takeOf } from './cursor.ts';
import { assignmentOf, bodyOf, expressionOf, jumpsTo, type Loop, sibling } from './statements.ts';

/** `target = cursor.next()`, as a declaration or an assignment. */
interface NextAssignment {
  readonly node: ts.Node;
  readonly target: ts.Node;
  readonly take: MemberUse;
}

interface Matcher {
  readonly scopes: Scopes;
  takeOf(expression: ts.Expression): MemberUse | undefined;
}

export interface SteppedLoop {
  readonly loop: Loop;
  readonly take: MemberUse;
  /** Declares what receives the result. */
  readonly declaration: ts.VariableDeclaration;
  readonly variables: readonly Binding[];
  readonly test: ts.Expression;
  /** Whether a true test ends the loop. */
  readonly testEnds: boolean;
  /** What runs when the test ends the loop, unless that is a plain `break`. */
  readonly exit?: ts.Statement | undefined;
  /** The steps and the test: all that a `for…of` does by itself. */
  readonly machinery: readonly ts.Node[];
  /** What runs between the first `next()` and the loop. */
  readonly between: readonly ts.Node[];
  /** The rest of the body. */
  readonly work: readonly ts.Statement[];
  readonly stepsInBody: boolean;
}

export function matchSteppedLoop(rule: RuleContext, loop: Loop, callOf = takeOf): SteppedLoop | undefined {
  const context: Matcher = { scopes: rule.scopes, takeOf: (expression) => callOf(rule, expression) };
  if (ts.isDoStatement(loop)) return primed(context, loop, loop.expression, undefined);
  const test = testOf(loop);
  const update = ts.isForStatement(loop) ? loop.incrementor : undefined;
  if (!test || /^(?:true|1)$/.test(test.getText())) return update ? undefined : testedInBody(context, loop);
  return primed(context, loop, test, update) ?? (update ? undefined : steppedInTest(context, loop, test));
}

/** `while (true) { const r = it.next(); if (…) break; … }` */
function testedInBody(context: Matcher, loop: Loop): SteppedLoop | undefined {
  const [first, guard, ...work] = bodyOf(loop);
  if (!first || !guard || !ts.isIfStatement(guard) || guard.elseStatement) return undefined;
  const isSingle = ts.isVariableStatement(first) && first.declarationList.declarations.length === 1;
  const step = stepOf(context, isSingle ? first.declarationList.declarations[0] : expressionOf(first));
  const { thenStatement: branch } = guard;
  const exit = ts.isBlock(branch) && branch.statements.length === 1 ? branch.statements[0]! : branch;
  const breaks = ts.isBreakStatement(exit) && jumpsTo(exit, loop);
  const shape = { test: guard.expression, testEnds: true, exit: breaks ? undefined : exit, work };
  return step && complete(context, loop, step, [step.node, guard], shape);
}

/** `while (!(r = it.next()).done) …`, or `while ((x = it.next()) !== null) …` */
function steppedInTest(context: Matcher, loop: Loop, test: ts.Expression): SteppedLoop | undefined {
  const step = stepOf(
    context,
    findNode(
      test,
      (node) => !!stepOf(context, node),
      (node) => !isClosure(ts, node),
    ),
  );
  return step && complete(context, loop, step, [test], { test, testEnds: false, work: bodyOf(loop) });
}

/** One step before the loop, and the same step as the update or at the end of the body. */
function primed(
  context: Matcher,
  loop: Loop,
  test: ts.Expression,
  update: ts.Expression | undefined,
): SteppedLoop | undefined {
  const body = bodyOf(loop);
  const step = stepOf(context, update ?? expressionOf(body.at(-1)));
  if (!step) return undefined;
  const between: ts.Node[] = [];
  for (const node of codeBefore(loop)) {
    const first = stepOf(context, ts.isExpressionStatement(node) ? node.expression : node);
    if (first && isSameStep(context, first, step)) {
      const shape = {
        test,
        testEnds: false,
        work: update ? body : body.slice(0, -1),
        between,
        stepsInBody: !update,
      };
      return complete(context, loop, first, [first.node, test, step.node], shape);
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

function stepOf(context: Matcher, node: ts.Node | undefined): NextAssignment | undefined {
  if (!node) return undefined;
  const assignment = ts.isExpression(node) ? assignmentOf(node) : undefined;
  const [target, value] = ts.isVariableDeclaration(node)
    ? [node.name, node.initializer]
    : [assignment?.left, assignment?.right];
  const take = value && context.takeOf(value);
  return target && take ? { node, target, take } : undefined;
}

function isSameStep({ scopes }: Matcher, a: NextAssignment, b: NextAssignment): boolean {
  const spelling = ({ target }: NextAssignment): string => target.getText().replace(/\s/g, '');
  const [first, second] = [variablesOf(scopes, a.target), variablesOf(scopes, b.target)];
  return (
    spelling(a) === spelling(b) &&
    first.every((variable, index) => variable === second[index]) &&
    a.take.name === b.take.name &&
    a.take.awaited === b.take.awaited &&
    a.take.isPlain === b.take.isPlain &&
    isSame(scopes, a.take.cursor, b.take.cursor)
  );
}

function variablesOf(scopes: Scopes, target: ts.Node): Binding[] {
  const variables: Binding[] = [];
  walk(target, (node) => {
    const binding = ts.isIdentifier(node) && scopes.resolve(node);
    if (binding) variables.push(binding);
  });
  return variables;
}

type ClassOrLiteral = Pick<SteppedLoop, 'test' | 'testEnds' | 'work'> & Partial<SteppedLoop>;

function complete(
  context: Matcher,
  loop: Loop,
  step: NextAssignment,
  parts: ts.Node[],
  shape: ClassOrLiteral,
): SteppedLoop | undefined {
  const variables = variablesOf(context.scopes, step.target);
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
  return {
    loop,
    take: step.take,
    declaration,
    variables,
    machinery,
    between: [],
    stepsInBody: false,
    ...shape,
  };
}

/** Whether the variables exist for this loop alone, so that they can go with it. */
export function isConfined({ loop, declaration, variables, machinery, take }: SteppedLoop): boolean {
  const holder = declaration.parent.parent;
  const isOwnStatement =
    ts.isVariableStatement(holder) && !hasModifier(ts, holder, ts.SyntaxKind.ExportKeyword);
  const value = declaration.initializer && unwrap(ts, declaration.initializer);
  const startsEmpty = !value || /^(?:null|undefined)$/.test(value.getText());
  if ((!isOwnStatement && holder !== loop) || (!startsEmpty && value !== take.node)) return false;
  const isInside = (node: ts.Node): boolean =>
    contains(loop.statement, node) || machinery.some((part) => contains(part, node));
  const isShared =
    ts.findAncestor(loop, ts.isFunctionLike) !== ts.findAncestor(declaration, ts.isFunctionLike);
  return (
    !isShared &&
    variables.every(
      ({ declarations, references }) =>
        declarations.length === 1 && references.every(({ node }) => isInside(node)),
    )
  );
}

/** The uses of a variable that remain once the machinery is gone. */
export function remainingUses({ machinery }: SteppedLoop, variable: Binding): Binding['references'] {
  return variable.references.filter(({ node }) => !machinery.some((part) => contains(part, node)));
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

/** Removes the machinery outside the head, which the new head replaces as a whole. */
export function removeMachinery({ loop, machinery, exit }: SteppedLoop): TextEdit[] {
  return machinery
    .filter((part) => !contains(loop, part) || contains(loop.statement, part))
    .map((part) =>
      ts.isVariableDeclaration(part)
        ? removeDeclaration(part)
        : // The work at the end moves after the loop, with its comments.
          removeStatement(ts.findAncestor(part, ts.isStatement)!, !(exit && contains(part, exit))),
    );
}
