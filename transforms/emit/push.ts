// A stream as nested loops that hand each element on: the form that a person would write.
import { bind, block, type Code, join, js, jump, lines, loop, type Target, when } from '../ir/code.ts';
import { negate, operand } from '../ir/expressions.ts';
import { nestingOf, openedAtStart } from '../ir/plan-walks.ts';
import {
  type Buffered,
  type Concat,
  fillingOf,
  isVariable,
  iterableOf,
  type IterableSource,
  type Nest,
  type Prelude,
  type Producer,
  type Stage,
  type Stream,
  type Take,
  type Zip,
} from '../ir/plan.ts';
import { UNCOPIED_NESTING, withArrayCopy } from './array-copy.ts';
import {
  awaitFailedOpening,
  closing,
  declare,
  type Emission,
  isIndexed,
  mayNeedClosing,
  mayTake,
  newTarget,
  openReader,
  withoutNeedlessChecks,
} from './emission.ts';
import { indexedProducer } from './indexed.ts';
import { pull } from './pull.ts';
import { pushAsyncSequence, pushSequence } from './sequence.ts';
import { stageBody } from './stage.ts';

/** Everything downstream of a stream. */
export interface Sink {
  /** The constant that `consume` would put the element in. */
  readonly input?: string;
  consume(element: Code): Code;
  /** The outermost loop of the chain: leaving it closes every source. */
  readonly exit: Target;
  /** Labels that the outermost loop must carry, because the user's own code names them. */
  readonly labels?: readonly string[];
  /** How many levels of loops `consume` holds. */
  readonly nesting: number;
}

/** The loops for a whole chain: one copy for arrays and one for any iterable, chosen once. */
export function pushChain(emission: Emission, stream: Stream, sink: Sink): Code {
  return withArrayCopy(emission, stream, sink.nesting, (known) => push(known, stream, sink));
}

function push(emission: Emission, stream: Stream, sink: Sink): Code {
  switch (stream.kind) {
    case 'producer':
      return pushProducer(emission, stream, sink);
    case 'iterable':
      return pushIterable(emission, stream, sink);
    case 'stage':
      return stream.flush ? drive(emission, stream, sink) : pushStage(emission, stream, sink);
    case 'take':
      return pushTake(emission, stream, sink);
    case 'nest':
      return pushNest(emission, stream, sink);
    case 'zip':
      return pushZip(emission, stream, sink);
    case 'concat':
      return stream.hasLoopPerPart ? pushParts(emission, stream, sink) : drive(emission, stream, sink);
    case 'buffered':
      return pushBuffered(emission, stream, sink);
    case 'prelude':
      return pushPrelude(emission, stream, sink);
    case 'fork':
      throw new Error('A fork must be resolved before it is emitted.');
    case 'shortcut': {
      const way = mayTake(emission, stream) ? stream.byIndex : stream.general;
      return way.kind === 'answer' ? way.code : push(emission, way, sink);
    }
  }
}

function outerLoop(sink: Sink, head: Code, body: Code): Code {
  return loop(sink.exit, head, body, sink.labels);
}

/** Pushes a stream by pulling it until it ends. */
function drive(emission: Emission, stream: Stream, sink: Sink): Code {
  const pulled = pull(emission, stream);
  const { steps, value } = pulled.next(jump('break', sink.exit));
  const run = outerLoop(sink, js`for (;;)`, lines(steps, sink.consume(value)));
  return lines(pulled.variables, closing(emission, pulled.readers, lines(pulled.open, run)));
}

function pushProducer(emission: Emission, producer: Producer, sink: Sink): Code {
  const { state, test, element, update } = producer;
  if (update && update.steps.length > 0) return drive(emission, producer, sink);
  const inHead = test?.steps.length === 0 ? test.value : undefined;
  const inBody =
    test &&
    !inHead &&
    lines(test.steps, when(negate(emission.context.ts, test.value), jump('break', sink.exit)));
  const declarations = join(
    state.map(({ name, value }) => js`${name} = ${value}`),
    ', ',
  );
  const head =
    state.length === 0 && !update && inHead
      ? js`while (${inHead})`
      : js`for (${state.length > 0 && js`let ${declarations}`};${inHead && js` ${inHead}`};${update && js` ${update.value}`})`;
  return outerLoop(sink, head, lines(inBody, element.steps, sink.consume(element.value)));
}

function pushIterable(emission: Emission, iterable: IterableSource, sink: Sink): Code {
  const { source } = iterable;
  if (isIndexed(emission, iterable)) return pushProducer(emission, indexedProducer(emission, source), sink);
  if (iterable.sequence)
    return (emission.isAsync ? pushAsyncSequence : pushSequence)(emission, iterable.sequence, sink);
  const needsReader = sink.nesting >= UNCOPIED_NESTING || emission.context.options.lacksForAwait;
  if (emission.isAsync && needsReader) return drive(emission, iterable, sink);
  const item = sink.input ?? emission.names.fresh('item');
  const body = sink.consume([item]);
  if (!emission.isAsync) return outerLoop(sink, js`for (const ${item} of ${source})`, body);

  const pending = emission.names.fresh('pending');
  const isAsyncIterable = js`typeof ${source}[${emission.context.global('Symbol')}.asyncIterator] === 'function'`;
  const fromAsync = outerLoop(
    sink,
    js`for await (const ${item} of ${emission.context.helpers.use('checkUnspent')}(${source}))`,
    body,
  );
  const fromSync = outerLoop(
    sink,
    js`for (const ${pending} of ${source})`,
    lines(`const ${item} = await ${pending};`, body),
  );
  return js`if (${isAsyncIterable}) ${block(fromAsync)} else ${block(fromSync)}`;
}

