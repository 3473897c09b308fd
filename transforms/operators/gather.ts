// `gather` is a prelude for `start`, around the outputs of `step` and then those of `finish`.
import { js, lines, plain } from '../ir/code.ts';
import { counting, type Stream } from '../ir/plan.ts';
import { type Emitter, lazy } from './definition.ts';
import { stage } from './stage.ts';
import type { Preparation, Toolkit } from './toolkit.ts';

export const gather = lazy('gather', (lowering, upstream, { start, isStartPure, step, finish }) => {
  const state = { name: lowering.fresh('state'), isConstant: false };
  const first = isStartPure ? start.apply([]) : lowering.call(start, []);

  const input = lowering.element(upstream, step, 1);
  const index = lowering.count(step, 2);
  const args = [state, { name: input, isConstant: true }, ...index.args];
  const stepped = resultsOf(lowering, upstream, step, { ...index, args }, input);
  const finished =
    finish && resultsOf(lowering, once(lowering), finish, { state: [], steps: [], args: [state] });
  const outputsOf = (results: Stream, { output }: Emitter): Stream =>
    output ? results : lowering.flatten(results);
  // Iterables from both functions go through one inner loop.
  const outputs: Stream =
    finished && !step.output !== !finish.output
      ? { kind: 'concat', parts: [outputsOf(stepped, step), outputsOf(finished, finish)] }
      : outputsOf(finished ? { kind: 'concat', parts: [stepped, finished] } : stepped, step);

  return {
    kind: 'prelude',
    upstream: outputs,
    setup: [{ code: first.steps }, { name: state.name, value: first.value }],
    isPure: isStartPure,
  };
});

/** The iterables that the emitter returns, or the elements that it puts in its `output`. */
function resultsOf(
  lowering: Toolkit,
  upstream: Stream,
  emitter: Emitter,
  { state, steps, args }: Preparation,
  input?: string,
): Stream {
  const { output } = emitter;
  if (output) {
    const gives = emitter.apply(args);
    const all = lines(steps, `let ${output};`, gives.steps);
    return stage(upstream, {
      input,
      state,
      steps: all,
      passesIf: gives.value,
      output: lowering.settled(plain(output)),
    });
  }
  const outputs = lowering.fresh('outputs');
  const result = lowering.call(emitter, args);
  return stage(upstream, {
    input,
    state,
    steps: lines(steps, result.steps, js`const ${outputs} = ${result.value};`),
    passesIf: js`${outputs} !== ${lowering.global('undefined')}`,
    output: plain(outputs),
  });
}

/** A stream of one element, which nothing reads. */
function once(lowering: Toolkit): Stream {
  return counting(lowering.fresh('turn'), js`1`, js`null`);
}
