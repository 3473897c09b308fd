// A chain that does not become one loop is fused in pieces, each where it is written. A piece starts from a value that
// is tested at run time, so it keeps its text beside it, for a value that fails the test.
import { findUncopiable } from '../../src/semantics/moving.ts';
import { methodNamed, type Operator } from '../../src/semantics/operators.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import { findSuspension, isAsyncFunction, isFunctionLiteral, unwrap } from '../../src/syntax/tree.ts';
import { Refusal, refusals } from '../ir/refusals.ts';
import { toArray } from '../operators/folds.ts';
import { LAZY, TERMINALS } from '../operators/index.ts';
import { from } from '../operators/sources.ts';
import type { RecognitionAttempt } from './attempt.ts';
import { checkLoop } from './candidates.ts';
import { type Argument, type ChainClass, type PieceSite, plainChain, type Site, type Step } from './chain.ts';
import { downlevellingHazard } from './downlevelling.ts';
import { linkStep } from './links.ts';
import { partsOfExpression } from './parts.ts';
import { lazyDefinitionOf, type ReadingPlace, readStep } from './reader.ts';
import type { MemberCall } from './spine.ts';
import type { WrittenChain } from './written-chains.ts';

export interface Pieces {
  readonly sites: readonly (Site | PieceSite)[];
  /** Why some part of the chain that has a loop form stays as written. */
  readonly refusal?: Refusal;
  /** The operators that are better left to the runtime, between the pieces. */
  readonly kept: readonly string[];
}

/** `uncopiable` holds the nodes whose text would not work as written, since fusion removes something that it uses. */
export function readPieces(
  attempt: RecognitionAttempt,
  uncopiable: ReadonlySet<ts.Node>,
  chain: WrittenChain,
): Pieces {
  return new PieceReader(attempt, uncopiable).read(chain);
}

/** Reads from the consumer towards the base. An operator that stays as written ends one piece and begins the next. */
class PieceReader {
  private readonly sites: (Site | PieceSite)[] = [];
  private readonly kept: string[] = [];
  private refusal: Refusal | undefined;

  constructor(
    private readonly attempt: RecognitionAttempt,
    private readonly uncopiable: ReadonlySet<ts.Node>,
  ) {}

  read(chain: WrittenChain): Pieces {
    const calls = [...chain.calls];
    if (chain.consumer) this.orRefuse(() => this.readConsumer(chain, calls));
    while (calls.length > 0) {
      const last = calls.at(-1)!;
      const before = calls.length;
      this.orRefuse(() => this.readHandedOn(last, calls));
      if (calls.length === before) this.kept.unshift(calls.pop()!.name);
    }
    return { sites: this.sites, refusal: this.refusal, kept: this.kept };
  }

  /** Takes the calls that join the piece off the end of `calls`. */
  private readConsumer({ consumer, base, type }: WrittenChain, calls: MemberCall[]): void {
    const { ts } = this.attempt.context;
    const root = { className: type, isAsync: type === 'AsyncSeq' };
    if (consumer!.kind === 'loop') {
      // The body gets no copy as written, so the steps before it are a piece of their own, and it reads any iterable.
      const { node } = consumer!;
      checkLoop(this.attempt.context, node, root);
      return this.add({
        kind: 'loop',
        node,
        chain: plainChain(root, sourceStep(node.expression, 'likely'), []),
      });
    }
    const node = consumer!.kind === 'terminal' ? consumer!.member.call : consumer!.node;
    const place = this.placeAt(node, root);
    if (consumer!.kind === 'array' && root.isAsync) throw refusals.needsForAwait();
    const terminal =
      consumer!.kind === 'terminal'
        ? this.readOperator(place, consumer!.member, TERMINALS.get(consumer!.member.name))
        : { definition: toArray, operator: undefined, args: [] };
    const steps = this.readSteps(place, calls, () => true);
    const start = calls[calls.length - steps.length - 1]?.call ?? base;
    const written = ts.isSpreadElement(node) ? node.expression : node;
    this.add({ kind: 'terminal', node, terminal, ...this.guarded(root, start, steps, written, terminal) });
    calls.length -= steps.length;
  }

  private readHandedOn({ call, receiver }: MemberCall, calls: MemberCall[]): void {
    const { ts } = this.attempt.context;
    const className = this.attempt.types.of(receiver)!;
    const root = { className, isAsync: className === 'AsyncSeq' };
    const steps = this.readSteps(this.placeAt(call, root), calls, (operator, step, later) => {
      if (root.isAsync) {
        const callback = step.args[0]?.inline?.node;
        return !!operator.isElementwise && !!callback && !isAsyncFunction(ts, callback);
      }
      const isTaken = later.some(({ definition }) => definition === LAZY.get('take'));
      return !operator.keptWhenHandedOn || (operator.keptWhenHandedOn === 'unlessTaken' && isTaken);
    });
    if (steps.length === 0) return;
    const start = calls[calls.length - steps.length]!.receiver;
    this.add({ kind: 'piece', node: call, ...this.guarded(root, start, steps, call) });
    calls.length -= steps.length;
  }

