// A loop that uses a page only while another follows it.
import { isTested } from '../../../src/semantics/conditions.ts';
import { isAlike } from '../../../src/semantics/expressions.ts';
import { alongPaths, alwaysLeaves } from '../../../src/semantics/paths.ts';
import { perObject } from '../../../src/syntax/once.ts';
import { contains, findSuspension, ownerOf, spanOf, unwrap } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { suggest } from '../../engine/edits.ts';
import type { FixOrRefusal, Report, RuleContext } from '../../engine/rule.ts';
import { analysisOf } from '../../one-shot/analysis.ts';
import type { Facts } from '../../../src/semantics/libraries/row.ts';
import { collect, operandsOf, testOf } from '../../../src/syntax/nodes.ts';
import { quote } from '../../one-shot/wording.ts';
import { joined, removeStatement } from '../edit/text.ts';
import { codeOf, insertAfter, insertBefore, statementWith } from '../faults/edits.ts';
import { fillOf, type ResultVariables, resultVariablesOf, storedBy } from '../faults/result-variables.ts';
import type { Fault } from '../faults/surroundings.ts';
import { opposite, presenceOf } from '../faults/tests.ts';
import {
  assignmentOf,
  bodyOf,
  expressionOf,
  hasContinue,
  type Loop,
  loopsIn,
  sibling,
} from '../match/statements.ts';
import { headOf } from '../reports.ts';
import { REFUSALS } from '../refusals.ts';

const NO_PLACE = 'the body has no one place between the use of a page and the request for the next';

/** A condition on whether another page follows. */
export interface PageTest {
  /** `page.pageInfo.hasNextPage` */
  readonly subject: ts.Expression;
  /** `page` */
  readonly root: ts.Identifier;
  readonly sign: NonNullable<Facts['page']>;
  /** What the condition gives on the last page. */
  readonly onLast: boolean;
}

export function pageTestOf(context: RuleContext, test: ts.Expression): PageTest | undefined {
  const { subject, whenPresent } = presenceOf(test);
  const asked = ts.isAwaitExpression(subject) ? unwrap(ts, subject.expression) : subject;
  const member = ts.isCallExpression(asked) && asked.arguments.length === 0 ? asked.expression : asked;
  let root = member;
  while (ts.isPropertyAccessExpression(root)) root = unwrap(ts, root.expression);
  if (!ts.isIdentifier(root)) return undefined;
  const original = root === subject ? copiedJustAbove(root) : undefined;
  const copied = original && pageTestOf(context, original);
  if (copied) return { ...copied, subject, onLast: copied.onLast === whenPresent };
  const declaration = context.scopes.resolve(root)?.declaration;
  const taken =
    declaration && ts.isBindingElement(declaration) ? (declaration.propertyName ?? root) : undefined;
  const name = ts.isPropertyAccessExpression(member) ? member.name : taken;
  const sign = name && analysisOf(context).resolver.library.method(name.getText()).page;
  return sign && { subject, root, sign, onLast: whenPresent === (sign === 'last') };
}

/** What the statement before stores in the variable, as in `more = page.hasMore; if (!more) break;`. */
function copiedJustAbove(name: ts.Identifier): ts.Expression | undefined {
  const statement = ts.findAncestor(name, ts.isStatement);
  const above = statement && ts.isIfStatement(statement) ? sibling(statement, -1) : undefined;
  if (!above) return undefined;
  const fill = ts.isVariableStatement(above)
    ? above.declarationList.declarations.at(-1)
    : assignmentOf(expressionOf(above));
  const target = fill && (ts.isBinaryExpression(fill) ? fill.left : fill.name);
  return target && ts.isIdentifier(target) && isAlike(target, name) ? storedBy(fill) : undefined;
}

export const lostPages = perObject((context: RuleContext): readonly Fault[] =>
  loopsIn(context.file).flatMap((loop) => {
    const exits = bodyOf(loop).filter(ts.isIfStatement);
    const tests = [testOf(loop) ?? [], exits.map(({ expression }) => expression)].flat();
    const test = tests
      .flatMap((each) => operandsOf(each, '&&', '||'))
      .map((each) => pageTestOf(context, each))
      .find(Boolean);
    const report = test && judge(context, loop, test);
    return report ? [{ report, loop }] : [];
  }),
);

function judge(context: RuleContext, loop: Loop, test: PageTest): Report | undefined {
  const declaration = context.scopes.resolve(test.root)?.identifier;
  const pattern = declaration && ts.findAncestor(declaration, ts.isVariableDeclaration)?.name;
  const target = declaration && ts.isBindingElement(declaration.parent) && pattern ? pattern : declaration;
  const page = target && resultVariablesOf(context.scopes, target);
  const isRenewal = (fill: ts.Node): boolean =>
    contains(loop, fill) &&
    !(ts.isForStatement(loop) && loop.initializer && contains(loop.initializer, fill));
  const [advance, another] = page?.fills.filter(isRenewal) ?? [];
  if (!page || !advance || another || page.owner !== ownerOf(ts, loop)) return undefined;
  if (!isRequest(advance, test)) return undefined;
  const uses = contentUses(context, page, loop, advance);
  const isOutOfSight = (use: ts.Node): boolean => use.pos >= loop.end || ownerOf(ts, use) !== page.owner;
  const inLoop = uses.filter((use) => contains(loop, use));
  // `page.next()` in the body makes it a cursor, which has handed over all that it had.
  const isCursor = inLoop.some((use) => context.protocols.some(({ next }) => next === page.reads.get(use)));
  if (inLoop.length === 0 || isCursor || uses.some(isOutOfSight)) return undefined;
  if (!losesLast(context, loop, test, advance, uses)) return undefined;

  const message = `A page is used only if ${quote(test.subject, 'its flag')} says that another follows, so the last page is never processed. Use each page before the test.`;
  return { at: headOf(loop), message, fix: useFirst(context, loop, test, advance) };
}

