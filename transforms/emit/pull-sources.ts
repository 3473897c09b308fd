// The pull form of the streams that have no upstream.
import { bind, block, type Code, type Evaluation, js, jump, lines, loop, when } from '../ir/code.ts';
import { negate } from '../ir/expressions.ts';
import { iterableOf, type IterableSource, type Producer, type SequenceSource } from '../ir/plan.ts';
import {
  advanceReader,
  awaitFailedOpening,
  type Emission,
  isArrayTest,
  isIndexed,
  newTarget,
  openReader,
} from './emission.ts';
import { indexedProducer } from './indexed.ts';
import { type Opening, persist } from './opening.ts';
import { loopOverRuns, openRuns } from './sequence.ts';

export interface Pulled extends Opening {
  /** The iterators that it may hold open, in the order in which to close them. */
  readonly readers: readonly string[];
  /** Gives the next element, or runs `done`, which must jump away. By then its readers are closed. */
  next(done: Code): Evaluation;
  /** In place of any pull: reads all in a loop of its own, whose counter can then stay in a register. */
  readonly drain?: (consume: (element: Code) => Code) => Code;
  /** For a stream that knows at no cost whether it has more: the test, and the way to read after it. */
  readonly counted?: { readonly hasMore: Code; readonly isSpentAtZero?: boolean; read(): Evaluation };
}

/** Repeats an attempt until it delivers an element. */
export function retrying(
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

export function pullProducer(emission: Emission, producer: Producer): Pulled {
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

export function pullIterable(emission: Emission, iterable: IterableSource): Pulled {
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
    drain: (consume) =>
      loopOverRuns(emission, { runs, keep, map }, { consume, exit: newTarget(names, 'drain') }),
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
