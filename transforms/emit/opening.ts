// The variables in which a pulled stream waits between two pulls.
import { type Code, js, lines, textOf } from '../ir/code.ts';
import { isVariable, type Setup, type Variable } from '../ir/plan.ts';
import type { Emission } from './emission.ts';

export interface Opening {
  /** Declarations of the state, which outlives each pull. */
  readonly variables: Code;
  /** Starts a traversal, also a second one. */
  readonly open: Code;
}

export function persist({ isReopened, isCaptured }: Emission, setup: Setup): Opening {
  // Starting with a number keeps `undefined` out of the variable, so that the engine can keep it unboxed.
  const startOf = ({ value }: Variable): string => (value && textOf(value) === 'false' ? 'false' : '0');
  const assignments = setup.map((item) => {
    if (!isVariable(item)) return item.code;
    return (
      item.value && (isReopened || textOf(item.value) !== startOf(item)) && js`${item.name} = ${item.value};`
    );
  });
  const declarations = setup
    .filter(isVariable)
    .map((variable) => `${isCaptured ? 'var' : 'let'} ${variable.name} = ${startOf(variable)};`);
  return { variables: lines(...declarations), open: lines(...assignments) };
}

export function together(...openings: Opening[]): Opening {
  return {
    variables: lines(...openings.map(({ variables }) => variables)),
    open: lines(...openings.map(({ open }) => open)),
  };
}

/** Declared with the stream, but opened by its `next`. */
export function openedLater({ variables }: Opening): Opening {
  return { variables, open: [] };
}
