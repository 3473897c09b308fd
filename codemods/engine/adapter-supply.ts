import {
  ADAPTER_NAMES,
  type AdapterName,
  isSeqfuseModule,
  PACKAGE_NAME,
} from '../../src/syntax/adapter-module.ts';
import type { TextEdit } from '../../src/syntax/edits.ts';
import { freeName } from '../../src/semantics/file-facts.ts';
import { importOf } from '../../src/semantics/imports.ts';
import { perObject, once } from '../../src/syntax/once.ts';
import { isTypeScriptPath } from '../../src/syntax/parse.ts';
import type { Binding } from '../../src/semantics/binding.ts';
import type { Scopes } from '../../src/semantics/scopes.ts';
import { ts } from '../../src/syntax/typescript.js';
import { inlineAdapterMark, inlineAdapterText, type InlineUse } from './adapters.ts';
import type { Environment } from './environment.ts';
import { importEdits, insertImport, leadingImports } from './import-edits.ts';
import { newlineAt, quoted, restyle, type Style } from './style.ts';

type Route =
  | { readonly form: 'import' | 'require' | 'import-equals'; readonly specifier: string }
  | { readonly form: 'inline' | 'shared' };

/** Knows which adapters one file has, and how to give it the others. */
export class AdapterSupply {
  private readonly route = once(() => this.chooseRoute());
  private readonly present = once(() => this.findPresent());
  private readonly leading = once(() => new Set(leadingImports(this.file)));
  private readonly promised = new Map<AdapterName, string>();
  private readonly uses = new Map<AdapterName, InlineUse>();
  private readonly made = new Map<string, readonly TextEdit[]>();

  constructor(
    private readonly file: ts.SourceFile,
    private readonly scopes: Scopes,
    private readonly style: Style,
    private readonly environment: Environment,
  ) {}

  /** What code at `place` calls, once the edits for a missing adapter are made. */
  nameAt(adapter: AdapterName, place: ts.Node, withProtocol = false): string {
    const existing = this.existingName(adapter, place, withProtocol);
    if (existing) return existing;
    if (!ts.isIterationStatement(place, false)) this.uses.set(adapter, 'any');
    else if (withProtocol && !this.uses.has(adapter)) this.uses.set(adapter, 'loop');
    if (!this.promised.has(adapter)) this.promised.set(adapter, this.newName(adapter));
    return this.promised.get(adapter)!;
  }

  /** Whether the edits call the adapter by a name that the file does not have yet. */
  isMissingFor(adapter: AdapterName, edits: readonly TextEdit[]): boolean {
    const name = this.promised.get(adapter);
    return name !== undefined && edits.some(({ text }) => text.match(/[\w$]+(?:\.[\w$]+)?/g)?.includes(name));
  }

  existingName(adapter: AdapterName, place: ts.Node, withProtocol = false): string | undefined {
    const found = this.present().find(
      ({ binding, gives, lacksProtocol }) =>
        (gives ?? adapter) === adapter && !(withProtocol && lacksProtocol) && this.isReadyAt(binding, place),
    );
    if (found) return found.gives ? found.binding.name : `${found.binding.name}.${adapter}`;
    const source = this.environment.adapterSource(this.file);
    const isShared = source.kind === 'shared' && (source.declared?.has(adapter) ?? true);
    return isShared && !this.scopes.lookup(adapter, place) ? adapter : undefined;
  }

  /** Imports or declares adapters that the file lacks. */
  editsFor(missing: Iterable<AdapterName>): readonly TextEdit[] {
    const wanted = new Set(missing);
    const adapters = ADAPTER_NAMES.filter((adapter) => wanted.has(adapter));
    if (adapters.length === 0) return [];
    const key = adapters.map((adapter) => `${adapter} ${this.uses.get(adapter)}`).join();
    if (!this.made.has(key)) this.made.set(key, this.makeEdits(adapters));
    return this.made.get(key)!;
  }

  private makeEdits(adapters: readonly AdapterName[]): TextEdit[] {
    const { file, style } = this;
    const route = this.route();
    if (!('specifier' in route)) return adapters.map((adapter) => this.declare(adapter));
    if (route.form === 'import-equals') {
      const code = `import ${freeName(this.file, PACKAGE_NAME)} = require(${quoted(route.specifier, style)})`;
      return [insertImport(file, style, route.specifier, code)];
    }
    const names = adapters.map((name) => ({ name, local: freeName(this.file, name) }));
    return importEdits(file, style, route.form, route.specifier, names);
  }

