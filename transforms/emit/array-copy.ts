// A loop is written twice, for arrays and for any iterable, and one test chooses.
import type { ts } from '../../src/syntax/compiler.ts';
import { block, type Code, type Hole, join, js, lines } from '../ir/code.ts';
import { nestingOf, openedAtStart, streamsIn, testedAtStart } from '../ir/plan-walks.ts';
import { type IterableSource, type Nest, type Stream } from '../ir/plan.ts';
import { type Emission, isArrayTest, isIndexed } from './emission.ts';
import { listOf } from './sequence.ts';

/** Only the two innermost levels of loops are written twice, so no code appears more than four times. */
export const UNCOPIED_NESTING = 2;

/** Has `write` give the code for a stream, once or twice. `nesting` counts the levels of loops in its consumer. */
export function withArrayCopy(
  emission: Emission,
  stream: Stream,
  nesting: number,
  write: (emission: Emission) => Code,
): Code {
  const parts = streamsIn(stream);
  const invariant = parts.filter((part) => part.kind === 'iterable').filter((source) => source.isInvariant);
  // A sequence's lists are read by index anyway, so only a shortcut is worth a copy.
  const gains = (source: IterableSource): boolean =>
    source.sequence
      ? parts.some((part) => part.kind === 'shortcut' && part.sources.includes(source))
      : !source.isIterator;
  const untested = [...testedAtStart(stream), ...invariant].filter(
    (source) => gains(source) && !isIndexed(emission, source),
  );
  const testsItsOwn = ({ inner }: Nest): boolean =>
    openedAtStart(inner).some(
      (source) => !source.isInvariant && !source.isArrayLiteral && !source.isIterator,
    );
  const copiedLevels =
    nesting + (emission.isFallback ? nestingOf(stream) + 1 : nestingOf(stream, testsItsOwn));
  if (emission.isAsync || untested.length === 0 || copiedLevels >= UNCOPIED_NESTING) {
    // A paused `flatMap` keeps its element outside the loop, under a name that is only free in the chain.
    const keepsNames = parts.some((part) => part.kind === 'nest' && part.keepsInput);
    return keepsNames ? block(write(emission)) : write(emission);
  }

  const distinct = [...new Map(untested.map((iterable) => [spellingOf(iterable.source), iterable])).values()];
  const lists = distinct.map(
    ({ source, sequence }) => sequence && js`const ${source} = ${listOf(emission, sequence)};`,
  );
  const tests = distinct.map((iterable) =>
    iterable.sequence ? iterable.source : isArrayTest(emission, iterable),
  );
  const allArrays = tests.length === 1 ? tests[0]! : js`(${join(tests, ') &&\n(')})`;
  const byIndex = write({ ...emission, arrays: new Set([...emission.arrays, ...untested]) });
  return lines(
    ...lists,
    js`if (${allArrays}) ${block(byIndex)} else ${block(write({ ...emission, isFallback: true }))}`,
  );
}

/** A source is always a variable: a generated one, or one of the user's. */
function spellingOf([variable]: Code): string {
  return typeof variable === 'string' ? variable : ((variable as Hole).node as ts.Identifier).text;
}
