// A stream as a state machine that gives one element at a time. Every stream has this form. It serves where
// nested loops cannot: the right side of a zip, and whatever goes on after its upstream ends.
import { bind, block, type Code, type Evaluation, js, jump, lines, loop, when } from '../ir/code.ts';
import { negate } from '../ir/expressions.ts';
import type {
  Concat,
  Buffered,
  IterableSource,
  Nest,
  Prelude,
  Producer,
  Stage,
  Stream,
  Take,
  Zip,
} from '../ir/plan.ts';
import { fillingOf, iterableOf, type SequenceSource } from '../ir/plan.ts';
import {
  advanceReader,
  awaitFailedOpening,
  closeReaders,
  closingOnError,
  type Emission,
  isArrayTest,
  isIndexed,
  mayTake,
  newTarget,
  openReader,
  withoutNeedlessChecks,
} from './emission.ts';
import { indexedProducer } from './indexed.ts';
import { openedLater, type Opening, persist, together } from './opening.ts';
import { openRuns } from './sequence.ts';

export interface Pulled extends Opening {
  /** The iterators that it may hold open, in the order in which to close them. */
  readonly readers: readonly string[];
  /** Gives the next element, or runs `done`, which must jump away. By then its readers are closed. */
  next(done: Code): Evaluation;
  /** For a stream that knows at no cost whether it has more: the test, and the way to read after it. */
  readonly counted?: { readonly hasMore: Code; readonly isSpentAtZero?: boolean; read(): Evaluation };
}

export function pull(emission: Emission, stream: Stream): Pulled {
  switch (stream.kind) {
    case 'producer':
      return pullProducer(emission, stream);
    case 'iterable':
      return pullIterable(emission, stream);
    case 'stage':
      return pullStage(emission, stream);
    case 'take':
      return pullTake(emission, stream);
    case 'nest':
      return pullNest(emission, stream);
    case 'zip':
      return pullZip(emission, stream);
    case 'concat':
      return pullConcat(emission, stream);
    case 'buffered':
      return pullBuffered(emission, stream);
    case 'prelude':
      return pullPrelude(emission, stream);
    case 'fork':
      throw new Error('A fork must be resolved before it is emitted.');
    case 'shortcut': {
      const { byIndex, general, isPushOnly } = stream;
      const isOfUse = !isPushOnly && byIndex.kind !== 'answer' && mayTake(emission, stream);
      return pull(emission, isOfUse ? byIndex : general);
    }
  }
}

/** Repeats an attempt until it delivers an element. */
function retrying(
  emission: Emission,
  attempt: (deliver: (value: Code) => Code, again: Code) => Code,
): Evaluation {
  const pulled = emission.names.fresh('pulled');
  const target = newTarget(emission.names, 'pull');
  const body = attempt(
    (value) => lines(js`${pulled} = ${value};`, jump('break', target)),
    jump('continue', target),
  );
  return { steps: lines(`let ${pulled};`, loop(target, js`for (;;)`, body)), value: [pulled] };
}

function pullProducer(emission: Emission, producer: Producer): Pulled {
  const { state, test, element, update, isCounting } = producer;
  const advance = update && lines(update.steps, js`${update.value};`);
  // An update that runs user code must wait until the next element is asked for.
  const started = advance && !isCounting ? emission.names.fresh('started') : undefined;
  const read = (): Evaluation => {
    if (!advance || started) return element;
    if (producer.elementThenUpdate) return producer.elementThenUpdate;
    const item = emission.names.fresh('item');
    return { steps: lines(element.steps, bind(item, element.value), advance), value: [item] };
  };
  return {
    ...persist(emission, started ? [...state, { name: started, value: js`false` }] : state),
    readers: [],
    counted:
      isCounting && test ? { hasMore: test.value, isSpentAtZero: producer.isSpentAtZero, read } : undefined,
    next(done) {
      const { steps, value } = read();
      const resume = started && lines(js`if (${started}) ${block(advance)}`, `${started} = true;`);
      const check = test && lines(test.steps, when(negate(emission.context.ts, test.value), done));
      return { steps: lines(resume, check, steps), value };
    },
  };
}

