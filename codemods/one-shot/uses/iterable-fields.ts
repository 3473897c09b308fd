// An iterator that is kept in a field of type `Iterable`, where other functions take it for a collection.
import { mentions, mentionsOf } from '../../../src/semantics/expressions.ts';
import { isWritten } from '../../../src/syntax/identifiers.ts';
import {
  callOf,
  isAccess,
  isAssignment,
  isFunctionWithBody,
  isLoop,
  keyOf,
} from '../../../src/syntax/nodes.ts';
import { findNode, ownerOf } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { Analysis } from '../analysis.ts';
import { runsOnlyOnce } from '../conflicts/exclusion.ts';
import { declaredNames } from '../resolve/type-names.ts';
import type { OneShot } from '../sources/one-shot.ts';
import { aliasOf } from '../trace/alias.ts';
import { Trace } from '../trace/trace.ts';

export interface IterableField {
  readonly field: ts.Expression;
  readonly value: ts.Expression;
  readonly source: OneShot;
  /** A whole traversal, in a function that runs more than once. */
  readonly traversal: ts.Node;
}

export function iterableFieldAt(analysis: Analysis, node: ts.Node): IterableField | undefined {
  const { resolver, sources, summaries } = analysis;
  if (!isAssignment(node) || !isAccess(node.left) || !ts.isCallExpression(node.right)) return undefined;
  const { left: field, right: value } = node;
  const member = resolver.memberShownBy(field);
  // A builder that wraps its own field again and again is read once, at the end.
  if (!member || declaredNames(resolver, member)?.join() !== 'Iterable' || mentions(value, field))
    return undefined;
  const source = sources.of(value);
  if (source?.kind !== 'iterator' || source.endless) return undefined;

  const accesses = resolver.accessesOf(member);
  const writers = new Set(accesses.filter((each) => isWritten(ts, each)).map((each) => ownerOf(ts, each)));
  const writerNames = new Set([...writers].map(keyOf).filter(Boolean));
  const renews = (each: ts.Node): boolean => isAccess(each) && writerNames.has(keyOf(each));
  for (const access of accesses) {
    const reader = ownerOf(ts, access);
    if (writers.has(reader) || findNode(reader, renews) || runsOnlyOnce(access)) continue;
    const trace = new Trace(resolver, summaries);
    trace.follow(access, aliasOf(source));
    const whole = trace.reads.find(({ extent }) => extent === 'all');
    if (whole && runsAgain(analysis, reader, renews)) return { field, value, source, traversal: whole.site };
  }
  return undefined;
}

/** Whether a function is called twice, in a loop or from a callback, by code that does not fill the field anew. */
function runsAgain({ resolver }: Analysis, reader: ts.Node, renews: (node: ts.Node) => boolean): boolean {
  if (!isFunctionWithBody(reader)) return false;
  const uses = ts.isMethodDeclaration(reader) ? resolver.accessesOf(reader) : mentionsOf(reader);
  const calls = uses.flatMap((use) => callOf(use) ?? []);
  return calls.some((call) => {
    const caller = ownerOf(ts, call);
    const again = calls.find(
      (other) => other !== call && other.pos >= call.end && ownerOf(ts, other) === caller,
    );
    const isBetween = (node: ts.Node): boolean =>
      renews(node) && node.pos >= call.end && node.end <= again!.pos;
    if (again) return again.getText() === call.getText() && !findNode(caller, isBetween);
    const repeater = ts.findAncestor(call, (node) => isLoop(node) || node === caller)!;
    const isCallback = ts.isCallExpression(caller.parent ?? caller);
    return (isLoop(repeater) || isCallback) && !findNode(repeater, renews);
  });
}
