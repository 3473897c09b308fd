import type { AdapterName } from '../../src/syntax/adapter-module.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import type { Needs } from '../../src/workspace/packages.ts';
import type { OldRuntime } from '../../src/workspace/runtimes/runtimes.ts';
import type { Row } from '../../src/semantics/libraries/row.ts';

/** The names of a cursor's two members. Either may be a method; `hasNext` may also be a property. */
export interface Protocol {
  readonly hasNext: string;
  readonly next: string;
}

/** Where a file gets its adapters. */
export type AdapterSource =
  | { readonly kind: 'import'; readonly specifier: string }
  /** A hoisted function at the end of the file. */
  | { readonly kind: 'inline' }
  /** Another script in the same global scope declares them: all, or only those in `declared`. */
  | { readonly kind: 'shared'; readonly declared?: ReadonlySet<AdapterName> };

export interface Types {
  /** Built with ts-morph's compiler. */
  readonly program: ts.Program;
  /** The program's own tree for the text that was asked about. */
  readonly file: ts.SourceFile;
}

/** What a framework's compiler adds to the meaning of a script. Its questions take nodes of either tree. */
export interface Component {
  readonly framework: 'vue' | 'svelte' | 'astro';
  /** The text outside the script that can use its names. */
  readonly template: string;
  /** Whether the template would mean a top-level variable of this name, if there were one. */
  mentions(name: string): boolean;
  /** Whether this is a top-level name that the template, which no rule sees, may read, call or assign. */
  isSharedWithTemplate(name: ts.Identifier): boolean;
  /**
   * Whether the compiler rewrites the reads and writes of this variable or field, as it does for a rune, a `$:`
   * variable, a `$store` and a prop. Each read may then give another value, and `for (x of …)` may not assign it.
   */
  isReactive(node: ts.Identifier | ts.PropertyDeclaration): boolean;
}

/** What the engine must know about a file's surroundings. A host supplies it; every part is lazy. */
export interface Environment {
  /** `script` means that neither `import` nor `require` may be added. */
  moduleSystem(file: ts.SourceFile): 'esm' | 'commonjs' | 'script';
  adapterSource(file: ts.SourceFile): AdapterSource;
  /** Why this file's compiler settings break `for…of` (or `for await`) over an iterable, if they do. */
  forOfObstacle(awaited: boolean): string | undefined;
  /** The project with the text of this file, or of a component's `script`, in place; `undefined` if the host has none. */
  types(text: string, script?: string): Types | undefined;
  /** What the file's package depends on; `undefined` where there is no `package.json`. */
  needs?(): Needs | undefined;
  /** A runtime without this method of `Iterator` on which the project says that this file runs, unless it has a polyfill. */
  oldRuntime?(method: string, usesNode: boolean): OldRuntime | undefined;
  /** Whether the file lies in a folder such as `test`, within its package. */
  isAmongTests?(): boolean;
  /** Rows that the settings add to the table of libraries. */
  readonly libraries?: readonly Row[];
  /** Set by the engine, for the script of a `.vue`, `.svelte` or `.astro` file and for a `.svelte.js` module. */
  readonly component?: Component;
}

/** A plain object that asks `real`, so that a spread can replace some of its parts. */
export function forwardingTo(real: Environment): Environment {
  return {
    moduleSystem: (file) => real.moduleSystem(file),
    adapterSource: (file) => real.adapterSource(file),
    forOfObstacle: (awaited) => real.forOfObstacle(awaited),
    types: (text, script) => real.types(text, script),
    needs: () => real.needs?.(),
    oldRuntime: (method, usesNode) => real.oldRuntime?.(method, usesNode),
    isAmongTests: () => real.isAmongTests?.() ?? false,
    libraries: real.libraries,
    component: real.component,
  };
}

/** One file, as the engine receives it. */
export interface Source {
  /** As findings name it. */
  readonly path: string;
  /** Without a BOM. */
  readonly text: string;
  readonly environment: Environment;
}
