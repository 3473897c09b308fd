// The nodes that consume a chain. Reading one throws a `Refusal` if it cannot be fused.
import type { ts } from '../../src/syntax/compiler.ts';
import { contains, unwrap } from '../../src/syntax/tree.ts';
import { isWritten } from '../../src/syntax/identifiers.ts';
import type { FileContext } from '../ir/file-context.ts';
import { toArray } from '../operators/folds.ts';
import { TERMINALS } from '../operators/index.ts';
import { type Refusal, refusals } from '../ir/refusals.ts';
import type { CallSite, ChainClass, Site } from './chain.ts';
import { calleeOf, invocationOf } from './functions.ts';
import { readInlining } from './inlining.ts';
import { linkStep, readChain } from './links.ts';
import type { Origin } from './origins.ts';
import { type ReadingPlace, readStep } from './reader.ts';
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
  const { ts } = context;
  if (ts.isForOfStatement(node)) return loopCandidate(attempt, node);
  const read = arrayReadAt(context, node);
  if (read) return arrayCandidate(attempt, read.iterable, read.array ?? read.iterable);
  if (!ts.isCallExpression(node)) return undefined;
  const member = memberCallOf(context, node);
  if (!member || !TERMINALS.has(member.name)) return callCandidate(attempt, node);
  if (!attempt.origins.of(member.receiver)?.root.className) return undefined;
  return consuming(attempt, member.receiver, node, (place) => ({
    kind: 'terminal',
    node,
    chain: readChain(place, member.receiver),
    terminal: linkStep(place, readStep(place, member, TERMINALS.get(member.name))),
  }));
}

/** For a spread or `Array.from`: what it reads, and the expression that gives an array of just that, if one does. */
export function arrayReadAt(
  context: FileContext,
  node: ts.Node,
): { iterable: ts.Expression; array?: ts.Expression } | undefined {
  const { ts, scopes } = context;
  if (ts.isSpreadElement(node)) {
    const { parent } = node;
    const isAlone = ts.isArrayLiteralExpression(parent) && parent.elements.length === 1;
    return isWritten(ts, parent)
      ? undefined
      : { iterable: node.expression, array: isAlone ? parent : undefined };
  }
  const member = memberCallOf(context, node);
  if (member?.name !== 'from' || ts.isOptionalChain(node)) return undefined;
  const [iterable, mapper] = member.call.arguments;
  const isArray = scopes.globalOf(unwrap(ts, member.receiver)) === 'Array';
  return isArray && iterable && !mapper && !ts.isSpreadElement(iterable)
    ? { iterable, array: member.call }
    : undefined;
}

/** Throws unless the loop can take in a chain of this class. */
export function checkLoop(
  context: FileContext,
  loop: ts.ForOfStatement,
  { isAsync, className }: ChainClass,
): void {
  if (isAsync && !loop.awaitModifier) throw refusals.needsForAwait();
  if (!isAsync && loop.awaitModifier && className) throw refusals.awaitedSyncChain();
  const hazard = loopVariableInHead(context, loop);
  if (hazard) throw hazard;
}

function consuming(
  attempt: RecognitionAttempt,
  chain: ts.Expression,
  destination: ts.Node,
  read: (place: ReadingPlace) => Site,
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
    checkLoop(attempt.context, node, place.root);
    return { kind: 'loop', node, chain: readChain(place, node.expression) };
  });
}

/** A function of the file that is given a chain, and gives none back. */
function callCandidate(attempt: RecognitionAttempt, node: ts.CallExpression): Candidate | undefined {
  const callee = calleeOf(attempt.context, node);
  if (!callee || attempt.origins.of(node)) return undefined;
  const origins = invocationOf(attempt.context, node).args.flatMap(
    (argument) => attempt.origins.of(argument) ?? [],
  );
  const read = (): CallSite => {
    const inlining = readInlining({ attempt, root: origins[0]!.root, destination: node }, node, callee);
    if (inlining.chains.size === 0) throw refusals.escapes();
    return { kind: 'call', node, inlining };
  };
  return origins.length > 0 ? { origins, read } : undefined;
}

/** In the head, the name means the loop's own variable, which has no value yet. */
export function loopVariableInHead({ scopes }: FileContext, loop: ts.ForOfStatement): Refusal | undefined {
  const used = scopes
    .declaredIn(loop)
    .find(({ references }) => references.some((reference) => contains(loop.expression, reference.node)));
  return used && refusals.loopVariableInHead(used.name);
}
