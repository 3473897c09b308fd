// Steps that are handed on, as a `Seq` whose traversals give lists and a step: see src/runtime/protocol.ts.
import { block, type Code, js, lines, loop } from '../ir/code.ts';
import type { IterableSource, Setup, Stage, Stream, Variable } from '../ir/plan.ts';
import { withArrayCopy } from './array-copy.ts';
import { closeReaders, closingOnError, declare, type Emission, newTarget } from './emission.ts';
import { pull } from './pull.ts';
import { stageBody } from './push.ts';
import { isSkipped, openRuns, stepped } from './sequence.ts';

export function emitPiece(
  emission: Emission,
  base: Code,
  stream: Stream,
  setup: Setup,
  nesting: number,
): Code {
  const { source, stages } = withoutLastStages(stream);
  if (source.kind === 'iterable') return extendStep(emission, source, stages, setup);
  const copies = withArrayCopy(emission, stream, nesting, (known) => pullRuns(known, stream));
  return js`${base}.withRuns(() => ${block(declare(setup), copies)})`;
}

/** Takes off the stages that turn an element into at most one, and do nothing else. Those fit in a step. */
function withoutLastStages(stream: Stream): { source: Stream; stages: Stage[] } {
  const stages: Stage[] = [];
  let source = stream;
  for (
    ;
    source.kind === 'stage' && source.input && !source.flush && !source.goesOnIf;
    source = source.upstream
  )
    stages.unshift(source);
  return { source, stages };
}

const stateOf = (stages: readonly Stage[]): Variable[] => stages.flatMap(({ state }) => state);

/** The piece is only stages: it keeps the lists of the sequence before it, and adds to that one's step. */
function extendStep(
  emission: Emission,
  source: IterableSource,
  stages: readonly Stage[],
  setup: Setup,
): Code {
  const { names } = emission;
  const [runs, before] = [names.fresh('runs'), names.fresh('before')];
  const limit = stages.every(({ operation }) => operation?.name === 'map')
    ? [names.fresh('limit')]
    : undefined;
  const [item, input] = [names.fresh('item'), stages[0]!.input!];
  const step = stepFunction(emission, item, [input], stages, runs, [
    js`const ${input} = ${stepped(emission, before, item)};`,
    js`if (${isSkipped(input, runs)}) return ${runs};`,
  ]);
  const open = block(
    declare(setup),
    js`const ${runs} = ${openRuns(emission, { ...source.sequence!, limit })};`,
    `const ${before} = ${runs}.step;`,
    declare(stateOf(stages)),
    js`${runs}.step = ${step};`,
    `return ${runs};`,
  );
  return js`${source.sequence!.value}.withRuns((${limit}) => ${open})`;
}

function stepFunction(
  emission: Emission,
  parameter: string,
  element: Code,
  stages: readonly Stage[],
  runs: string,
  prologue: readonly Code[] = [],
): Code {
  const consume = stages.reduceRight<(element: Code) => Code>(
    (next, stage) => (incoming) => stageBody(emission, stage, incoming, next),
    (output) => js`return ${output};`,
  );
  const maySkip = stages.some(({ passesIf }) => passesIf);
  const body = lines(...prologue, consume(element), maySkip && `return ${runs};`);
  return js`(${parameter}) => ${loop(newTarget(emission.names, 'step'), [], body)}`;
}

/** The piece pauses between lists, so it is a state machine. */
function pullRuns(emission: Emission, stream: Stream): Code {
  const { context, names } = emission;
  const nothing = context.global('undefined');
  const split = splitIntoLists(stream);
  const pulled = pull(emission, split?.lists ?? stream);
  const { steps, value } = pulled.next(js`return ${nothing};`);
  const runs = names.fresh('runs');
  const run = !split && names.fresh('run');
  const deliver = run ? lines(js`${run}[0] = ${value};`, `return ${run};`) : js`return ${value};`;
  const item = split?.stages[0]?.input;
  const members = lines(
    'items: [],',
    js`step: ${item ? stepFunction(emission, item, [item], split.stages, runs) : nothing},`,
    js`next: () => ${loop(newTarget(names, 'next'), [], lines(steps, deliver))},`,
    js`close: () => ${block(closeReaders(emission, pulled.readers))},`,
  );
  return lines(
    pulled.variables,
    pulled.readers.length > 1 ? closingOnError(emission, pulled.readers, pulled.open) : pulled.open,
    declare(split?.state ?? []),
    run && `const ${run} = [${nothing}];`,
    js`const ${runs} = ${block(members)};`,
    `return ${runs};`,
  );
}

interface Lists {
  /** Its elements are lists. */
  readonly lists: Stream;
  /** What is done to each item of theirs. */
  readonly stages: readonly Stage[];
  readonly state: readonly Variable[];
}

/** For a stream that ends in a `flatMap` and stages: the inner arrays go to the consumer whole. */
function splitIntoLists(stream: Stream): Lists | undefined {
  const { source, stages } = withoutLastStages(stream);
  const state = stateOf(stages);
  if (source.kind === 'iterable' && !source.sequence)
    return { lists: { ...source, givesLists: true }, stages, state };
  const inner = source.kind === 'nest' && splitIntoLists(source.inner);
  if (!inner) return undefined;
  const lists = { ...source, setup: [...source.setup, ...inner.state], inner: inner.lists };
  return { lists, stages: [...inner.stages, ...stages], state };
}
