// The steps of a chain of Array methods.
import { bind, block, type Code, type Evaluation, js, lines, textOf } from '../ir/code.ts';
import type { FileContext } from '../ir/file-context.ts';
import { calledCallback } from '../lower/callback.ts';
import type { Bound, Definition, TerminalDefinition } from '../operators/definition.ts';
import { count, toArray, toSet } from '../operators/folds.ts';
import { every, find, includes, some } from '../operators/searches.ts';
import { stage } from '../operators/stage.ts';
import { filter, map } from '../operators/stages.ts';
import type { Alias, Callback, Toolkit } from '../operators/toolkit.ts';
import type { Consumer, Stream } from '../ir/plan.ts';
import type { Step } from '../recognise/chain.ts';
import type { Guard } from './guard.ts';
import { callsBack, keepsPlaces, readsHoles } from './links.ts';
import { flatMapArray, joining, reduceArray, sliceUnknown, toMap } from './operators.ts';
import type { MergedCall, MergedLoop } from './runs.ts';
import { type Range, Scan, sliced } from './scan.ts';
import { argumentsOf, type Steps, stepOf } from './steps.ts';
import { isArray, isOfKind } from './run-time-tests.ts';
import { arityOf, kindOf } from './values.ts';

const STAGES: Record<string, Definition<Stream, Stream>> = {
  filter,
  map,
  'Array.from': map,
  flatMap: flatMapArray,
};
const TERMINALS: Record<string, TerminalDefinition> = {
  reduce: reduceArray,
  some,
  every,
  find,
  includes,
  length: count,
  'new Set': toSet,
  'new Map': toMap,
};

export class ArraySteps {
  /** The links that see each element in its place. The last may be one that does not keep it there. */
  private readonly indexed: readonly MergedCall[];
  private readonly ranges = new Map<MergedCall, Range>();
  private scan: Scan | undefined;

  constructor(
    private readonly context: FileContext,
    private readonly run: MergedLoop,
    private readonly guard: () => Guard,
  ) {
    const { root, links } = run;
    const end = links.findIndex((link) => !keepsPlaces(link));
    const isCounted = root.kind === 'array' || root.kind === 'length';
    this.indexed = isCounted ? links.slice(0, end < 0 ? undefined : end + 1) : [];
  }

  steps(): Steps {
    const { context, run, indexed } = this;
    const slices = indexed.filter(({ name }) => name === 'slice');
    const last = run.links.at(-1)!;
    const ending =
      last.name === 'join'
        ? joining(last.args.every((text) => kindOf(context, text) === 'string'))
        : TERMINALS[last.name];
    const stages = run.links.filter((link) => !slices.includes(link) && !(ending && link === last));
    return {
      source: stepOf(
        slices.flatMap((link) => argumentsOf(context, link)),
        (lowering, _, bounds) => this.leavingOnFailure(lowering, this.source(lowering, bounds as Bound[])),
      ),
      steps: stages.map((link) =>
        link.name === 'slice'
          ? stepOf(argumentsOf(context, link), (lowering, upstream: Stream, bounds) =>
              sliceUnknown(lowering, upstream, bounds as Bound[], () => this.guard().giveUp()),
            )
          : this.step(link, STAGES[link.name]!),
      ),
      terminal: ending
        ? this.step(last, ending)
        : stepOf([], (lowering, upstream) => this.collect(lowering, upstream)),
    };
  }

  private source(lowering: Toolkit, bounds: Bound[]): Stream {
    const { root } = this.run;
    const { source } = this.guard();
    const size = js`(${source}.length || ${source}.size)`;
    if (root.kind === 'spread')
      return { kind: 'iterable', source, isArrayLiteral: false, isArrayIf: isArray(lowering, source), size };
    if (root.kind === 'spread view') {
      const iterator = lowering.hold('iterator', js`${source}.${root.method}()`);
      return { kind: 'iterable', source: iterator, isArrayLiteral: false, isIterator: true, size };
    }

    const array = root.kind === 'array' ? source : undefined;
    let range: Range = { end: array ? lowering.hold('length', js`${array}.length`) : source };
    const unused = [...bounds];
    for (const link of this.indexed) {
      this.ranges.set(link, range);
      if (link.name !== 'slice') continue;
      const [from, to] = unused.splice(0, link.args.length);
      range = sliced(lowering, range, from, to);
    }
    this.scan = new Scan(lowering, array, range);
    if (!readsHoles(this.indexed.at(-1)!)) return this.scan.elements('skipped');
    return this.scan.elements(this.indexed.some(({ name }) => name === 'map') ? 'marked' : 'read');
  }