  /** The steps for the longest run at the end of `calls` that can be fused, and that `wants`. */
  private readSteps(
    place: ReadingPlace,
    calls: readonly MemberCall[],
    wants: (operator: Operator, step: Step, later: readonly Step[]) => boolean,
  ): Step[] {
    const steps: Step[] = [];
    for (const member of calls.toReversed()) {
      const definition = lazyDefinitionOf(member);
      const step = definition && (this.orRefuse(() => this.readOperator(place, member, definition)) as Step);
      if (!step || !wants(methodNamed(member.name)!, step, steps)) break;
      steps.unshift(step);
    }
    return steps;
  }

  private readOperator<Input, Output>(
    place: ReadingPlace,
    member: MemberCall,
    definition: Step<Input, Output>['definition'] | undefined,
  ): Step<Input, Output> {
    const step = readStep(place, member, definition);
    const args = step.args.map((argument) => {
      if (this.canCopy(argument.node)) return argument;
      if (isFunction(this.attempt, argument.node)) return { ...argument, inline: undefined };
      throw refusals.argumentOnlyOnce(member.name);
    });
    const linked = linkStep(place, { ...step, args });
    return {
      ...linked,
      args: linked.args.map((each) => (isSelfContained(each) ? each : { ...each, chain: undefined })),
    };
  }

  private canCopy(node: ts.Expression): boolean {
    const { ts } = this.attempt.context;
    return !this.uncopiable.has(node) && !findUncopiable(ts, node) && !findSuspension(ts, node);
  }

  private guarded(
    root: ChainClass,
    base: ts.Expression,
    steps: readonly Step[],
    written: ts.Expression,
    terminal?: Step<never, unknown>,
  ): Pick<PieceSite, 'chain' | 'guard'> {
    checkShortCircuit(this.attempt, base, written);
    const args = [...steps, ...(terminal ? [terminal] : [])].flatMap((step) => step.args);
    const isShared = ({ node, inline }: Argument): boolean => !inline && isFunction(this.attempt, node);
    const nodesOf = (chosen: readonly Argument[]): ts.Expression[] => chosen.map(({ node }) => node);
    return {
      chain: plainChain(root, sourceStep(base, 'tested'), steps),
      guard: {
        base,
        written,
        shared: nodesOf(args.filter(isShared)),
        copied: nodesOf(args.filter((argument) => !isShared(argument))),
      },
    };
  }

  private placeAt(destination: ts.Node, root: ChainClass): ReadingPlace {
    return { attempt: this.attempt, root, destination, isPiece: true };
  }

  private add(site: Site | PieceSite): void {
    const hazard = downlevellingHazard(this.attempt.context, site);
    if (hazard) throw hazard;
    this.sites.push(site);
  }

  private orRefuse<Result>(read: () => Result): Result | undefined {
    try {
      return read();
    } catch (refusal) {
      if (!(refusal instanceof Refusal)) throw refusal;
      this.refusal ??= refusal;
      return undefined;
    }
  }
}

function sourceStep(node: ts.Expression, sequence: Argument['sequence']): Step {
  return { definition: from, operator: undefined, args: [{ kind: 'iterable', node, sequence }] } as Step;
}

function isFunction({ context: { ts } }: RecognitionAttempt, expression: ts.Expression): boolean {
  return isFunctionLiteral(ts, unwrap(ts, expression));
}

/** Which variables and functions of the file are fused away is settled, so an inner chain must need none. */
function isSelfContained({ chain }: Argument): boolean {
  const parts = chain && partsOfExpression(chain.expression).addLinks(chain.links);
  return !parts || (parts.uses.length === 0 && parts.callees.length === 0);
}

/** A `?.` skips the rest of its expression, which must therefore be the piece and nothing else. */
function checkShortCircuit({ context: { ts } }: RecognitionAttempt, base: ts.Node, written: ts.Node): void {
  const { parent } = written;
  const isInside = ts.isOptionalChain(written);
  const goesOn =
    ts.isOptionalChain(parent) &&
    parent.expression === written &&
    !('questionDotToken' in parent && parent.questionDotToken);
  if (isInside && (ts.isOptionalChain(base) || goesOn)) throw refusals.optionalCall();
}
