// A stream as a state machine that gives one element at a time. Every stream has this form. It serves where
// nested loops cannot: the right side of a zip, and whatever goes on after its upstream ends.
import { bind, block, type Code, type Evaluation, js, jump, lines, loop, when } from '../ir/code.ts';
import { negate } from '../ir/expressions.ts';
import {
  type Buffered,
  type Concat,
  fillingOf,
  type Nest,
  type Prelude,
  type Stage,
  type Stream,
  type Take,
  type Zip,
} from '../ir/plan.ts';
import {
  closeReaders,
  closingOnError,
  type Emission,
  mayTake,
  newTarget,
  withoutNeedlessChecks,
} from './emission.ts';
import { indexedProducer } from './indexed.ts';
import { openedLater, persist, together } from './opening.ts';
import { type Pulled, pullIterable, pullProducer, retrying } from './pull-sources.ts';
import { stageBody } from './stage.ts';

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
  const drain = flush || goesOnIf ? undefined : upstream.drain;
  const counted = passesIf || goesOnIf ? undefined : upstream.counted;

  return {
    ...together(
      upstream,
      persist(emission, flushed ? [...stage.state, { name: flushed, value: js`false` }] : stage.state),
    ),
    readers: upstream.readers,
    drain: drain && ((consume) => drain((element) => stageBody(emission, stage, element, consume))),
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
  const fill = (): Code => {
    const target = newTarget(emission.names, 'fill');
    const incoming = source.drain ? undefined : source.next(jump('break', target));
    const all = incoming
      ? loop(target, js`for (;;)`, lines(incoming.steps, add(incoming.value)))
      : source.drain!(add);
    return lines(js`${buffer} = ${start};`, all, finish);
  };
  return {
    ...together(source, collected, persist(emission, [{ name: buffer, value: js`null` }, ...state])),
    readers: source.readers,
    drain(consume) {
      const index = emission.names.fresh('index');
      const head = js`for (let ${index} = 0; ${index} < ${buffer}.length; ${index}++)`;
      return lines(fill(), loop(newTarget(emission.names, 'drain'), head, consume(js`${buffer}[${index}]`)));
    },
    next(done) {
      const filling = js`if (${buffer} === null) ${block(fill())}`;
      const { steps, value } = collected.next(done);
      return { steps: lines(filling, steps), value };
    },
  };
}
