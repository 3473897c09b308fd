// The parts of each generated adapter. Tests hold them to the behaviour of src/runtime/adapters.ts.
// `= any` keeps the elements of an untyped source as they were; left to inference they turn `unknown`.
import type { AdapterName } from '../../src/syntax/adapter-module.ts';

export interface Signatures {
  /** The signatures, without the name. The last is the function's own. */
  readonly ts: readonly string[];
  readonly js: { readonly type: string; readonly parameters: string };
}

interface Form extends Signatures {
  /** The iterator's one member. */
  next(language: 'ts' | 'js'): string;
}

interface Recipe extends Form {
  readonly summary: string;
  readonly isAsync: boolean;
  /** A statement that `next` relies on. */
  readonly setup?: { readonly ts?: string; readonly js?: string };
  /** For the head of a loop, where that can be shorter. */
  readonly short?: Form;
  /** For the head of a loop that passes no protocol. */
  readonly plain?: Form;
}

const anyOf = (name: string, language: string): string =>
  language === 'ts' ? name : `/** @type {any} */ (${name})`;

function cursorRecipe(isAsync: boolean, summary: string): Recipe {
  const [check, iterable, element] = isAsync
    ? ['unknown', 'AsyncIterable', 'Awaited<T>']
    : ['boolean | number | null | undefined', 'Iterable', 'T'];
  const result = `${iterable}<${element}>`;
  const [async, await_] = isAsync ? ['async ', 'await '] : ['', ''];
  const plain = `<T = any>(cursor: { hasNext(): ${check}; next(): T })`;
  const overloads = [
    `${plain}: ${result}`,
    `<C, T>(\n  cursor: C,\n  protocol: { hasNext?: (cursor: C) => ${check}; next: (cursor: C) => T },\n): ${result}`,
    `<C, T = any>(\n  cursor: C & { next(): T },\n  protocol: { hasNext?: (cursor: C) => ${check} },\n): ${result}`,
  ];
  const jsType = (cursor: string): string =>
    `<C, T = C extends { next(): infer E } ? E : any>(cursor: C, protocol?: { hasNext?(c: ${cursor}): unknown, next?(c: ${cursor}): T }) => ${result}`;
  const defaults = (c: string): string =>
    `{ hasNext = (${c}) => c.hasNext(), next = (${c}) => c.next() } = {}`;
  const step = (test: string, take: string) => (): string =>
    `next: ${async}() => (${isAsync ? `(await ${test})` : test} ? { value: ${await_}${take} } : { done: true, value: undefined })`;
  return {
    summary,
    isAsync,
    ts: [...overloads, `(cursor: any, { hasNext, next }: any = {}): ${iterable}<any>`],
    js: { type: jsType('C'), parameters: '(cursor, { hasNext, next } = {})' },
    setup: { js: `const source = ${anyOf('cursor', 'js')};` },
    // One site builds the result, so that the optimizer can do away with it.
    next(language) {
      const source = language === 'ts' ? 'cursor' : 'source';
      const call = (member: string): string => {
        const either = `${member} ? ${member}(cursor) : ${source}.${member}()`;
        return isAsync ? `await (${either})` : either;
      };
      return `${async}next() {
  const done = !(${call('hasNext')});
  return { done, value: done ? undefined : ${call('next')} };
}`;
    },
    short: {
      ts: [...overloads, `(cursor: any, ${defaults('c: any')}): ${iterable}<any>`],
      js: { type: jsType('any'), parameters: `(cursor, ${defaults('/** @type {any} */ c')})` },
      next: step('hasNext(cursor)', 'next(cursor)'),
    },
    plain: {
      ts: [`${plain}: ${result}`],
      js: {
        type: `<T = any>(cursor: { hasNext(): unknown, next(): T }) => ${result}`,
        parameters: '(cursor)',
      },
      next: step('cursor.hasNext()', 'cursor.next()'),
    },
  };
}

function asyncResultsRecipe(owner: string, method: string, summary: string): Recipe {
  const parameters = `<R extends { done?: unknown; value?: unknown } = any>(${owner}: { ${method}(): R | PromiseLike<R> })`;
  const result = `AsyncIterable<Exclude<R, { done: true }>['value']>`;
  return {
    summary,
    isAsync: true,
    ts: [`${parameters}: ${result}`, `(${owner}: any): AsyncIterable<any>`],
    js: { type: `${parameters} => ${result}`, parameters: `(${owner})` },
    next: (language) => `next: () => ${anyOf(owner, language)}.${method}()`,
  };
}

function readsRecipe(isAsync: boolean, summary: string): Recipe {
  const [iterable, value] = isAsync ? ['AsyncIterable', 'Awaited<T>'] : ['Iterable', 'T'];
  return {
    summary,
    isAsync,
    ts: [
      isAsync
        ? `<T>(read: () => T): ${iterable}<Exclude<NonNullable<${value}>, false | 0 | ''>>`
        : `<T>(read: () => T | null | undefined | false | 0 | ''): ${iterable}<T>`,
      `<T, S extends ${value}>(read: () => T, test: (value: ${value}) => value is S): ${iterable}<S>`,
      `<T>(read: () => T, test: (value: ${value}) => unknown): ${iterable}<${value}>`,
      `(read: () => any, test = (value: any): unknown => value): ${iterable}<any>`,
    ],
    js: {
      type: `<T>(read: () => T, test?: (value: ${value}) => unknown) => ${iterable}<NonNullable<${value}>>`,
      parameters: '(read, test = (/** @type {unknown} */ value) => value)',
    },
    next(language) {
      const [call, result] = [anyOf('read()', language), '{ done: !test(value), value }'];
      return isAsync
        ? `next: () => Promise.resolve(${call}).then((value) => (${result}))`
        : `next() {\n  const value = ${call};\n  return ${result};\n}`;
    },
  };
}

export const RECIPES: Record<AdapterName, Recipe> = {
  fromCursor: cursorRecipe(false, 'Reads a cursor with for...of, and never closes it.'),
  fromAsyncCursor: cursorRecipe(true, 'Reads a cursor with for await, and never closes it.'),
  fromIterator: {
    summary: 'Reads a bare iterator, and never closes it.',
    isAsync: false,
    ts: [
      '<T = any>(iterator: { next(): IteratorResult<T, unknown> }): Iterable<T>',
      '<T>(iterator: { next(): { done?: boolean; value: T } | { done: true } }): Iterable<T>',
      '<T>(iterator: { next(): { done?: boolean; value?: T } }): Iterable<T | undefined>',
      '(iterator: any): Iterable<any>',
    ],
    js: {
      type: '<T = any>(iterator: { next(): IteratorResult<T, unknown> }) => Iterable<T>',
      parameters: '(iterator)',
    },
    next: () => 'next: () => iterator.next()',
  },
  fromAsyncIterator: asyncResultsRecipe(
    'iterator',
    'next',
    'Reads a bare async iterator, and never closes it.',
  ),
  fromReader: asyncResultsRecipe('reader', 'read', 'Reads a stream, and neither cancels nor releases it.'),
  fromReads: readsRecipe(false, 'Reads until a value fails the test, or is falsy.'),
  fromAsyncReads: readsRecipe(true, 'Awaits reads until a value fails the test, or is falsy.'),
};
