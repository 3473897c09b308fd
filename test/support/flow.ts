import { expect } from 'vitest';
import { beforeAndAfter, findingsOf, typeErrors } from './rules.ts';

export const flowRules = [
  'one-shot-reuse',
  'one-shot-as-iterable',
  'multiple-iteration',
  'iterator-as-iterable',
  'iterator-as-array',
  'one-shot-in-render',
  'async-for-each',
];

/** Plain JavaScript in a fresh clone. */
export const UNTYPED = { path: 'main.js', types: false };

/** Put before every example. */
const PRELUDE = `function* numbers() { yield 1; yield 2; yield 3; }
async function* pages() { yield 1; yield 2; }
function* naturals() { for (let n = 0; ; n++) yield n; }
const show = (...values: unknown[]) => console.log(values.join(' '));
`;

export function program(code, { path = 'main.ts' } = {}) {
  const prelude = path.endsWith('.js') ? PRELUDE.replace(': unknown[]', '') : PRELUDE;
  const imports = ['Seq', 'AsyncSeq', 'fromCursor', 'fromIterator'].filter((name) =>
    new RegExp(`\\b${name}\\b`).test(code),
  );
  return `${prelude}${code}\n${imports.length ? `import { ${imports.join(', ')} } from 'seqfuse';` : 'export {};'}\n`;
}

/** An import runs first only if it is written first, once the program is compiled to CommonJS. */
const hoisted = (text) => text.replace(/^([^]*)\n(import \{[^}]*\} from 'seqfuse';)\n$/, '$2 $1\n');

export const flowFindings = (code, options = {}) =>
  findingsOf(program(code, options), { rules: flowRules, ...options });

/** The rule's suggestions alone turn what the program prints from `before` into `after`, and it still compiles. */
export async function expectMended(rule, code, before, after, options = {}) {
  const all = { rules: [rule], kinds: ['suggestion'], ...options };
  const result = await beforeAndAfter(hoisted(program(code, options)), all);
  expect(result.applied.length, 'fixes').toBeGreaterThan(0);
  expect(result.before).toMatch(before instanceof RegExp ? before : new RegExp(`^${before}$`));
  expect(result.after, result.text).toBe(after);
  expect(result.left, result.text).toEqual([]);
  expect(typeErrors(result.text, all), result.text).toEqual([]);
  return result.text;
}

/** The same for plain JavaScript, which is not compiled. */
export async function expectMendedUntyped(rule, code, before, after) {
  const rules = [rule];
  const result = await beforeAndAfter(program(code, UNTYPED), { ...UNTYPED, rules, kinds: ['suggestion'] });
  expect(result, result.text).toMatchObject({ before, after, left: [] });
}

export function expectSilent(code, options = {}) {
  expect(flowFindings(code, options).map(({ message }) => message)).toEqual([]);
}

export function expectFound(rule, code, options = {}) {
  const findings = flowFindings(code, options).filter((finding) => finding.rule === rule);
  expect(findings).toHaveLength(1);
  return findings[0];
}
