// Reads a `Seq` or an `AsyncSeq` that was made elsewhere, through the protocol of src/runtime/protocol.ts.
import { bind, block, type Code, js, jump, lines, loop, type Target, when } from '../ir/code.ts';
import type { SequenceSource } from '../ir/plan.ts';
import { type Emission, newTarget } from './emission.ts';

/** The loop around the elements, and what it does with each. */
interface Reader {
  readonly input?: string;
  consume(element: Code): Code;
  readonly exit: Target;
  readonly labels?: readonly string[];
  readonly nesting: number;
}

export function isRealSequence(
  { context, isAsync }: Pick<Emission, 'context' | 'isAsync'>,
  value: Code,
): Code {
  return js`${context.helpers.use(isAsync ? 'isAsyncSeq' : 'isSeq')}(${value})`;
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

export function pushSequence(emission: Emission, sequence: SequenceSource, reader: Reader): Code {
  const { context, names } = emission;
  const [runs, keep, map] = [names.fresh('runs'), names.fresh('keep'), names.fresh('map')];
  const [items, index, item] = [names.fresh('items'), names.fresh('index'), names.fresh('item')];
  const error = names.fresh('error');
  const nothing = context.global('undefined');
  const visit = (): Code =>
    js`if (${keep}(${item})) ${block(consumeOnce(emission, reader, js`${map}(${item})`))}`;
  const byIndex = loop(
    reader.exit,
    js`for (let ${items} = ${runs}.items; ${items} !== ${nothing}; ${items} = ${runs}.next())`,
    loop(
      newTarget(names, 'run'),
      js`for (let ${index} = 0; ${index} < ${items}.length; ${index}++)`,
      lines(`const ${item} = ${items}[${index}];`, visit()),
    ),
    reader.labels,
  );
  // As for arrays, only an innermost loop is worth a second copy.
  const byIterator =
    reader.nesting === 0 &&
    loop(reader.exit, js`for (const ${item} of ${runs}.iterator)`, visit(), reader.labels);
  const loops = byIterator
    ? js`if (${runs}.iterator === ${nothing}) ${block(byIndex)} else ${block(byIterator)}`
    : byIndex;
  const fail = `${context.helpers.use('closeAndThrow')}(${runs}, ${error});`;
  return lines(
    js`const ${runs} = ${openRuns(emission, sequence)};`,
    `const { ${keep === 'keep' ? keep : `keep: ${keep}`}, ${map === 'map' ? map : `map: ${map}`} } = ${runs};`,
    js`try ${block(loops)} catch (${error}) ${block(fail)} finally ${block(`${runs}.close();`)}`,
  );
}

/** A consumer that has no use for the element may leave its code out, but `map` must run. */
function consumeOnce({ names }: Emission, { input, consume }: Reader, element: Code): Code {
  const name = input ?? names.fresh('element');
  return lines(bind(name, element), consume([name]));
}

export function pushAsyncSequence(emission: Emission, sequence: SequenceSource, reader: Reader): Code {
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