  /** Inline adapters keep one order, so the result is the same in whatever order they arrive. */
  private declare(adapter: AdapterName): TextEdit {
    const { text, fileName } = this.file;
    const newline = newlineAt(text, text.length);
    const language = isTypeScriptPath(fileName) ? 'ts' : 'js';
    // A script's function replaces another script's of the same name, whose loops may pass a protocol.
    const use =
      this.uses.get(adapter) ??
      (this.environment.moduleSystem(this.file) === 'script' ? 'loop' : 'plain loop');
    const code = restyle(inlineAdapterText(adapter, language, freeName(this.file, adapter), use), {
      ...this.style,
      newline,
    });
    const follower = ADAPTER_NAMES.slice(ADAPTER_NAMES.indexOf(adapter) + 1)
      .map((later) => text.indexOf(`\n${inlineAdapterMark(later)}`) + 1)
      .find((offset) => offset > 0);
    if (follower) return { start: follower, end: follower, text: code + newline + newline };
    const addition = text.endsWith('\n') ? newline + code + newline : newline + newline + code;
    return { start: text.length, end: text.length, text: addition };
  }

  private newName(adapter: AdapterName): string {
    return this.route().form === 'import-equals'
      ? `${freeName(this.file, PACKAGE_NAME)}.${adapter}`
      : freeName(this.file, adapter);
  }

  private chooseRoute(): Route {
    const { file, environment } = this;
    const source = environment.adapterSource(file);
    if (source.kind !== 'import') return { form: source.kind };
    const { specifier } = source;
    const system = environment.moduleSystem(file);
    if (system === 'script') return { form: 'inline' };
    if (system === 'esm' || file.statements.some(ts.isImportDeclaration))
      return { form: 'import', specifier };
    if (!isTypeScriptPath(file.fileName)) {
      return this.scopes.lookup('require', file) ? { form: 'inline' } : { form: 'require', specifier };
    }
    // A bare `require` has no types, and an import would turn a script into a module.
    const isModule = ts.isExternalModule(file) || file.fileName.endsWith('.cts');
    return isModule ? { form: 'import-equals', specifier } : { form: 'inline' };
  }

  /** The top-level variables that hold an adapter, or (with no `gives`) a module of them all. */
  private findPresent(): { binding: Binding; gives: string | undefined; lacksProtocol?: boolean }[] {
    return this.scopes.declaredIn(this.file).flatMap((binding) => {
      const declaration = binding.declaration;
      const inline = inlineAdaptersOf(this.file).find(({ node }) => node === declaration);
      if (inline)
        return [{ binding, gives: inline.adapter, lacksProtocol: inline.node.parameters.length < 2 }];
      const imported = importOf(ts, this.scopes, binding);
      if (!imported || ts.isTypeOnlyImportDeclaration(declaration)) return [];
      return isSeqfuseModule(imported.module) ? [{ binding, gives: imported.name }] : [];
    });
  }

  private isReadyAt(binding: Binding, place: ts.Node): boolean {
    if (this.scopes.lookup(binding.name, place) !== binding) return false;
    if (binding.kind === 'import' || binding.kind === 'function') return true;
    // A late `require` has not run yet for the code above it, nor for a hoisted function that this code calls.
    const required = topStatement(binding.identifier);
    const user = topStatement(place);
    return this.leading().has(required) || (required.end <= user.pos && !ts.isFunctionDeclaration(user));
  }
}

/** The functions that an earlier run declared in this file. */
export const inlineAdaptersOf = perObject((file: ts.SourceFile) =>
  ADAPTER_NAMES.filter((adapter) => file.text.includes(inlineAdapterMark(adapter))).flatMap((adapter) =>
    file.statements.flatMap((marked, index) => {
      if (!file.text.slice(marked.pos, marked.getStart(file)).includes(inlineAdapterMark(adapter))) return [];
      // TypeScript's overload signatures come between the mark and the function.
      const node = file.statements.slice(index).find((next) => !ts.isFunctionDeclaration(next) || next.body);
      return node && ts.isFunctionDeclaration(node) ? [{ adapter, node }] : [];
    }),
  ),
);

function topStatement(node: ts.Node): ts.Statement {
  return (ts.findAncestor(node, ({ parent }) => !!parent && ts.isSourceFile(parent)) ?? node) as ts.Statement;
}
