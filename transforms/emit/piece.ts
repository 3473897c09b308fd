// Steps that are handed on, as a `Seq` whose traversals are `Runs`: see src/runtime/protocol.ts.
import { block, type Code, js, lines, textOf } from '../ir/code.ts';
import type { Setup, Stage, Stream, Variable } from '../ir/plan.ts';
import { withArrayCopy } from './array-copy.ts';
import { arrow, closeReaders, closingOnError, declare, type Emission } from './emission.ts';
import { pull } from './pull.ts';
import { openRuns } from './sequence.ts';
import { stageBody } from './stage.ts';

export function emitPiece(outer: Emission, base: Code, stream: Stream, setup: Setup, nesting: number): Code {
  const emission = { ...outer, isCaptured: true };
  const { source, stages } = withoutLastStages(stream);
  if (source.kind !== 'iterable') {
    const copies = withArrayCopy(emission, stream, nesting, (known) => pullLists(known, base, stream));
    return js`${base}.withRuns(() => ${block(declare(setup), copies)})`;
  }
  // The piece is only stages, so it keeps the lists of the sequence before it.
  const passesLimitOn = stages.every(({ operation }) => operation?.name === 'map');
  const limit = passesLimitOn ? [emission.names.fresh('limit')] : undefined;
  const runs = openRuns(emission, { ...source.sequence!, limit });
  return js`${base}.withRuns((${limit}) => ${block(declare(setup), withStages(emission, runs, stages, stateOf(stages)))})`;
}

/** Takes off the stages that turn an element into at most one, and do nothing else. Those fit in `keep` and `map`. */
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

/** Statements that return the runs `opened`, with the stages added. All up to the last filter go into `keep`. */
function withStages(
  emission: Emission,
  opened: Code,
  stages: readonly Stage[],
  state: readonly Variable[],
): Code {
  if (stages.length === 0) return js`return ${opened};`;
  const runs = emission.names.fresh('runs');
  const filtering = stages.findLastIndex(({ passesIf }) => passesIf) + 1;
  const [filters, maps] = [stages.slice(0, filtering), stages.slice(filtering)];
  const changesElements = filters.some(({ input, output }) => textOf(output.value) !== input);
  return lines(
    js`const ${runs} = ${opened};`,
    ...state.map(({ name, value }) => js`var ${name}${value && js` = ${value}`};`),
    filters.length > 0 && (changesElements ? addChangingFilters : addFilters)(emission, runs, filters),
    maps.length > 0 && addMaps(emission, runs, maps),
    `return ${runs};`,
  );
}

/** The usual case has a function that only tests, which the engine inlines at no cost. So the other gets a wrapper. */
function addFilters(emission: Emission, runs: string, stages: readonly Stage[]): Code {
  const { names } = emission;
  const [before, test, item] = [names.fresh('before'), names.fresh('test'), names.fresh('item')];
  const [keep, map, held] = [names.fresh('keep'), names.fresh('map'), names.fresh('held')];
  const input = stages[0]!.input!;
  const body = through(emission, stages, [input], () => js`return true;`);
  const afterMap = block(
    `var ${keep} = ${runs}.keep, ${map} = ${runs}.map, ${held};`,
    `${runs}.keep = (${item}) => ${keep}(${item}) && ${test}(${held} = ${map}(${item}));`,
    `${runs}.map = () => ${held};`,
  );
  return lines(
    `var ${before} = ${runs}.isMapped ? () => true : ${runs}.keep;`,
    js`var ${test} = ${arrow(emission, input, `if (!${before}(${input})) return false;`, body, 'return false;')};`,
    js`if (${runs}.isMapped) ${afterMap} else ${runs}.keep = ${test};`,
  );
}

/** `keep` leaves each element for `map` to hand out. */
function addChangingFilters(emission: Emission, runs: string, stages: readonly Stage[]): Code {
  const { names } = emission;
  const [keep, map, held, item] = [
    names.fresh('keep'),
    names.fresh('map'),
    names.fresh('held'),
    names.fresh('item'),
  ];
  const body = through(emission, stages, js`${map}(${item})`, (output) =>
    lines(js`${held} = ${output};`, 'return true;'),
  );
  return lines(
    `var ${keep} = ${runs}.keep, ${map} = ${runs}.map, ${held};`,
    js`${runs}.keep = ${arrow(emission, item, `if (!${keep}(${item})) return false;`, body, 'return false;')};`,
    `${runs}.map = () => ${held};`,
    `${runs}.isMapped = true;`,
  );
}

function addMaps(emission: Emission, runs: string, stages: readonly Stage[]): Code {
  const [map, item] = [emission.names.fresh('map'), emission.names.fresh('item')];
  const body = through(emission, stages, js`${map}(${item})`, (output) => js`return ${output};`);
  return lines(
    `var ${map} = ${runs}.map;`,
    js`${runs}.map = ${arrow(emission, item, body)};`,
    `${runs}.isMapped = true;`,
  );
}

function through(
  emission: Emission,
  stages: readonly Stage[],
  element: Code,
  last: (output: Code) => Code,
): Code {
  const consume = stages.reduceRight(
    (next, stage) => (incoming: Code) => stageBody(emission, stage, incoming, next),
    last,
  );
  return consume(element);
}

/** The piece pauses between lists, so it is a state machine. */
function pullLists(emission: Emission, base: Code, stream: Stream): Code {
  const { context, names } = emission;
  const nothing = context.global('undefined');
  const { lists, stages = [], state = [] } = splitIntoLists(stream) ?? {};
  const pulled = pull(emission, lists ?? stream);
  const { steps, value } = pulled.next(js`return ${nothing};`);
  const run = !lists && names.fresh('run');
  const deliver = run ? lines(js`${run}[0] = ${value};`, `return ${run};`) : js`return ${value};`;
  const close = block(closeReaders(emission, pulled.readers));
  return lines(
    pulled.variables,
    run && `var ${run} = [${nothing}];`,
    pulled.readers.length > 1 ? closingOnError(emission, pulled.readers, pulled.open) : pulled.open,
    withStages(
      emission,
      js`${base}.pulledRuns(${arrow(emission, '', steps, deliver)}, () => ${close})`,
      stages,
      state,
    ),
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
