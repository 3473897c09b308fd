// Finds and replaces the declarations that take an element apart, as in `([a, b]) => …`.
import { type Code, js, lines, type Unpacking } from '../ir/code.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import type { FileContext } from '../ir/file-context.ts';

const isUnpackingOf = (fragment: Code[number], input: string): fragment is Unpacking =>
  typeof fragment === 'object' && fragment.kind === 'unpacking' && fragment.from === input;

/** If so, the callback has no name for the array itself, and can neither keep nor change it. */
export function unpacks(code: Code, input: string): boolean {
  return code.some((fragment) => isUnpackingOf(fragment, input));
}

/** Declares the patterns' variables from `members`. A pattern with a rest or a default still reads the array. */
export function unpackFrom(
  context: FileContext,
  code: Code,
  input: string,
  members: readonly string[],
): Code {
  const { ts } = context;
  return code.flatMap((fragment) => {
    if (!isUnpackingOf(fragment, input)) return [fragment];
    const { keyword, pattern } = fragment;
    const { elements } = pattern.node as ts.ArrayBindingPattern;
    const isPlain = (element: ts.ArrayBindingElement): boolean =>
      ts.isOmittedExpression(element) || (!element.dotDotDotToken && !element.initializer);
    if (!elements.every(isPlain)) return [fragment];
    return lines(
      ...elements.map(
        (element, at) =>
          ts.isBindingElement(element) &&
          js`${keyword} ${[{ ...pattern, node: element.name }]} = ${members[at] ?? context.global('undefined')};`,
      ),
    );
  });
}

/** Whether the generated part of the code names the variable. */
export function mentions(code: Code, name: string): boolean {
  return code.some((fragment) =>
    typeof fragment === 'string'
      ? fragment.split(/[^\p{ID_Continue}$]+/u).includes(name)
      : isUnpackingOf(fragment, name),
  );
}
