// The text of adapters, for projects that do not depend on seqfuse.
import { ADAPTER_NAMES, type AdapterName } from '../../src/syntax/adapter-module.ts';
import { type Signatures, RECIPES } from './adapter-recipes.ts';
import type { Protocol } from './environment.ts';

export type Language = 'ts' | 'js';

export interface ModuleForm {
  readonly language: Language;
  readonly format: 'esm' | 'commonjs';
}

/** Files of formats 1 and 2 start with `fromCursor`, `fromAsyncCursor` and `fromIterator`; this one has only what is used. */
const FORMAT = 'format 3.';

/** How the comment above each function that a run declares in a user's file starts. */
export const MARK = '// seqfuse adapter ';

/** The text of the `seqfuse-adapters` file. TypeScript's `commonjs` form uses `export =`. */
export function adapterModuleText(
  options: ModuleForm,
  names: readonly AdapterName[] = ADAPTER_NAMES,
): string {
  const { language, format } = options;
  const header = [
    `// seqfuse adapters, ${FORMAT} Written by \`seqfuse migrate\`: they let for...of read a cursor. Commit this file.`,
    '/* eslint-disable */',
    '/// <reference lib="es2018.asynciterable" />',
  ].join('\n');
  const parts = [header, ...names.map((name) => adapterDeclaration(name, options))];
  if (format === 'commonjs') {
    const all = `{ ${names.join(', ')} }`;
    parts.push(
      language === 'ts' ? `const adapters = ${all};\nexport = adapters;` : `module.exports = ${all};`,
    );
  }
  return `${parts.join('\n\n')}\n`;
}

/** One adapter as it stands in an adapter file. It needs nothing else of that file. */
export function adapterDeclaration(name: AdapterName, { language, format }: ModuleForm): string {
  const text = fullText(name, language, `${format === 'esm' ? 'export ' : ''}function ${name}`);
  const { summary } = RECIPES[name];
  return language === 'ts'
    ? `/** ${summary} */\n${text}`
    : text.replace(/^\/\*\* (.*) \*\//, `/**\n * ${summary}\n * $1\n */`);
}

export function isAdapterModuleText(text: string): boolean {
  return /^\/\/ seqfuse adapters, format \d+\./.test(text);
}

/** What an inline adapter has to serve. The head of a loop traverses it once, so it needs no guard there. */
export type InlineUse = 'any' | 'loop' | 'plain loop';

/** One function that needs nothing else, so that hoisting makes it ready before the file's first line runs. */
export function inlineAdapterText(
  adapter: AdapterName,
  language: Language,
  name: string = adapter,
  use: InlineUse = 'any',
): string {
  const start = `function ${name}`;
  const text = use === 'any' ? fullText(adapter, language, start) : shortText(adapter, language, start, use);
  return `${inlineAdapterMark(adapter)} ${FORMAT} ${RECIPES[adapter].summary}\n${text}`;
}

/** The start of the comment by which a later run knows an inline adapter, whatever its name and format. */
export function inlineAdapterMark(adapter: AdapterName): string {
  return `${MARK}${adapter},`;
}

export function wrapperMark(adapter: AdapterName, { hasNext, next }: Protocol): string {
  return `${MARK}${adapter} for ${hasNext}() and ${next}().`;
}

/** `fromGetNextCursor`, or `fromAsyncGetNextCursor`. */
export function wrapperHint(adapter: AdapterName, { next }: Protocol): string {
  return adapter.replace('Cursor', () => `${next[0]!.toUpperCase()}${next.slice(1)}Cursor`);
}

/** A function that passes one protocol to the adapter that the file calls `callee`. */
export function wrapperText(
  adapter: AdapterName,
  protocol: Protocol,
  language: Language,
  name: string,
  callee: string,
): string {
  const { hasNext, next } = protocol;
  const [check, result] = RECIPES[adapter].isAsync
    ? ['unknown', 'AsyncIterable<Awaited<T>>']
    : ['boolean', 'Iterable<T>'];
  const parameters = `<T = any>(cursor: { ${hasNext}(): ${check}; ${next}(): T })`;
  const head = { ts: [parameters], js: { type: `${parameters} => ${result}`, parameters: '(cursor)' } };
  const members = `${hasNext === 'hasNext' ? '' : `hasNext: (c) => c.${hasNext}(), `}next: (c) => c.${next}()`;
  return `${wrapperMark(adapter, protocol)}
${headText(head, language, `function ${name}`)} {
  return ${callee}(cursor, { ${members} });
}`;
}

function fullText(adapter: AdapterName, language: Language, start: string): string {
  const recipe = RECIPES[adapter];
  const { isAsync, setup } = recipe;
  const next = recipe.next(language);
  const iterator = next.includes('\n') ? `{\n${indented(next, 4)},\n      }` : `{ ${next} }`;
  return `${headText(recipe, language, start)} {${setup?.[language] ? `\n  ${setup[language]}` : ''}
  let consumed = false;
  return {
    [Symbol.${isAsync ? 'asyncIterator' : 'iterator'}]() {
      if (consumed) throw Object.assign(new Error('Already traversed.'), { name: 'AlreadyConsumedError' });
      consumed = true;
      return ${iterator};
    },
  };
}`;
}

function shortText(adapter: AdapterName, language: Language, start: string, use: InlineUse): string {
  const recipe = RECIPES[adapter];
  const form = (use === 'plain loop' ? recipe.plain : recipe.short) ?? recipe;
  const next = form.next(language);
  const open = `[Symbol.${recipe.isAsync ? 'asyncIterator' : 'iterator'}]: () => ({`;
  const isBrief = /^next: \(\) => \w+\.\w+\(\)$/.test(next);
  const iterable = isBrief ? `{ ${open} ${next} }) }` : `{\n    ${open}\n${indented(next, 3)},\n    }),\n  }`;
  return `${headText(form, language, start)} {\n  return ${iterable};\n}`;
}

function headText({ ts, js }: Signatures, language: Language, start: string): string {
  if (language === 'js') return `/** @type {${js.type}} */\n${start}${js.parameters}`;
  return ts.map((signature) => start + signature).join(';\n');
}

function indented(code: string, levels: number): string {
  return code.replace(/^/gm, '  '.repeat(levels));
}