function pushStage(emission: Emission, stage: Stage, sink: Sink): Code {
  const consume = (element: Code): Code =>
    stageBody(emission, stage, element, sink.consume, jump('break', sink.exit));
  return lines(
    declare(stage.state),
    push(emission, stage.upstream, { ...sink, input: stage.input, consume }),
  );
}

function pushTake(emission: Emission, { upstream, count }: Take, sink: Sink): Code {
  const remaining = emission.names.fresh('remaining');
  const consume = (element: Code): Code =>
    lines(sink.consume(element), js`if (--${remaining} === 0) ${jump('break', sink.exit)}`);
  const run = lines(js`let ${remaining} = ${count.value};`, push(emission, upstream, { ...sink, consume }));
  if (!count.mayBeZero) return run;
  const unread = openAndClose(emission, upstream);
  return js`if (${operand(emission.context.ts, count.value)} > 0) ${block(run)}${unread.length > 0 && js` else ${block(unread)}`}`;
}

/** What `take(0)` does to its upstream. */
function openAndClose(emission: Emission, stream: Stream): Code {
  const opened = openedAtStart(stream)
    .filter((source) => !isIndexed(emission, source))
    .map((iterable) => ({ source: iterableOf(iterable), reader: emission.names.fresh('reader') }));
  const open = lines(
    ...opened.flatMap(({ source, reader }) => [
      js`${reader} = ${openReader(emission, source)};`,
      awaitFailedOpening(emission, reader),
    ]),
  );
  const readers = opened.map(({ reader }) => reader).reverse();
  return lines(...readers.map((reader) => `let ${reader};`), closing(emission, readers, open));
}

function pushNest(emission: Emission, nest: Nest, sink: Sink): Code {
  const innerSink = { ...sink, exit: newTarget(emission.names, 'inner'), labels: [] };
  const consume = (element: Code): Code =>
    lines(
      nest.input && bind(nest.input, element),
      declare(withoutNeedlessChecks(emission, nest.setup)),
      pushChain(emission, nest.inner, innerSink),
    );
  const nesting = sink.nesting + nestingOf(nest.inner) + 1;
  return lines(
    declare(nest.state),
    push(emission, nest.upstream, { ...sink, input: nest.input, consume, nesting }),
  );
}

function pushZip(emission: Emission, zip: Zip, sink: Sink): Code {
  // The right side must open last and close first, which it cannot do from outside the left side's loop.
  if (mayNeedClosing(emission, zip.left) && mayNeedClosing(emission, zip.right))
    return drive(emission, zip, sink);
  const [leftName, rightName] = zip.sides;
  const right = pull(emission, zip.right);
  const consume = (element: Code): Code => {
    const { steps, value } = right.next(jump('break', sink.exit));
    return lines(
      bind(leftName, element),
      steps,
      bind(rightName, value),
      sink.consume(js`[${leftName}, ${rightName}]`),
    );
  };
  const run = push(emission, zip.left, { ...sink, input: leftName, consume });
  return lines(right.variables, closing(emission, right.readers, lines(right.open, run)));
}

function pushParts(emission: Emission, { parts }: Concat, sink: Sink): Code {
  const loops = parts.map((part) =>
    push(emission, part, { ...sink, exit: newTarget(emission.names, 'part'), labels: [] }),
  );
  return outerLoop(sink, [], lines(...loops));
}

function pushPrelude(emission: Emission, prelude: Prelude, sink: Sink): Code {
  const { upstream, setup, side, isPure } = prelude;
  // A `for…of` leaves no room between opening its source and the first pull.
  if (!isPure && openedAtStart(upstream).some((source) => !isIndexed(emission, source)))
    return drive(emission, prelude, sink);
  const discard = { consume: () => [], exit: newTarget(emission.names, 'side'), nesting: sink.nesting };
  const code = lines(
    declare(setup),
    side && pushChain(emission, side, discard),
    push(emission, upstream, sink),
  );
  // The setup may declare the user's own names, which are only free in the chain.
  return setup.some((item) => !isVariable(item) && item.code.length > 0) ? block(code) : code;
}

function pushBuffered(emission: Emission, buffered: Buffered, sink: Sink): Code {
  const { upstream, buffer } = buffered;
  const { start, state, add, finish } = fillingOf(buffered);
  const fill = push(emission, upstream, {
    consume: add,
    exit: newTarget(emission.names, 'fill'),
    nesting: sink.nesting,
  });
  const replay = pushProducer(emission, indexedProducer(emission, [buffer], false), sink);
  return lines(js`const ${buffer} = ${start};`, declare(state), fill, finish, replay);
}
