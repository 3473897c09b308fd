// A window, the pair of a zip or a join, or an entry such as `[key, value]` that callbacks take apart stays in variables.
// Its array is made only where something needs it whole, and from there on it is read as an array.
import { elementsOf } from '../../src/syntax/tree.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import { bind, type Code, js, lines, plain, soleHole } from '../ir/code.ts';
import { embed } from '../ir/expressions.ts';
import { variableOf } from '../ir/plan-walks.ts';
import { type Consumer, isVariable, mutable, type Nest, type Stage, type Stream } from '../ir/plan.ts';
import { mapUpstreams, type Optimisation, type Surroundings, withStream } from './rewrite.ts';
import { mentions, unpackFrom, unpacks } from './unpacking.ts';

/** A stream whose element is a new array of `members`, which nobody has seen yet. */
interface Tuples {
  readonly stream: Stream;
  readonly members: readonly string[];
  /** Whether the members are declared outside the loop, and so can be read after a pull that took several tries. */
  readonly isLasting: boolean;
}

export const tupleInVariables: Optimisation = (plan, surroundings) => {
  const visit = (stream: Stream): Stream => mapUpstreams(readMembers(surroundings, stream) ?? stream, visit);
  const { consumer } = plan;
  const { input, sharesInput, operation } = consumer;
  const takesApart =
    input && !sharesInput && (operation?.name === 'toMap' || unpacks(consumer.consume([input], []), input));
  const tuples = takesApart && tuplesOf(surroundings, plan.stream);
  return tuples
    ? { stream: visit(tuples.stream), consumer: consumeMembers(surroundings, consumer, input, tuples) }
    : withStream(plan, visit(plan.stream));
};

const arrayOf = (members: readonly string[]): string => `[${members.join(', ')}]`;

function tuplesOf(surroundings: Surroundings, stream: Stream): Tuples | undefined {
  if (stream.kind === 'zip') return { stream, members: stream.sides, isLasting: false };
  if (stream.kind === 'take' || stream.kind === 'prelude') {
    const tuples = tuplesOf(surroundings, stream.upstream);
    return tuples && { ...tuples, stream: { ...stream, upstream: tuples.stream } };
  }
  const last = stream.kind === 'nest' ? stream.inner : stream;
  if (last.kind === 'stage' && last.members) return { stream, members: last.members, isLasting: true };
  if (stream.kind !== 'stage') return undefined;
  return variableOf(stream) ? passOn(surroundings, stream) : splitLiteral(surroundings, stream);
}

/** For `map((x) => [x.id, x])`. */
function splitLiteral({ context: { ts }, names }: Surroundings, stage: Stage): Tuples | undefined {
  const result = soleHole(stage.output.value);
  const elements = result && elementsOf(ts, result.node as ts.Expression);
  if (!elements || stage.operation?.name !== 'map') return undefined;
  const members = elements.map(() => names.fresh('member'));
  const steps = lines(
    stage.output.steps,
    ...elements.map((element, at) => bind(members[at]!, embed(ts, element))),
  );
  return { stream: { ...stage, output: { steps, value: [arrayOf(members)] } }, members, isLasting: false };
}

/** For a stage that gives the very element that it gets, such as `filter`. */
function passOn(surroundings: Surroundings, stage: Stage): Tuples | undefined {
  const input = stage.input!;
  const isUnseen = stage.operation?.name === 'drop' || unpacks(stage.steps, input);
  const tuples = isUnseen && tuplesOf(surroundings, stage.upstream);
  if (!tuples) return undefined;
  const steps = unpackFrom(surroundings.context, stage.steps, input, tuples.members);
  if (mentions(codeOf({ ...stage, steps, output: { ...stage.output, value: [] } }), input)) return undefined;

  const passed = { ...stage, upstream: tuples.stream, input: undefined, steps };
  const members = tuples.isLasting
    ? tuples.members
    : tuples.members.map(() => surroundings.names.fresh('member'));
  const copies = tuples.isLasting ? [] : members;
  const stream = {
    ...passed,
    state: [...stage.state, ...copies.map((name) => mutable(name, js`0`))],
    steps: lines(...copies.map((name, at) => `${name} = ${tuples.members[at]};`), steps),
    output: { ...plain(arrayOf(members)), steps: stage.output.steps },
  };
  return { stream, members, isLasting: true };
}

function codeOf({ steps, goesOnIf, passesIf, output }: Stage): Code {
  return lines(steps, goesOnIf, passesIf, output.steps, output.value);
}

function readMembers(surroundings: Surroundings, stream: Stream): Stage | Nest | undefined {
  if ((stream.kind !== 'stage' && stream.kind !== 'nest') || !stream.input) return undefined;
  if (stream.kind === 'stage' && stream.sharesInput) return undefined;
  const { input } = stream;
  const ownCode = (reader: Stage | Nest): Code =>
    reader.kind === 'stage'
      ? codeOf(reader)
      : lines(...reader.setup.map((item) => (isVariable(item) ? item.value : item.code)));
  const tuples = unpacks(ownCode(stream), input) && tuplesOf(surroundings, stream.upstream);
  if (!tuples) return undefined;

  const change = (code: Code): Code => unpackFrom(surroundings.context, code, input, tuples.members);
  const changed: Stage | Nest =
    stream.kind === 'stage'
      ? { ...stream, steps: change(stream.steps) }
      : {
          ...stream,
          setup: stream.setup.map((item) => (isVariable(item) ? item : { ...item, code: change(item.code) })),
        };
  return {
    ...changed,
    upstream: tuples.stream,
    input: mentions(ownCode(changed), input) ? input : undefined,
  };
}

function consumeMembers(
  { context }: Surroundings,
  consumer: Consumer,
  input: string,
  tuples: Tuples,
): Consumer {
  return {
    ...consumer,
    input: undefined,
    consume(element, stop) {
      if (consumer.operation?.name === 'toMap')
        return js`${consumer.result}.set(${tuples.members.slice(0, 2).join(', ')});`;
      const body = unpackFrom(context, consumer.consume([input], stop), input, tuples.members);
      return lines(mentions(body, input) && bind(input, element), body);
    },
  };
}
