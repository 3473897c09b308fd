import { nodesIn } from '../../src/semantics/file-facts.ts';
import { isWritten } from '../../src/syntax/identifiers.ts';
import { contains, ownerOf } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { RuleContext } from '../engine/rule.ts';
import { type Analysis, analysisOf } from '../one-shot/analysis.ts';
import { mendIteratorClass, positionFields } from '../one-shot/fixes/iterator-class.ts';
import { collect, fieldUses, keyOf, methodCall, type FunctionWithBody } from '../../src/syntax/nodes.ts';
import type { Conflict } from '../one-shot/trace/reads.ts';
import { selfOpenerOf } from '../one-shot/sources/self-iterating.ts';
import { consequence, quote, relatedTo, twice } from '../one-shot/wording.ts';

const ITERATOR_NAME =
  /(Iter|Iterator|Cursor|Enumerator|Generator|Stream|Reader|Scanner|Lexer|Tokeni[sz]er|Parser|Walker|Queue|Channel)(Impl|Base)?$/i;
const COLLECTION_NAME = /(List|Set|Map|Collection|Array|Vector|Bag|Table|Tree|Range|Sequence)$/;
const COLLECTION_MEMBER = /^(size|length|add|has|contains|includes)$/;
const READS_ON = new Set(['next', 'read', 'receive', 'recv', 'take', 'poll']);

export function iteratorAsIterable(context: RuleContext): void {
  const analysis = analysisOf(context);
  for (const owner of nodesIn(context.file).filter(ts.isClassLike)) {
    if (!owner.members.some((member) => keyOf(member)?.startsWith('[Symbol.'))) continue;
    const opener = selfOpenerOf(analysis.resolver, owner);
    if (opener?.method.getSourceFile() !== context.file) continue;
    if (ITERATOR_NAME.test(owner.name?.text ?? '')) continue;
    const reread = secondTraversal(analysis, owner);
    if (!reread && !isOfferedAsCollection(owner, analysis.resolver.methodOf(owner, 'next')!)) continue;

    const at = opener.method.name ?? opener.method;
    const outcome = reread
      ? `. An instance is traversed ${twice(reread.first.at, reread.second.at, at)}, so ${consequence(undefined, reread)}`
      : ', so a second loop over an instance finds it empty, and nested loops share one position';
    context.report({
      at,
      message: `${owner.name ? quote(owner.name, 'This class') : 'This class'} is its own iterator${outcome}. Return a new iterator each time, or throw on the second traversal.`,
      related: reread && relatedTo(reread, at),
      fix: mendIteratorClass(context, owner, opener),
    });
  }
}

function secondTraversal(
  { tracked, resolver }: Analysis,
  owner: ts.ClassLikeDeclaration,
): Conflict | undefined {
  const instances = tracked.filter(
    ({ origin, field }) => !field && ts.isNewExpression(origin) && resolver.shapeOf(origin) === owner,
  );
  return instances.map(({ reread, passed }) => reread ?? passed[0]).find(Boolean);
}

/** Every well-made iterator returns `this`, so the class must also claim to be more, and keep its elements. */
function isOfferedAsCollection(owner: ts.ClassLikeDeclaration, next: FunctionWithBody): boolean {
  const heritage =
    owner.heritageClauses?.flatMap(({ types }) => types.map((type) => type.expression.getText())) ?? [];
  const keys = owner.members.map((member) => keyOf(member) ?? '');
  const looksLikeOne =
    COLLECTION_NAME.test(owner.name?.text ?? '') || keys.some((key) => COLLECTION_MEMBER.test(key));
  const claimsOnlyIterable =
    heritage.some((name) => /^(Async)?Iterable$/.test(name)) &&
    !heritage.some((name) => /Iterator/.test(name));
  if (!looksLikeOne && !claimsOnlyIterable) return false;
  const position = positionFields(owner, next);
  const rewinds = (use: ts.Expression): boolean =>
    isWritten(ts, use) &&
    !contains(next, use) &&
    /^(reset|rewind|restart|seek)/.test(keyOf(ownerOf(ts, use)) ?? '');
  const canRewind = position.some((field) => fieldUses(owner, field).some(rewinds));
  const forwards = collect(next, ts.isCallExpression).some((call) =>
    READS_ON.has(methodCall(call)?.name ?? ''),
  );
  return position.length > 0 && !canRewind && !forwards;
}