  private leavingOnFailure(lowering: Toolkit, stream: Stream): Stream {
    const steps = this.guard().leaveIfFailed();
    return steps ? stage(stream, { input: lowering.element(stream), steps }) : stream;
  }

  private collect(lowering: Toolkit, upstream: Stream): Consumer {
    return this.scan && this.run.links.every(keepsPlaces)
      ? this.scan.toArray()
      : toArray.lower(lowering, upstream, []);
  }

  private step<Output>(link: MergedCall, definition: Definition<Stream, Output>): Step<Stream, Output> {
    const args = argumentsOf(this.context, link);
    return stepOf(args, (lowering, upstream: Stream, values) => {
      if (!callsBack(link)) return definition.lower(lowering, upstream, values);
      const [given, second] = values as [Callback | Code, Code | undefined];
      const isReduce = link.name === 'reduce';
      const callback = 'apply' in given ? given : called(lowering, given, isReduce ? undefined : second);
      return definition.lower(lowering, upstream, [
        this.adapt(lowering, link, callback),
        isReduce ? second : undefined,
      ]);
    });
  }

  private adapt(lowering: Toolkit, link: MergedCall, callback: Callback): Callback {
    const { root, links } = this.run;
    const range = this.ranges.get(link);
    return calledByArray(lowering, callback, {
      position: link.name === 'reduce' ? 1 : 0,
      arity: arityOf(this.context, link.args[0]!),
      index: range && this.scan!.indexFrom(range.start),
      array: root.kind === 'array' && link === links[0] ? this.guard().source : undefined,
      isPresent: range && link.name === 'map' ? this.scan!.isPresent : undefined,
      iterated: link.iterated,
      giveUp: () => this.guard().giveUpOrCatch(),
    });
  }
}

/** A callback that is not inlined. One that is has no `this` of its own. */
function called(lowering: Toolkit, callee: Code, thisArg: Code | undefined): Callback {
  if (!thisArg) return calledCallback(callee);
  return calledCallback(lowering.hold('bound', js`${callee}.bind(${thisArg})`));
}

// Gives a callback the arguments that an Array method would.

interface Calling {
  /** Where the element is among the arguments. */
  readonly position: number;
  /** How many of them the callback can see. */
  readonly arity: number;
  /** The index, if it is not just a count of the calls. */
  readonly index?: Code;
  /** The third argument, if the callback can have one. */
  readonly array?: Code;
  /** While this is false the element is a hole: there is no call, and the result is `undefined`. */
  readonly isPresent?: string;
  /** The arguments that the callback takes apart as `[a, b]`. */
  readonly iterated: readonly number[];
  giveUp(): Code;
}

function calledByArray(lowering: Toolkit, callback: Callback, calling: Calling): Callback {
  const { position, arity, index, array, isPresent, iterated } = calling;
  const third = array && arity > position + 2 ? lowering.nameOf('array', array) : undefined;

  const apply = (given: readonly Alias[]): Evaluation => {
    const args = [...given];
    let steps: Code = [];
    if (index && arity > position + 1) {
      // A copy, unless it is the counter itself, which a closure must not keep.
      const name = textOf(index)?.match(/^\w+$/)?.[0] ?? lowering.fresh('index');
      steps = bind(name, index);
      args.push({ name, isConstant: steps.length > 0 });
    }
    if (third) args.push({ name: third, isConstant: false });
    const tests = args
      .filter((_, at) => iterated.includes(at))
      .map(({ name }) => js`if (!(${isOfKind(lowering, [name], 'array')})) ${calling.giveUp()}`);
    const result = callback.apply(args);
    steps = lines(steps, ...tests, result.steps);
    if (!isPresent) return { steps, value: result.value };

    const mapped = lowering.fresh('mapped');
    const call = block(steps, js`${mapped} = ${result.value};`);
    return { steps: lines(`let ${mapped};`, js`if (${isPresent}) ${call}`), value: [mapped] };
  };
  return {
    arity: index ? position + 1 : Math.min(arity, position + 2),
    isVoid: false,
    parameter: (at) => callback.parameter(at),
    apply,
    run: (args) => callback.run(args),
  };
}
