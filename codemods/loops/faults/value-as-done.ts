// `while (result.value)`: an element that is falsy passes for the end.
import type { TextEdit } from '../../../src/syntax/edits.ts';
import { freeName } from '../../../src/semantics/file-facts.ts';
import { contains, spanOf, statementsOf, twinIn, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { insertAt, suggest } from '../../engine/edits.ts';
import type { FixOrRefusal, Report, RuleContext } from '../../engine/rule.ts';
import { isAccess, keyOf, methodCall, testOf, unionParts } from '../../../src/syntax/nodes.ts';
import { isPath, type MemberUse } from '../match/cursor.ts';
import { type ResultVariables, readsOf } from './result-variables.ts';
import { isInNextMethod, loopAround } from './surroundings.ts';
import { conjunctsOf, type Presence, presenceOf } from './tests.ts';

const { TypeFlags } = ts;

interface ValueTest extends Presence {
  readonly node: ts.Expression;
}

export function judgeValueAsDone(
  context: RuleContext,
  take: MemberUse,
  stored: ResultVariables,
): Report | undefined {
  if (readsOf(stored, 'done').length > 0 || !isPath(take.cursor)) return undefined;
  const loop = loopAround(stored.fills.at(-1)!);
  // An iterator that is made anew on each turn is asked only for its first element.
  const made = context.scopes.constantValue(take.cursor);
  if (loop ? made && contains(loop.statement, made) : !isInNextMethod(take.node)) return undefined;

  const values = readsOf(stored, 'value');
  const holdsValue = [...stored.variables.values()].join() === 'value';
  const assigned = holdsValue ? stored.fills.filter(ts.isBinaryExpression) : [];
  const test = [...values, ...assigned].map((value) => endTestOf(value, loop)).find(Boolean);
  const example = test && falsyElement(context, take, test, values);
  if (!example) return undefined;
  const message = `The value is tested in place of \`done\`, so an element such as ${example} passes for the end, and the rest is lost. Test \`done\`.`;
  return { at: test.node, message, fix: testDone(context, stored, test) };
}

/** The condition that ends the loop, or the wrapper's results, when `value` is nothing. */
function endTestOf(value: ts.Expression, loop: ts.Node | undefined): ValueTest | undefined {
  const holds = (node: ts.Node): boolean => ts.isStatement(node) || ts.isPropertyAssignment(node);
  const place = ts.findAncestor(value, holds)!;
  const among = (tests: readonly ts.Expression[], whenPresent: boolean): ValueTest | undefined =>
    tests
      .map((node) => ({ ...presenceOf(node), node }))
      .find((test) => test.subject === value && test.whenPresent === whenPresent);
  if (place === loop) return among(conjunctsOf(testOf(place as ts.IterationStatement)), true);
  if (ts.isPropertyAssignment(place))
    return keyOf(place) === 'done' ? among([place.initializer], false) : undefined;
  if (!ts.isIfStatement(place) || (loop && !contains(loop, place))) return undefined;
  const ends = (branch: ts.Statement | undefined): boolean => {
    const last = statementsOf(ts, branch).at(-1);
    return !!last && (ts.isBreakStatement(last) || ts.isReturnStatement(last));
  };
  const { expression, thenStatement, elseStatement } = place;
  return (
    (ends(thenStatement) ? among([expression], false) : undefined) ??
    (ends(elseStatement) ? among([expression], true) : undefined)
  );
}

/** An element that the test would take for the end, if the types allow for one. */
function falsyElement(
  context: RuleContext,
  take: MemberUse,
  test: ValueTest,
  values: ts.Expression[],
): string | undefined {
  const types = elementTypes(context, take);
  const has = (flags: ts.TypeFlags): boolean => types.some((type) => type.flags & flags);
  const isUnconstrained = (type: ts.Type): boolean => type.isTypeParameter() && !type.getConstraint();
  const isUntyped = types.length === 0 || has(TypeFlags.Any | TypeFlags.Unknown);
  if (types.some(isUnconstrained) || (isUntyped && servesAnyIterable(context, take, values)))
    return test.isNullTest ? '`undefined`' : '`0`';
  if (has(TypeFlags.Undefined)) return '`undefined`';
  if (test.isNullTest) return undefined;
  if (has(TypeFlags.Null)) return '`null`';
  if (has(TypeFlags.Number | TypeFlags.BigInt)) return '`0`';
  if (types.some((type) => type.isNumberLiteral() && type.value === 0)) return '`0`';
  if (types.filter((type) => type.flags & TypeFlags.BooleanLiteral).length === 2) return '`false`';
  if (types.some((type) => type.isStringLiteral() && type.value === '')) return 'an empty string';
  return has(TypeFlags.String) && holdsLines(context, take) ? 'an empty string' : undefined;
}

/** The types that `value` has while `done` is false. */
function elementTypes(context: RuleContext, take: MemberUse): readonly ts.Type[] {
  const types = context.types();
  if (!types) return [];
  const checker = types.program.getTypeChecker();
  const member = (type: ts.Type, key: string): readonly ts.Type[] => {
    const symbol = type.getProperty(key);
    return symbol ? unionParts(checker.getTypeOfSymbol(symbol)) : [];
  };
  const given = checker.getTypeAtLocation(twinIn(types.file, take.access.parent)!);
  const results = unionParts(checker.getAwaitedType(given) ?? given);
  // Only a union tells the elements from what comes with the end.
  if (results.length === 1) return given.flags & TypeFlags.Any ? [] : [given];
  // A token may have a `value` too.
  if (!results.every((result) => result.getProperty('done'))) return [given];
  return results
    .filter((result) => !member(result, 'done').some((done) => checker.typeToString(done) === 'true'))
    .flatMap((result) => member(result, 'value'));
}

/** The characters of a string are never empty, and the keys of a collection hardly ever. */
function holdsLines(context: RuleContext, take: MemberUse): boolean {
  const { program, file } = context.types()!;
  const name = program.getTypeChecker().getTypeAtLocation(twinIn(file, take.cursor)!).getSymbol()?.name;
  return take.name === 'next' && !/^(?:String|Map|Set)Iterator$/.test(name ?? '');
}

/** The function opens whatever iterable it is given, or wraps any iterator, and never looks inside an element. */
function servesAnyIterable(context: RuleContext, take: MemberUse, values: ts.Expression[]): boolean {
  const made = context.scopes.constantValue(take.cursor);
  const opening = made && methodCall(made);
  const passesOn = isInNextMethod(take.node) || values.some(({ parent }) => ts.isYieldExpression(parent));
  const source = opening?.name.startsWith('[Symbol.') ? opening.receiver : passesOn && take.cursor;
  const isGiven = !!source && ts.isIdentifier(source) && context.scopes.resolve(source)?.kind === 'parameter';
  const looksInside = (value: ts.Expression): boolean => {
    const { parent } = wrapped(ts, value);
    return isAccess(parent) || ts.isVariableDeclaration(parent);
  };
  return isGiven && !values.some(looksInside);
}

function testDone(
  { file }: RuleContext,
  { fills }: ResultVariables,
  { node, subject, whenPresent }: ValueTest,
): FixOrRefusal {
  const asking = (done: string): TextEdit => ({ ...spanOf(node), text: whenPresent ? `!${done}` : done });
  if (ts.isPropertyAccessExpression(subject)) return suggest(asking(`${subject.expression.getText()}.done`));
  const [fill, another] = fills;
  const pattern = !another && ts.isVariableDeclaration(fill!) ? fill.name : undefined;
  if (!pattern || !ts.isObjectBindingPattern(pattern)) return 'the code keeps only the value of each result';
  const name = freeName(file, 'done');
  const element = name === 'done' ? name : `done: ${name}`;
  return suggest(insertAt(pattern.elements[0]!.getStart(), `${element}, `), asking(name));
}