/** Pages are fetched. The walk of a linked list often leaves its last node out on purpose. */
function isRequest(advance: ts.Node, { sign }: PageTest): boolean {
  const value = storedBy(advance);
  if (!value || !ts.isCallExpression(value)) return !!value && ts.isYieldExpression(value);
  return sign !== 'token' || value.arguments.length > 0 || findSuspension(ts, advance) !== undefined;
}

/** The reads of what the page holds, and not of the way to the next one. */
function contentUses(context: RuleContext, page: ResultVariables, loop: Loop, advance: ts.Node): ts.Node[] {
  const request = storedBy(advance) ?? advance;
  const inputs = new Set(
    collect(request, ts.isIdentifier).flatMap((name) => context.scopes.resolve(name) ?? []),
  );
  const feedsRequest = (node: ts.Node): boolean => {
    const target = ts.isExpression(node) ? fillOf(node)?.target : undefined;
    return (
      !!target && collect(target, ts.isIdentifier).some((name) => inputs.has(context.scopes.resolve(name)!))
    );
  };
  const isSign = (node: ts.Node): boolean => ts.isExpression(node) && !!pageTestOf(context, node);
  const leadsOn = (use: ts.Node): boolean =>
    !!ts.findAncestor(use, (outer) =>
      ts.isStatement(outer)
        ? 'quit'
        : outer === advance || isSign(outer) || (contains(loop, outer) && feedsRequest(outer)),
    );
  return [...page.reads.keys()].filter((use) => !leadsOn(use) && !isTested(use as ts.Expression));
}

type PageState = 'unread' | 'read' | 'lost' | 'kept';

/** Whether the loop can end on the last page, and has then never read it. */
function losesLast(
  context: RuleContext,
  loop: Loop,
  { root }: PageTest,
  advance: ts.Node,
  uses: ts.Node[],
): boolean {
  const flow = alongPaths<PageState | 'first'>(ts, {
    after(state, node) {
      if (node === advance) return 'unread';
      if (!uses.includes(node) || state === 'first') return state;
      return state === 'lost' || state === 'kept' ? 'kept' : 'read';
    },
    assume(state, condition, outcome) {
      const test = pageTestOf(context, condition);
      if (test?.root.text !== root.text || state === 'first') return state;
      const isLast = state === 'lost' || state === 'kept';
      if (outcome !== test.onLast) return isLast ? undefined : state;
      return state === 'unread' || state === 'lost' ? 'lost' : 'kept';
    },
  });
  const ends = flow.runToReturn([loop], ['first']) ?? [];
  return ends.includes('lost') && !ends.includes('kept');
}

function useFirst(context: RuleContext, loop: Loop, test: PageTest, advance: ts.Node): FixOrRefusal {
  if (hasContinue(loop)) return REFUSALS.continueSkipsNext;
  const { file, style } = context;
  const kind = test.sign === 'token' ? 'suggestion' : 'bugfix';
  const body = bodyOf(loop);
  const guard = statementWith(body, test.subject);
  const renewal = statementWith(body, advance);
  if (guard) {
    const last = body.at(-1)!;
    const isPlain = ts.isIfStatement(guard) && !guard.elseStatement && alwaysLeaves(ts, guard.thenStatement);
    if (!isPlain || !renewal || renewal.pos > guard.pos) return NO_PLACE;
    const edits = [removeStatement(guard), ...insertAfter(last, codeOf(guard), style.semicolon)];
    return suggest(...joined(file.text, edits));
  }
  const condition = testOf(loop)!;
  if (presenceOf(condition).subject !== test.subject) return REFUSALS.longerTest;
  const exit = `if (${opposite(condition)}) break`;
  if (ts.isForStatement(loop) && !renewal) {
    const head = { start: condition.pos, end: condition.end, text: '' };
    return { kind, edits: [head, ...insertAfter(body.at(-1)!, exit, style.semicolon)] };
  }
  if (!renewal || renewal !== body.at(-1) || advance.parent !== renewal) return NO_PLACE;
  const head = ts.isDoStatement(loop)
    ? [
        { ...headOf(loop), text: 'while (true)' },
        { start: loop.statement.end, end: loop.end, text: '' },
      ]
    : [{ ...spanOf(condition), text: 'true' }];
  return { kind, edits: [...head, ...insertBefore(renewal, exit, style.semicolon)] };
}
