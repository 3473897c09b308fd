// A result's `value` is used on a path that has not looked at its `done`.
import { isTested } from '../../../src/semantics/conditions.ts';
import { bindingOf, isAlike } from '../../../src/semantics/expressions.ts';
import { alongPaths, alwaysLeaves } from '../../../src/semantics/paths.ts';
import { contains, findNode, parametersOf, unwrap, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { suggest } from '../../engine/edits.ts';
import type { FixOrRefusal, Report, RuleContext } from '../../engine/rule.ts';
import { analysisOf } from '../../one-shot/analysis.ts';
import { isBinary, methodCall, returnedBy } from '../../../src/syntax/nodes.ts';
import { quote } from '../../one-shot/wording.ts';
import { joined, removeStatement } from '../edit/text.ts';
import { type MemberUse } from '../match/cursor.ts';
import { bodyOf, type Loop } from '../match/statements.ts';
import { codeOf, insertBefore, statementWith } from './edits.ts';
import { codeUsing, fillOf, type ResultVariables, readsOf, storesResult } from './result-variables.ts';
import { isInNextMethod, loopAround } from './surroundings.ts';
import { expectsNothing, isDereferenced, presenceOf } from './tests.ts';

const HARMS = {
  throws: 'the last turn throws a TypeError',
  spreads: 'an `undefined` is added after the last element',
};
type Harm = keyof typeof HARMS;

/** These keep their argument as one more element. */
const KEEPERS = ['push', 'unshift', 'add', 'enqueue', 'write'];

export function judgeValueBeforeDone(
  context: RuleContext,
  take: MemberUse,
  stored: ResultVariables,
): Report | undefined {
  const dones = readsOf(stored, 'done');
  const loop = loopAround(stored.fills.at(-1)!);
  const isWrapper = isInNextMethod(take.node);
  const repeats = !!loop || isWrapper || stored.fills.some(ts.isParameter);
  if (dones.length === 0 || !repeats) return undefined;

  // The uses of the variables into which `done` is copied.
  const flags = dones
    .flatMap((done) => fillOf(done)?.target ?? [])
    .flatMap((name) => bindingOf(name)?.reads ?? []);
  const early = usesBeforeTest(stored, flags).map((use) => ({ use, harm: harmOf(context, use) }));
  const found = early.find(({ harm }) => harm === 'throws') ?? early.find(({ harm }) => harm);
  if (!found || (!isWrapper && ![...dones, ...flags].some(isTested))) return undefined;
  const ending = endingOf(context, take);
  if (ending === 'valued' || (ending === 'unknown' && found.harm !== 'throws')) return undefined;

  const message = `${quote(found.use, 'The value')} is used before \`done\` is tested. It is \`undefined\` at the end, so ${HARMS[found.harm!]}. Test \`done\` first.`;
  return { at: found.use, message, fix: testFirst(context, stored, early[0]!.use, loop, isWrapper) };
}

function usesBeforeTest(stored: ResultVariables, flags: readonly ts.Node[]): ts.Expression[] {
  const { reads, fills } = stored;
  const early = new Set<ts.Expression>();
  const after = (state: 'new' | 'tested', node: ts.Node): typeof state => {
    if (fills.includes(node)) return storesResult(node) ? 'new' : 'tested';
    const key = flags.includes(node) ? 'done' : reads.get(node);
    if (key === undefined || state === 'tested') return state;
    const use = node as ts.Expression;
    if (key === 'value' && !expectsNothing(use) && !isJudged(use)) return (early.add(use), state);
    // To copy `done`, or to pass it on in a result, is not to look at it.
    const { parent } = wrapped(ts, use);
    return key === 'done' && (fillOf(use) || ts.isObjectLiteralElement(parent)) ? state : 'tested';
  };
  const start = fills.some(ts.isParameter) ? 'new' : 'tested';
  alongPaths(ts, { after }).run(codeUsing(stored), [start]);
  return [...early].sort((a, b) => a.pos - b.pos);
}

/** `if (isChunk(value))` and `value instanceof Row` may stand in for the test of `done`. */
function isJudged(use: ts.Expression): boolean {
  const { parent } = wrapped(ts, use);
  const isOperand =
    ts.isBinaryExpression(parent) || (ts.isCallExpression(parent) && !contains(parent.expression, use));
  return isOperand && isTested(parent);
}

function harmOf(context: RuleContext, use: ts.Expression): Harm | undefined {
  if (isDereferenced(use)) return 'throws';
  const node = wrapped(ts, use);
  const { parent } = node;
  if (ts.isYieldExpression(parent)) return 'spreads';
  if (isBinary(parent, '+=') && parent.right === node) return 'spreads';
  if (!ts.isCallExpression(parent)) return undefined;
  const method = methodCall(parent);
  if (method && KEEPERS.includes(method.name))
    return isTrimmed(context, method.receiver) ? undefined : 'spreads';
  return isDereferencedBy(context, parent, parent.arguments.indexOf(node)) ? 'throws' : undefined;
}

/** Whether the first thing that a function of this file does with an argument is to look inside it. */
function isDereferencedBy(context: RuleContext, call: ts.CallExpression, index: number): boolean {
  const binding = context.scopes.bindingOf(call.expression);
  const callee =
    binding && binding.kind !== 'import' ? analysisOf(context).resolver.calleeOf(call) : undefined;
  const parameter = callee && parametersOf(callee)[index];
  if (!parameter || parameter.initializer || parameter.dotDotDotToken) return false;
  if (!ts.isIdentifier(parameter.name)) return true;
  const first = context.scopes.resolve(parameter.name)?.references[0]?.node;
  const opening = ts.isBlock(callee.body) ? callee.body.statements[0] : callee.body;
  return !!first && !!opening && contains(opening, first) && isDereferenced(first);
}

/** The code takes the extra element off again. */
function isTrimmed({ file }: RuleContext, list: ts.Expression): boolean {
  return !!findNode(file, (node) => {
    const method = methodCall(node);
    return !!method && ['pop', 'filter', 'slice'].includes(method.name) && isAlike(method.receiver, list);
  });
}

/** Whether the result that says `done` has a value, as it does from a generator that returns one. */
function endingOf(context: RuleContext, take: MemberUse): 'empty' | 'valued' | 'unknown' {
  const { resolver, sources } = analysisOf(context);
  const made = context.scopes.constantValue(take.cursor) ?? unwrap(ts, take.cursor);
  const maker = ts.isCallExpression(made) ? resolver.calleeOf(made) : undefined;
  if (maker?.asteriskToken) return returnedBy(maker).length > 0 ? 'valued' : 'empty';
  // One that is written by hand may send its last element along with `done`.
  if (resolver.functionAt(take.access)) return 'valued';
  if (take.name === 'read') return 'empty';
  const isOpened = methodCall(made)?.name.startsWith('[Symbol.');
  return isOpened || sources.of(take.cursor)?.afterEarlyExit === 'resumable' ? 'empty' : 'unknown';
}

const ONLY_THE_AUTHOR = 'only the author knows what should happen at the end';

function testFirst(
  context: RuleContext,
  stored: ResultVariables,
  use: ts.Node,
  loop: Loop | undefined,
  isWrapper: boolean,
): FixOrRefusal {
  const fill = stored.fills.findLast(({ end }) => end <= use.pos);
  const block =
    fill &&
    (ts.isParameter(fill)
      ? (fill.parent as ts.ArrowFunction).body
      : ts.findAncestor(fill, ts.isStatement)?.parent);
  const statements: readonly ts.Statement[] = (block as Partial<ts.Block> | undefined)?.statements ?? [];
  const user = statementWith(statements, use);
  if (!user) return ONLY_THE_AUTHOR;
  const { semicolon } = context.style;
  const dones = readsOf(stored, 'done');
  const rest = statements.slice(statements.indexOf(user));
  const exit = rest.find(
    (each) => ts.isIfStatement(each) && dones.includes(presenceOf(each.expression).subject),
  );
  if (exit) {
    if (exit === user || !canMoveUp(exit as ts.IfStatement, user)) return ONLY_THE_AUTHOR;
    const edits = [...insertBefore(user, codeOf(exit), semicolon), removeStatement(exit)];
    return suggest(...joined(context.file.text, edits));
  }
  const isInLoop = !!loop && bodyOf(loop).includes(user);
  if (!isInLoop && (loop || !isWrapper)) return ONLY_THE_AUTHOR;
  const leave = isInLoop ? 'break' : 'return { done: true, value: undefined }';
  return suggest(...insertBefore(user, `if (${dones[0]!.getText()}) ${leave}`, semicolon));
}

/** `if (done) …`, with a branch that leaves, and needs nothing that is declared from `above` on. */
function canMoveUp(exit: ts.IfStatement, above: ts.Statement): boolean {
  const isLater = (node: ts.Node): boolean => {
    const declared = bindingOf(node)?.identifier;
    return !!declared && declared.pos >= above.pos && declared.end <= exit.pos;
  };
  return (
    presenceOf(exit.expression).whenPresent &&
    !exit.elseStatement &&
    alwaysLeaves(ts, exit.thenStatement) &&
    !findNode(exit, isLater)
  );
}