function pullIterable(emission: Emission, iterable: IterableSource): Pulled {
  if (iterable.givesLists) return pullLists(emission, iterable);
  if (isIndexed(emission, iterable))
    return pullProducer(emission, indexedProducer(emission, iterable.source));
  const { names } = emission;
  if (iterable.sequence && !emission.isAsync) return pullSequence(emission, iterable.sequence);
  const source = iterableOf(iterable);
  const reader = names.fresh('reader');
  if (emission.isAsync) {
    return {
      ...persist(emission, [
        { name: reader, value: openReader(emission, source) },
        { code: awaitFailedOpening(emission, reader) },
      ]),
      readers: [reader],
      next: (done) => ({
        steps: when(js`!(${advanceReader(emission, reader)})`, done),
        value: js`${reader}.value`,
      }),
    };
  }
  // An iterator comes with an empty array, so that reading an array costs no test of its kind.
  const [items, index, item] = [names.fresh('items'), names.fresh('index'), names.fresh('item')];
  return {
    ...persist(emission, [
      {
        name: reader,
        value: js`(${isArrayTest(emission, iterable)}) ? null : ${openReader(emission, source)}`,
      },
      { name: items, value: js`${reader} === null ? ${source} : []` },
      { name: index, value: js`0` },
    ]),
    readers: [reader],
    next: (done) => ({
      steps: lines(
        `let ${item};`,
        `if (${index} < ${items}.length) ${item} = ${items}[${index}++];`,
        js`else if (${reader} !== null && ${advanceReader(emission, reader)}) ${item} = ${reader}.value;`,
        js`else ${block(done)}`,
      ),
      value: [item],
    }),
  };
}

function pullLists(emission: Emission, iterable: IterableSource): Pulled {
  const { names } = emission;
  const { source, isArrayLiteral } = iterable;
  const [reader, isUnread, list] = [names.fresh('reader'), names.fresh('isUnread'), names.fresh('list')];
  const opened = isArrayLiteral
    ? js`null`
    : js`(${isArrayTest(emission, iterable)}) ? null : ${openReader(emission, source)}`;
  return {
    ...persist(emission, [
      { name: reader, value: opened },
      { name: isUnread, value: js`${reader} === null` },
    ]),
    readers: [reader],
    next: (done) => ({
      steps: lines(
        `let ${list};`,
        js`if (${isUnread}) ${block(js`${list} = ${source};`, `${isUnread} = false;`)}`,
        !isArrayLiteral &&
          js`else if (${reader} !== null && ${advanceReader(emission, reader)}) ${list} = [${reader}.value];`,
        js`else ${block(done)}`,
      ),
      value: [list],
    }),
  };
}

function pullSequence(emission: Emission, sequence: SequenceSource): Pulled {
  const { context, names } = emission;
  const [runs, keep, map] = [names.fresh('runs'), names.fresh('keep'), names.fresh('map')];
  const [items, index, item] = [names.fresh('items'), names.fresh('index'), names.fresh('item')];
  return {
    ...persist(emission, [
      { name: runs, value: openRuns(emission, sequence) },
      { name: keep, value: js`${runs}.keep` },
      { name: map, value: js`${runs}.map` },
      { name: items, value: js`${runs}.items` },
      { name: index, value: js`0` },
    ]),
    readers: [runs],
    next: (done) =>
      retrying(emission, (deliver, again) => {
        const isLast = js`${items} === ${context.global('undefined')}`;
        const nextList = block(`${items} = ${runs}.next();`, when(isLast, done), `${index} = 0;`, again);
        return lines(
          js`if (${index} >= ${items}.length) ${nextList}`,
          `const ${item} = ${items}[${index}++];`,
          js`if (${keep}(${item})) ${block(deliver(js`${map}(${item})`))}`,
        );
      }),
  };
}

