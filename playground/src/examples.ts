import type { Input } from './messages.ts';

const files = import.meta.glob<string>('./examples/*', { query: '?raw', import: 'default', eager: true });

function example(name: string, settings: Partial<Input> = {}): Input {
  const code = files[`./examples/${name}`]!;
  const language = name.split('.').at(-1) as Input['language'];
  return { code, language, loopToSeq: true, suggestions: false, native: false, ...settings };
}

/** By title. The page opens with the first. */
export const EXAMPLES: ReadonlyMap<string, Input> = new Map([
  ['From a loop to a chain, and back', example('revenue.ts')],
  ['A cursor loop that loses a row', example('cursor.js', { loopToSeq: false })],
  ['An iterator that is read twice', example('read-twice.ts')],
  ['A stream reader that splits characters', example('reader.js', { suggestions: true })],
  ['Chains that fuse, and one that does not', example('chains.ts')],
  ['Array methods in one loop', example('native.js', { native: true })],
]);
