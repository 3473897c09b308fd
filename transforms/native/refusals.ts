import type { ts } from '../../src/syntax/compiler.ts';
import { Refusal } from '../ir/refusals.ts';

/** The start of a piece of code, on one line. */
function quote(node: ts.Node): string {
  const text = node.getText().replace(/\s*\n\s*/g, '');
  return `\`${text.length > 40 ? `${text.slice(0, 39)}…` : text}\``;
}

const ORDER = 'and merging would change the order';
const USE_SEQ = 'If the order does not matter, use `Seq`.';

/** Every reason for leaving a native chain as written. */
export const nativeRefusals = {
  unknownCallback: (callback: ts.Node) =>
    new Refusal(
      `the callback ${quote(callback)} may have effects, ${ORDER} of its calls. Write it in place.`,
    ),
  calls: (callee: ts.Node) =>
    new Refusal(`it calls ${quote(callee)}, which may have effects, ${ORDER} of the calls. ${USE_SEQ}`),
  runs: (node: ts.Node) => new Refusal(`${quote(node)} may run code that has effects, ${ORDER}. ${USE_SEQ}`),
  writes: (target: ts.Node) => new Refusal(`it writes ${quote(target)}, ${ORDER} of the writes. ${USE_SEQ}`),
  pauses: () => new Refusal(`a callback is async or a generator, ${ORDER} of its steps. ${USE_SEQ}`),
  seesArray: (name: string) =>
    new Refusal(
      `the callback of \`${name}\` can see the array before it, which merging never builds. Drop that parameter.`,
    ),
  endsEarly: (name: string, tested: ts.Node) =>
    new Refusal(
      `\`${name}\` would pass over elements before ${quote(tested)} is tested to be a built-in value. ${USE_SEQ}`,
    ),
  validates: (name: string, validation: ts.Node) =>
    new Refusal(
      `${quote(validation)} throws on purpose, so it must see every element before \`${name}\` sees one. ${USE_SEQ}`,
    ),
  inTry: () =>
    new Refusal(`it is inside a \`try\`, and a merged loop may throw another error, or none. ${USE_SEQ}`),
  nestedTooDeeply: () =>
    new Refusal(
      'it holds two levels of fused chains, and would copy them. Move the inner ones into a function of their own.',
    ),
  loopsUntested: (tested: ts.Node) =>
    new Refusal(
      `a callback has a loop, which must not run on once ${quote(tested)} turns out to be no built-in value. ${USE_SEQ}`,
    ),
  testedTwice: () =>
    new Refusal('a chain inside it tests the same values. Move that one into a function of its own.'),
  countsFromEnd: () =>
    new Refusal(
      '`slice` needs the length of the array before it, or gives nothing. Slice the source instead.',
    ),
  otherArguments: (name: string) =>
    new Refusal(`\`${name}\` has other arguments than its loop form takes. Leave out the extra ones.`),
  slower: () =>
    new Refusal('it has no callback, and the built-in methods are faster than a loop. Leave it as it is.'),
  optionalPart: () =>
    new Refusal('a `?.` skips more than the chain, or only a part of it. Test for null before the chain.'),
  superCall: () =>
    new Refusal('it starts at `super`, which no guard can test. Put the first result in a variable.'),
  unconsumed: () =>
    new Refusal(
      'its iterator is passed on, so its loop is somewhere else. End it here with `toArray()` or a for…of.',
    ),
  cannotCopy: (node: ts.Node) =>
    new Refusal(
      `${quote(node)} would be needed twice, in the loop and in the chain as written. Move it out of the chain.`,
    ),
};