function pullStage(emission: Emission, stage: Stage): Pulled {
  const { input, goesOnIf, passesIf, output, flush } = stage;
  const upstream = pull(emission, stage.upstream);
  const flushed = flush && emission.names.fresh('flushed');

  const receive = ({ steps, value }: Evaluation): Code =>
    lines(steps, input && bind(input, value), stage.steps);
  const enter = (upstreamDone: Code, done: Code): Code => {
    const stop =
      goesOnIf &&
      when(negate(emission.context.ts, goesOnIf), lines(closeReaders(emission, upstream.readers), done));
    return lines(receive(upstream.next(upstreamDone)), stop);
  };
  const counted = passesIf || goesOnIf ? undefined : upstream.counted;

  return {
    ...together(
      upstream,
      persist(emission, flushed ? [...stage.state, { name: flushed, value: js`false` }] : stage.state),
    ),
    readers: upstream.readers,
    counted: counted && {
      ...counted,
      read: () => ({ steps: lines(receive(counted.read()), output.steps), value: output.value }),
    },
    next(done) {
      if (!passesIf) return { steps: lines(enter(done, done), output.steps), value: output.value };
      return retrying(emission, (deliver) => {
        const last =
          flush &&
          lines(js`if (!(${flush.when})) ${block(done)}`, `${flushed} = true;`, deliver(flush.value));
        return lines(
          flushed && when([flushed], done),
          enter(last ?? done, done),
          js`if (${passesIf}) ${block(output.steps, deliver(output.value))}`,
        );
      });
    },
  };
}

function pullTake(emission: Emission, take: Take): Pulled {
  const upstream = pull(emission, take.upstream);
  const remaining = emission.names.fresh('remaining');
  return {
    ...together(upstream, persist(emission, [{ name: remaining, value: take.count.value }])),
    readers: upstream.readers,
    next(done) {
      const { steps, value } = upstream.next(done);
      const stop = lines(closeReaders(emission, upstream.readers), done);
      return { steps: lines(when(js`${remaining}-- === 0`, stop), steps), value };
    },
  };
}

function pullNest(emission: Emission, nest: Nest): Pulled {
  const { names } = emission;
  const outer = pull(emission, nest.upstream);
  const inside = { ...emission, isReopened: true };
  const inner = pull(inside, nest.inner);
  const setup = persist(inside, withoutNeedlessChecks(emission, nest.setup));
  const { counted } = inner;
  const isInside = counted?.isSpentAtZero && !emission.isReopened ? undefined : names.fresh('isInside');
  const empties = counted && names.fresh('empties');
  const own = [
    ...(nest.input && nest.keepsInput ? [{ name: nest.input }] : []),
    ...(isInside ? [{ name: isInside, value: js`false` }] : []),
    ...(empties ? [{ name: empties }] : []),
  ];
  return {
    ...together(outer, persist(emission, [...nest.state, ...own]), openedLater(together(setup, inner))),
    readers: [...inner.readers, ...outer.readers],
    next(done) {
      const { steps, value } = outer.next(done);
      const receive =
        nest.input && (nest.keepsInput ? js`${nest.input} = ${value};` : bind(nest.input, value));
      const refill = lines(steps, receive, setup.open, inner.open);
      const entered = isInside && `${isInside} = true;`;
      if (!counted) {
        return retrying(emission, (deliver, again) => {
          const element = inner.next(lines(`${isInside} = false;`, again));
          return lines(
            js`if (!${isInside}) ${block(refill, entered)}`,
            element.steps,
            deliver(element.value),
          );
        });
      }
      // Nothing reads the count. But V8 leaves out arithmetic that has never run, and with it the way back
      // to the top of this loop. So the loop costs nothing for as long as no inner stream is empty.
      const target = newTarget(names, 'refill');
      const attempt = lines(refill, when(counted.hasMore, jump('break', target)), `${empties}++;`);
      const isSpent = isInside ? js`!(${isInside} && (${counted.hasMore}))` : js`!(${counted.hasMore})`;
      const element = counted.read();
      const refilling = block(loop(target, js`for (;;)`, attempt), entered);
      return { steps: lines(js`if (${isSpent}) ${refilling}`, element.steps), value: element.value };
    },
  };
}

