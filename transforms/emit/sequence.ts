// Reads a `Seq` or an `AsyncSeq` that was made elsewhere, through the protocol of src/runtime/protocol.ts.
import { block, type Code, js, jump, lines, loop, type Target, when } from '../ir/code.ts';
import type { SequenceSource } from '../ir/plan.ts';
import { isRealSequence } from '../lower/operands.ts';
import { type Emission, newTarget } from './emission.ts';

/** The loop around the elements, and what it does with each. */
interface LoopBody {
  readonly input?: string;
  consume(element: Code): Code;
  readonly exit: Target;
  readonly labels?: readonly string[];
}

export function openRuns(emission: Emission, { value, isTested, limit }: SequenceSource): Code {
  const open = js`${value}.openRuns(${limit})`;
  return isTested
    ? open
    : js`${isRealSequence(emission, value)} ? ${open} : ${emission.context.helpers.use('runsOf')}(${value})`;
}

/** The list that the sequence is, or a falsy value. */
export function listOf(emission: Emission, { value, isTested }: SequenceSource): Code {
  return js`${!isTested && js`${isRealSequence(emission, value)} && `}${value}.asList()`;
}

/** The variables that hold a traversal and its two functions. */
interface OpenedRuns {
  readonly runs: string;
  readonly keep: string;
  readonly map: string;
}

export function pushSequence(
  emission: Emission,
  sequence: SequenceSource,
  reader: LoopBody & { nesting: number },
): Code {
  const { context, names } = emission;
  const opened = { runs: names.fresh('runs'), keep: names.fresh('keep'), map: names.fresh('map') };
  const { runs, keep, map } = opened;
  const [item, error] = [names.fresh('item'), names.fresh('error')];
  let loops = loopOverRuns(emission, opened, reader, item);
  // As for arrays, only an innermost loop is worth a second copy.
  if (reader.nesting === 0) {
    const head = js`for (const ${item} of ${runs}.iterator)`;
    const byIterator = loop(reader.exit, head, visit(emission, opened, reader, item), reader.labels);
    loops = js`if (${runs}.iterator === ${context.global('undefined')}) ${block(loops)} else ${block(byIterator)}`;
  }
  const fail = `${context.helpers.use('closeAndThrow')}(${runs}, ${error});`;
  return lines(
    js`const ${runs} = ${openRuns(emission, sequence)};`,
    `const ${keep} = ${runs}.keep, ${map} = ${runs}.map;`,
    js`try ${block(loops)} catch (${error}) ${block(fail)} finally ${block(`${runs}.close();`)}`,
  );
}

export function loopOverRuns(
  emission: Emission,
  opened: OpenedRuns,
  reader: LoopBody,
  item = emission.names.fresh('item'),
): Code {
  const { context, names } = emission;
  const [items, index] = [names.fresh('items'), names.fresh('index')];
  const { runs } = opened;
  const inner = loop(
    newTarget(names, 'run'),
    js`for (let ${index} = 0; ${index} < ${items}.length; ${index}++)`,
    lines(`const ${item} = ${items}[${index}];`, visit(emission, opened, reader, item)),
  );
  const head = js`for (let ${items} = ${runs}.items; ${items} !== ${context.global('undefined')}; ${items} = ${runs}.next())`;
  return loop(reader.exit, head, inner, reader.labels);
}

/** The element gets a variable, since a consumer that has no use for it would leave out the call of `map`. */
function visit(
  { names }: Emission,
  { keep, map }: OpenedRuns,
  { input, consume }: LoopBody,
  item: string,
): Code {
  const element = input ?? names.fresh('element');
  return js`if (${keep}(${item})) ${block(`const ${element} = ${map}(${item});`, consume([element]))}`;
}

export function pushAsyncSequence(emission: Emission, sequence: SequenceSource, reader: LoopBody): Code {
  const { context, names } = emission;
  const { value, isTested, mayBeSpent } = sequence;
  const [traversal, next, error] = [names.fresh('traversal'), names.fresh('next'), names.fresh('error')];
  const open = js`${value}.openTraversal()`;
  const opened = isTested
    ? open
    : js`${isRealSequence(emission, value)} ? ${open} : ${context.helpers.use('traversalOf')}(${value}${mayBeSpent && ', true'})`;
  const body = lines(
    `let ${next} = ${traversal}.advance();`,
    `while (${traversal}.isWaiting) ${next} = ${traversal}.advance(await ${next});`,
    when(js`${traversal}.isDone`, jump('break', reader.exit)),
    reader.consume([next]),
  );
  const fail = lines(`await ${traversal}.return().catch(() => {});`, `throw ${error};`);
  return lines(
    js`const ${traversal} = ${opened};`,
    js`try ${block(loop(reader.exit, js`for (;;)`, body, reader.labels))} catch (${error}) ${block(fail)} finally ${block(`await ${traversal}.return();`)}`,
  );
}
