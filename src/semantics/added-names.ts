// Names that the source does not show, but that a later compiler writes into it.
import type { ts } from '../syntax/compiler.ts';
import { perObject } from '../syntax/once.ts';
import { findNode, isJsx } from '../syntax/tree.ts';
import type { Scopes } from './scopes.ts';

/**
 * TypeScript writes these for imports and exports, and for newer syntax (`Object.assign`, `Math.pow`), without
 * asking whether a variable hides them.
 */
export const COMPILER_GLOBALS: readonly string[] = [
  'exports',
  'require',
  'Math',
  'Object',
  'Promise',
  'Reflect',
  'Symbol',
];

/** Factories that may be a global, or a parameter, as in Vue 2's `render(h)`. */
const USUAL_FACTORIES = ['React', 'h', 'createElement', 'Fragment'];

const pragmasOf = perObject(({ text }: ts.SourceFile) =>
  Array.from(text.matchAll(/@jsx(?:Frag)?\s+([\p{ID_Continue}$]+)/giu), ([, name]) => name!),
);

/** Whether JSX in this file may compile to a use of `name`. The build's settings can name any top-level variable. */
function mayBeJsxFactory(scopes: Scopes, name: string): boolean {
  const { file } = scopes;
  return USUAL_FACTORIES.includes(name) || pragmasOf(file).includes(name) || !!scopes.declaredAs(name, file);
}

/** A test for the names that `code` may use once it is compiled, beyond those that it shows. */
export function addedNamesOf(scopes: Scopes, code: ts.Node): (name: string) => boolean {
  const hasJsx = !!findNode(code, (node) => isJsx(scopes.ts, node));
  return (name) => COMPILER_GLOBALS.includes(name) || (hasJsx && mayBeJsxFactory(scopes, name));
}
