// The run-time tests that a value is a built-in one. They are written out in place, so that a function which is turned
// into text needs nothing new, and so that the engine sees one site's values and folds them away.
import { type Code, join, js } from '../ir/code.ts';
import type { FileContext } from '../ir/file-context.ts';
import type { ValueKind } from './built-ins.ts';

type Globals = Pick<FileContext, 'global'>;

export const allOf = (tests: readonly Code[]): Code => join(tests, ' && ');
export const anyOf = (tests: readonly Code[]): Code =>
  tests.length > 1 ? js`(${join(tests, ' || ')})` : tests[0]!;

/** `.method`, or the iterator's key if there is no method. */
const keyOf = (globals: Globals, method: string | undefined): string =>
  method ? `.${method}` : `[${globals.global('Symbol')}.iterator]`;

/** For a value that is not null. */
export function hasMethodOf(globals: Globals, value: Code, owner: string, method?: string): Code {
  const key = keyOf(globals, method);
  return js`${value}${key} === ${globals.global(owner)}.prototype${key}`;
}

export function isArray(globals: Globals, value: Code): Code {
  return js`${globals.global('Array')}.isArray(${value})`;
}

/** Its `method` is Array's, and makes plain arrays, whose methods need no test. */
export function hasArrayMethod(globals: Globals, value: Code, method: string): Code {
  return js`${value}.constructor === ${globals.global('Array')} && ${hasMethodOf(globals, value, 'Array', method)}`;
}

/**
 * For a value that is not null: whether reading it by index is the same as iterating it. After the first test the
 * engine knows the answer to the second, which is not so for `Array.isArray`.
 */
export function isIndexable(globals: Globals, value: Code): Code {
  return js`${hasMethodOf(globals, value, 'Array')} && ${value} instanceof ${globals.global('Array')}`;
}

/** An array, a `Set` or a `Map`, whose iterator or `method` is the built-in one. */
export function isCollection(globals: Globals, value: Code, method?: string): Code {
  const owners = ['Array', 'Set', 'Map'].map((owner) => hasMethodOf(globals, value, owner, method));
  return js`${value} != null && ${anyOf(owners)}`;
}

/** It inherits what a built-in iterator does. Where the runtime has no helpers, neither has `helper`. */
export function isIterator(globals: Globals, value: Code, helper: string): Code {
  const inherits = (key: string): Code => js`${value}${key} === [].keys()${key}`;
  return allOf([js`${value} != null`, inherits(keyOf(globals, undefined)), inherits(keyOf(globals, helper))]);
}

export function isNotObject(value: Code): Code {
  return js`(typeof ${value} === 'object' ? ${value} === null : typeof ${value} !== 'function')`;
}

export function isOfKind(globals: Globals, value: Code, kind: ValueKind, method?: string): Code {
  const has = (owner: string, name = method): Code =>
    js`${value} != null && ${hasMethodOf(globals, value, owner, name)}`;
  switch (kind) {
    case 'string':
    case 'number':
      return js`typeof ${value} === '${kind}'`;
    case 'primitive':
      return isNotObject(value);
    case 'array':
      return method ? js`${value} != null && ${hasArrayMethod(globals, value, method)}` : has('Array');
    case 'set':
      return has('Set');
    case 'map':
      return has('Map');
    case 'regexp': {
      const isStateless = js`!${value}.global && !${value}.sticky`;
      return allOf([has('RegExp', 'exec'), hasMethodOf(globals, value, 'RegExp', 'test'), isStateless]);
    }
    case 'class': {
      const key = `[${globals.global('Symbol')}.hasInstance]`;
      return js`typeof ${value} === 'function' && ${value}${key} === ${globals.global('Object')}${key}`;
    }
  }
}

/**
 * A harmless value of the kind, with which a callback can run to its end after a test has failed.
 * It is a call, not a literal, because V8 compiles no branch whose call has never run.
 */
export function standInFor(globals: Globals, kind: ValueKind): string {
  const standIns: Record<ValueKind, string> = {
    string: `${globals.global('String')}()`,
    primitive: `${globals.global('String')}()`,
    number: `${globals.global('Number')}()`,
    array: `${globals.global('Array')}()`,
    set: `new ${globals.global('Set')}()`,
    map: `new ${globals.global('Map')}()`,
    regexp: `${globals.global('RegExp')}()`,
    class: `${globals.global('Object')}().constructor`,
  };
  return standIns[kind];
}