function pullZip(emission: Emission, zip: Zip): Pulled {
  const [left, right] = [pull(emission, zip.left), pull(emission, zip.right)];
  const [leftName, rightName] = zip.sides;

  /** An error on the left closes the left before it reaches the zip, which closes the right. */
  const guardLeft = (element: Evaluation): Evaluation => {
    if (left.readers.length === 0 || right.readers.length === 0) return element;
    const pulled = emission.names.fresh('pulled');
    const attempt = lines(element.steps, js`${pulled} = ${element.value};`);
    return {
      steps: lines(`let ${pulled};`, closingOnError(emission, left.readers, attempt)),
      value: [pulled],
    };
  };

  return {
    ...together(left, right),
    readers: [...right.readers, ...left.readers],
    next(done) {
      const first = guardLeft(left.next(lines(closeReaders(emission, right.readers), done)));
      const second = right.next(lines(closeReaders(emission, left.readers), done));
      return {
        steps: lines(first.steps, bind(leftName, first.value), second.steps, bind(rightName, second.value)),
        value: js`[${leftName}, ${rightName}]`,
      };
    },
  };
}

function pullConcat(emission: Emission, concat: Concat): Pulled {
  const parts = concat.parts.map((part) => pull(emission, part));
  const current = emission.names.fresh('part');
  return {
    ...together(
      ...parts.map((part, at) => (at === 0 ? part : openedLater(part))),
      persist(emission, [{ name: current, value: js`0` }]),
    ),
    readers: parts.flatMap(({ readers }) => readers),
    next: (done) =>
      retrying(emission, (deliver, again) =>
        lines(
          ...parts.map((part, at) => {
            const following = parts[at + 1];
            const { steps, value } = part.next(
              following ? lines(following.open, `${current}++;`, again) : done,
            );
            const read = block(steps, deliver(value));
            return following ? js`if (${current} === ${String(at)}) ${read}` : read;
          }),
        ),
      ),
  };
}

function pullPrelude(emission: Emission, prelude: Prelude): Pulled {
  const upstream = pull(emission, prelude.upstream);
  const setup = persist(emission, prelude.setup);
  if (prelude.isPure) return { ...upstream, ...together(upstream, setup) };
  const side = prelude.side && pull(emission, prelude.side);
  const hasBegun = emission.names.fresh('hasBegun');
  return {
    ...together(
      upstream,
      persist(emission, [{ name: hasBegun, value: js`false` }]),
      openedLater(side ? together(setup, side) : setup),
    ),
    readers: [...(side?.readers ?? []), ...upstream.readers],
    next(done) {
      const target = newTarget(emission.names, 'side');
      const readSide =
        side && lines(side.open, loop(target, js`for (;;)`, side.next(jump('break', target)).steps));
      const { steps, value } = upstream.next(done);
      return {
        steps: lines(js`if (!${hasBegun}) ${block(`${hasBegun} = true;`, setup.open, readSide)}`, steps),
        value,
      };
    },
  };
}

function pullBuffered(emission: Emission, buffered: Buffered): Pulled {
  const { upstream, buffer } = buffered;
  const { start, state, add, finish } = fillingOf(buffered);
  const source = pull(emission, upstream);
  const collected = pullProducer(emission, indexedProducer(emission, [buffer], false));
  return {
    ...together(source, collected, persist(emission, [{ name: buffer, value: js`null` }, ...state])),
    readers: source.readers,
    next(done) {
      const target = newTarget(emission.names, 'fill');
      const incoming = source.next(jump('break', target));
      const fill = loop(target, js`for (;;)`, lines(incoming.steps, add(incoming.value)));
      const { steps, value } = collected.next(done);
      return {
        steps: lines(js`if (${buffer} === null) ${block(js`${buffer} = ${start};`, fill, finish)}`, steps),
        value,
      };
    },
  };
}
