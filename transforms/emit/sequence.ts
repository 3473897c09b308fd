// Reads a `Seq` or an `AsyncSeq` that was made elsewhere, through the protocol of src/runtime/protocol.ts.
import { block, type Code, js, jump, lines, loop, type Target, when } from '../ir/code.ts';
import type { SequenceSource } from '../ir/plan.ts';
import { type Emission, newTarget } from './emission.ts';

/** The loop around the elements, and what it does with each. */
interface Reader {
  readonly input?: string;
  consume(element: Code): Code;
  readonly exit: Target;
  readonly labels?: readonly string[];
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

/** The element that `step` makes of an item. It is the `runs` if there is none. */
export function stepped({ context }: Emission, step: string, item: string): Code {
  return js`${step} === ${context.global('undefined')} ? ${item} : ${step}(${item})`;
}

/** With `typeof` first, the engine compares addresses, where it would call a function for a number or a string. */
export function isSkipped(element: string, runs: string): Code {
  return js`typeof ${element} === 'object' && ${element} === ${runs}`;
}

export function pushSequence(emission: Emission, sequence: SequenceSource, reader: Reader): Code {
  const { context, names } = emission;
  const [runs, step, items, index] = ['runs', 'step', 'items', 'index'].map((hint) => names.fresh(hint)) as [
    string,
    string,
    string,
    string,
  ];
  const [element, error] = [reader.input ?? names.fresh('item'), names.fresh('error')];
  const inner = newTarget(names, 'run');
  const body = lines(
    js`const ${element} = ${stepped(emission, step, `${items}[${index}]`)};`,
    when(isSkipped(element, runs), jump('continue', inner)),
    reader.consume([element]),
  );
  const loops = loop(
    reader.exit,
    js`for (let ${items} = ${runs}.items; ${items} !== ${context.global('undefined')}; ${items} = ${runs}.next())`,
    loop(inner, js`for (let ${index} = 0; ${index} < ${items}.length; ${index}++)`, body),
    reader.labels,
  );
  const fail = `${context.helpers.use('closeAndThrow')}(${runs}, ${error});`;
  return lines(
    js`const ${runs} = ${openRuns(emission, sequence)};`,
    `const ${step} = ${runs}.step;`,
    js`try ${block(loops)} catch (${error}) ${block(fail)} finally ${block(`${runs}.close();`)}`,
  );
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
