import type { FreshNames } from '../../src/syntax/names.ts';
import { block, type Code, js, lines, loop, type Target } from '../ir/code.ts';
import type { FileContext } from '../ir/file-context.ts';
import { streamsIn } from '../ir/plan-walks.ts';
import { type IterableSource, isVariable, type Setup, type Shortcut, type Stream } from '../ir/plan.ts';

/** What is known while one copy of a loop is written. */
export interface Emission {
  readonly context: FileContext;
  readonly names: FreshNames;
  readonly isAsync: boolean;
  /** The sources that this copy has tested and found to be arrays. */
  readonly arrays: ReadonlySet<IterableSource>;
  /** Whether this is already the copy for when some source is no array. */
  readonly isFallback?: boolean;
  /** Whether the stream is opened again and again in one set of variables, as a paused inner stream is. */
  readonly isReopened?: boolean;
  /** Whether closures share the state. It is then declared with `var`, as each read of a `let` would cost a test. */
  readonly isCaptured?: boolean;
}

export function newTarget(names: FreshNames, hint: string): Target {
  let label: string | undefined;
  return { label: () => (label ??= names.fresh(hint)) };
}

export function declare(setup: Setup): Code {
  return lines(
    ...setup.map((item) => {
      if (!isVariable(item)) return item.code;
      if (!item.value) return js`let ${item.name};`;
      return js`${item.isMutable ? 'let' : 'const'} ${item.name} = ${item.value};`;
    }),
  );
}

export function isIndexed({ arrays }: Emission, source: IterableSource): boolean {
  return source.isArrayLiteral || arrays.has(source);
}

export function mayTake(emission: Emission, { sources }: Shortcut): boolean {
  return sources.every((source) => isIndexed(emission, source));
}

export function withoutNeedlessChecks({ arrays }: Emission, setup: Setup): Setup {
  return setup.filter((item) => isVariable(item) || !item.checks || !arrays.has(item.checks));
}

export function mayNeedClosing(emission: Emission, stream: Stream): boolean {
  return streamsIn(stream).some((part) => part.kind === 'iterable' && !isIndexed(emission, part));
}

/** Written out at each site, where the engine has seen only this site's sources and folds it away. */
export function isArrayTest({ context }: Emission, { source, isArrayIf }: IterableSource): Code {
  if (isArrayIf) return isArrayIf;
  const array = context.global('Array');
  const iterator = `[${context.global('Symbol')}.iterator]`;
  const isTypedArray = context.helpers.use('isTypedArray');
  return js`${array}.isArray(${source}) ? ${source}${iterator} === ${array}.prototype${iterator} : ${isTypedArray}(${source})`;
}

export function openReader({ context, isAsync }: Emission, source: Code): Code {
  return js`${context.helpers.use(isAsync ? 'openAsyncReader' : 'openReader')}(${source})`;
}

export function advanceReader({ context, isAsync }: Emission, reader: string): Code {
  return js`${isAsync && 'await '}${context.helpers.use(isAsync ? 'advanceAsyncReader' : 'advanceReader')}(${reader})`;
}

/** Follows `openReader`. An `AsyncSeq` that fails to open may tell so only at its first pull, which must come at once. */
export function awaitFailedOpening(emission: Emission, reader: string): Code {
  return emission.isAsync ? js`if (${reader}.hasFailed) ${advanceReader(emission, reader)};` : [];
}

/** Closes, in order, those of the readers that are open. After a failure their own errors are dropped. */
export function closeReaders(
  { context, isAsync }: Emission,
  readers: readonly string[],
  hasFailed = false,
): Code {
  if (readers.length === 0) return [];
  const close = context.helpers.use(isAsync ? 'closeAsyncReaders' : 'closeReaders');
  return js`${isAsync && 'await '}${close}(${[hasFailed, ...readers].join(', ')});`;
}

export function closingOnError(emission: Emission, readers: readonly string[], body: Code): Code {
  const error = emission.names.fresh('error');
  return js`try ${block(body)} catch (${error}) ${block(closeReaders(emission, readers, true), `throw ${error};`)}`;
}

/** Runs `body`, and closes the readers however it is left. */
export function closing(emission: Emission, readers: readonly string[], body: Code): Code {
  if (readers.length === 0) return body;
  return js`${closingOnError(emission, readers, body)} finally ${block(closeReaders(emission, readers))}`;
}

/** An arrow function with the statements for its body. As at the end of a loop, patterns in them are final. */
export function arrow(
  { names }: Pick<Emission, 'names'>,
  parameter: string,
  ...statements: Parameters<typeof lines>
): Code {
  return js`(${parameter}) => ${loop(newTarget(names, 'body'), [], lines(...statements))}`;
}
