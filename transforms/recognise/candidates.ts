// The nodes that consume a chain. Reading one throws a `Refusal` if it cannot be fused.
import type { ts } from '../../src/syntax/compiler.ts';
import { unwrap } from '../../src/syntax/tree.ts';
import { toArray } from '../operators/folds.ts';
import { TERMINALS } from '../operators/index.ts';
import { refusals } from '../ir/refusals.ts';
import type { CallSite, Site } from './chain.ts';
import { calleeOf } from './functions.ts';
import { readInlining } from './inlining.ts';
import { linkTerminal, readChain } from './links.ts';
import { loopVariableInHead } from './loop-head.ts';
import type { Origin } from './origins.ts';
import { type Place, readStep } from './reader.ts';
import type { RecognitionAttempt } from './attempt.ts';
import { memberCallOf } from './spine.ts';

/** A consumer, not yet checked. */
export interface Candidate {
  /** Of the chains that it is given. */
  readonly origins: readonly Origin[];
  read(): Site | CallSite;
}

export function candidateAt(attempt: RecognitionAttempt, node: ts.Node): Candidate | undefined {
  const { context } = attempt;
  const { ts, scopes } = context;
  if (ts.isForOfStatement(node)) return loopCandidate(attempt, node);
  if (ts.isSpreadElement(node)) {
    const { parent } = node;
    const isWholeArray = ts.isArrayLiteralExpression(parent) && parent.elements.length === 1;
    return arrayCandidate(attempt, node.expression, isWholeArray ? parent : node.expression);
  }
  if (!ts.isCallExpression(node)) return undefined;
  const member = memberCallOf(context, node);
  if (member?.name === 'from' && node.arguments.length === 1 && !ts.isOptionalChain(node)) {
    const owner = unwrap(ts, member.receiver);
    const isArray = ts.isIdentifier(owner) && owner.text === 'Array' && !scopes.resolve(owner);
    return isArray ? arrayCandidate(attempt, node.arguments[0]!, node) : undefined;
  }
  if (!member || !TERMINALS.has(member.name)) return callCandidate(attempt, node);
  if (!attempt.origins.of(member.receiver)?.root.className) return undefined;
  return consuming(attempt, member.receiver, node, (place) => ({
    kind: 'terminal',
    node,
    chain: readChain(place, member.receiver),
    terminal: linkTerminal(place, readStep(place, member, TERMINALS.get(member.name))),
  }));
}

function consuming(
  attempt: RecognitionAttempt,
  chain: ts.Expression,
  destination: ts.Node,
  read: (place: Place) => Site,
): Candidate | undefined {
  const origin = attempt.origins.of(chain);
  return origin && { origins: [origin], read: () => read({ attempt, root: origin.root, destination }) };
}

/** A spread or `Array.from`, which read a chain as `toArray` does. */
function arrayCandidate(
  attempt: RecognitionAttempt,
  iterable: ts.Expression,
  node: ts.Expression,
): Candidate | undefined {
  return consuming(attempt, iterable, node, (place) => {
    if (place.root.isAsync) throw refusals.needsForAwait();
    const terminal = { definition: toArray, operator: undefined, args: [] };
    return { kind: 'terminal', node, chain: readChain(place, iterable), terminal };
  });
}

function loopCandidate(attempt: RecognitionAttempt, node: ts.ForOfStatement): Candidate | undefined {
  return consuming(attempt, node.expression, node, (place) => {
    const { isAsync, className } = place.root;
    if (isAsync && !node.awaitModifier) throw refusals.needsForAwait();
    if (!isAsync && node.awaitModifier && className) throw refusals.awaitedSyncChain();
    const hazard = loopVariableInHead(attempt.context, node);
    if (hazard) throw hazard;
    return { kind: 'loop', node, chain: readChain(place, node.expression) };
  });
}

/** A function of the file that is given a chain, and gives none back. */
function callCandidate(attempt: RecognitionAttempt, node: ts.CallExpression): Candidate | undefined {
  const callee = calleeOf(attempt.context, node);
  if (!callee || attempt.origins.of(node)) return undefined;
  const origins = node.arguments.flatMap((argument) => attempt.origins.of(argument) ?? []);
  const read = (): CallSite => {
    const inlining = readInlining({ attempt, root: origins[0]!.root, destination: node }, node, callee);
    if (inlining.chains.size === 0) throw refusals.escapes();
    return { kind: 'call', node, inlining };
  };
  return origins.length > 0 ? { origins, read } : undefined;
}
