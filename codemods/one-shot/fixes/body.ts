// Fixes for a response or a request whose body is read twice.
import { bindingOf, isPlace } from '../../../src/semantics/expressions.ts';
import { freeName } from '../../../src/semantics/file-facts.ts';
import { callOf, isAccess, keyOf } from '../../../src/syntax/nodes.ts';
import { contains, ownerOf } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { insertAt, suggest } from '../../engine/edits.ts';
import type { FixOrRefusal, RuleContext } from '../../engine/rule.ts';
import { analysisOf } from '../analysis.ts';
import type { OneShot } from '../sources/one-shot.ts';
import type { Conflict } from '../trace/reads.ts';
import { type Cure, ELSEWHERE, insertBefore, replace } from './remedy.ts';

export function cureForBody(context: RuleContext, { type }: OneShot, conflict: Conflict): Cure {
  const { site } = conflict.first;
  const { cloneStalls } = analysisOf(context).resolver.library.type(type!);
  const advice = cloneStalls
    ? 'Read it once, and keep the result: with this library, a `clone()` hangs on a large body.'
    : 'Keep what the first read gives, or make it on a `clone()`.';
  if (site.getSourceFile() !== context.file) return { advice, remedy: ELSEWHERE };
  return { advice, remedy: cloneStalls ? readOnce(context, conflict) : cloneFirst(site) };
}

function cloneFirst(site: ts.Node): FixOrRefusal {
  const { parent } = site;
  const isRead =
    ts.isCallExpression(parent) || (isAccess(parent) && callOf(parent) && !ts.isOptionalChain(parent));
  return isRead && isPlace(site) ? suggest(insertAt(site.end, '.clone()')) : 'the body is read as a stream';
}

/** Reads the text before the first use, and lets each later `await response.json()` or `.text()` use that. */
function readOnce(context: RuleContext, { first, second }: Conflict): FixOrRefusal {
  const refusal = 'the reads are not all an awaited `text()` or `json()` in one function';
  const binding = bindingOf(first.site);
  const statements: readonly ts.Statement[] =
    (binding?.scope as Partial<ts.Block> | undefined)?.statements ?? [];
  const start = statements.find((statement) => contains(statement, first.site));
  if (!binding || !start || binding.isReassigned || bindingOf(second.site) !== binding) return refusal;
  const { library } = analysisOf(context).resolver;
  const later = binding.reads.filter(({ pos }) => pos >= start.pos).map(({ parent }) => parent);
  const reads = later.filter(
    (use) => !isAccess(use) || library.member('Response', keyOf(use) ?? '')?.receiver,
  );
  const isPlain = (use: ts.Node): boolean =>
    isAccess(use) &&
    ['json', 'text'].includes(keyOf(use)!) &&
    ts.isAwaitExpression(callOf(use)?.parent ?? use) &&
    ownerOf(ts, use) === binding.owner;
  if (!reads.every(isPlain)) return refusal;
  const body = freeName(context.file, 'body');
  return suggest(
    insertBefore(context, start, [`const ${body} = await ${binding.name}.text()`]),
    ...reads.map((use) => replace(use.parent.parent, keyOf(use) === 'json' ? `JSON.parse(${body})` : body)),
  );
}
