import { bind, block, type Code, js, lines, when } from '../ir/code.ts';
import { negate } from '../ir/expressions.ts';
import type { Stage } from '../ir/plan.ts';
import type { Emission } from './emission.ts';

/** What a stage does with one element. Only one that may end the stream needs `stop`. */
export function stageBody(
  emission: Emission,
  stage: Stage,
  element: Code,
  consume: (element: Code) => Code,
  stop: Code = [],
): Code {
  const { input, goesOnIf, passesIf, output } = stage;
  const passOn = lines(output.steps, consume(output.value));
  return lines(
    input && bind(input, element),
    stage.steps,
    goesOnIf && when(negate(emission.context.ts, goesOnIf), stop),
    passesIf ? js`if (${passesIf}) ${block(passOn)}` : passOn,
  );
}
