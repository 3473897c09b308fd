import {
  ADAPTER_NAMES,
  type AdapterName,
  isSeqfuseModule,
  PACKAGE_NAME,
} from '../../src/syntax/adapter-module.ts';
import type { TextEdit } from '../../src/syntax/edits.ts';
import { freeName, nodesIn, scopesOf } from '../../src/semantics/file-facts.ts';
import { importOf } from '../../src/semantics/imports.ts';
import { isLoop } from '../../src/syntax/nodes.ts';
import { perObject, once } from '../../src/syntax/once.ts';
import { isTypeScriptPath } from '../../src/syntax/parse.ts';
import type { Binding } from '../../src/semantics/binding.ts';
import type { Scopes } from '../../src/semantics/scopes.ts';
import { ts } from '../../src/syntax/typescript.js';
import { cached } from '../../src/workspace/cached.ts';
import {
  inlineAdapterMark,
  inlineAdapterText,
  type InlineUse,
  type Language,
  MARK,
  wrapperHint,
  wrapperMark,
  wrapperText,
} from './adapters.ts';
import type { Environment, Protocol } from './environment.ts';
import { importEdits, insertImport, leadingImports } from './import-edits.ts';
import { type Region, regionAt } from './regions.ts';
import type { ProposedFix } from './rule.ts';
import { newlineAt, quoted, restyle, type Style } from './style.ts';

type SupplyRoute =
  | { readonly form: 'import' | 'require' | 'import-equals'; readonly specifier: string }
  | { readonly form: 'inline' | 'shared' };

/** A function of the file that calls an adapter with one protocol. */
export interface ProtocolWrapper {
  readonly name: string;
  readonly callee: string;
  readonly code: string;
}

/** What a fix calls, and the file lacks. */
export type Missing = AdapterName | ProtocolWrapper;

/** Gives the supply for a place. Each documentation region has its own, as it is read without the rest of the file. */
export function suppliesOf(
  file: ts.SourceFile,
  style: Style,
  environment: Environment,
): (offset: number) => AdapterSupply {
  const givenNames = new Set<string>();
  const supplyIn = cached(
    (region: Region | undefined) => new AdapterSupply(file, style, environment, region, givenNames),
  );
  return (offset) => supplyIn(supplyIn(undefined).importsAdapters() ? undefined : regionAt(file, offset));
}

/** Knows which adapters one file has, and how to give it the others. */
export class AdapterSupply {
  private readonly route = once(() => this.chooseRoute());
  private readonly imported = once(() => this.findImported());
  private readonly leading = once(() => new Set(leadingImports(this.file)));
  private readonly promised = new Map<AdapterName, string>();
  private readonly wrappers = new Map<string, ProtocolWrapper>();
  private readonly uses = new Map<AdapterName, InlineUse>();
  private readonly made = new Map<string, readonly TextEdit[]>();

  constructor(
    private readonly file: ts.SourceFile,
    private readonly style: Style,
    private readonly environment: Environment,
    private readonly region?: Region,
    /** Shared by the supplies of one file. */
    private readonly givenNames = new Set<string>(),
  ) {}

  private get scopes(): Scopes {
    return scopesOf(this.file);
  }

  private get language(): Language {
    return isTypeScriptPath(this.file.fileName) ? 'ts' : 'js';
  }

  importsAdapters(): boolean {
    return 'specifier' in this.route();
  }

  /** What code at `place` calls, once the edits for a missing adapter are made. */
  nameAt(adapter: AdapterName, place: ts.Node, withProtocol = false): string {
    const existing = this.existingName(adapter, place, withProtocol);
    if (existing) return existing;
    if (!isLoop(place) && place !== this.file) this.uses.set(adapter, 'any');
    else if (withProtocol && !this.uses.has(adapter)) this.uses.set(adapter, 'loop');
    if (!this.promised.has(adapter)) this.promised.set(adapter, this.newName(adapter));
    return this.promised.get(adapter)!;
  }

  /** What code at `place` calls in place of an adapter with this protocol; `undefined` if it must spell that out. */
  wrapperAt(
    adapter: AdapterName,
    protocol: Protocol,
    place: ts.Node,
    mayDeclare: boolean,
  ): string | undefined {
    const { file, environment } = this;
    const mark = wrapperMark(adapter, protocol);
    const existing = functionsMarked(file, mark).find((node) => this.isVisible(node, place));
    if (existing) return existing.name!.text;
    // A script's functions are global, and a component's last block may not be that of the loop.
    if (!mayDeclare || this.region || environment.component || environment.moduleSystem(file) === 'script')
      return undefined;
    if (!this.wrappers.has(mark)) {
      const name = this.unusedName(wrapperHint(adapter, protocol));
      const callee = this.nameAt(adapter, file, true);
      this.wrappers.set(mark, {
        name,
        callee,
        code: wrapperText(adapter, protocol, this.language, name, callee),
      });
    }
    return this.wrappers.get(mark)!.name;
  }

  /** What the edits call by a name that the file does not have yet. */
  missingFor({ edits, adapters = [] }: ProposedFix): Missing[] {
    const names = edits.flatMap(({ text }) => text.match(/[\w$]+(?:\.[\w$]+)?/g) ?? []);
    const wrappers = [...this.wrappers.values()].filter(({ name }) => names.includes(name));
    const called = new Set<string | undefined>([...names, ...wrappers.map(({ callee }) => callee)]);
    return [...adapters.filter((adapter) => called.has(this.promised.get(adapter))), ...wrappers];
  }

  existingName(adapter: AdapterName, place: ts.Node, withProtocol = false): string | undefined {
    const inline = functionsMarked(this.file, inlineAdapterMark(adapter)).find(
      (node) => !(withProtocol && node.parameters.length < 2) && this.isVisible(node, place),
    );
    if (inline) return inline.name!.text;
    const found = this.imported().find(
      ({ binding, gives }) => (gives ?? adapter) === adapter && this.isReadyAt(binding, place),
    );
    if (found) return found.gives ? found.binding.name : `${found.binding.name}.${adapter}`;
    const source = this.environment.adapterSource(this.file);
    const isShared = source.kind === 'shared' && !this.region && (source.declared?.has(adapter) ?? true);
    return isShared && !this.scopes.lookup(adapter, place) ? adapter : undefined;
  }

  /** Imports or declares what the file lacks. */
  editsFor(missing: Iterable<Missing>): readonly TextEdit[] {
    const wanted = new Set(missing);
    const adapters = ADAPTER_NAMES.filter((adapter) => wanted.has(adapter));
    const wrappers = [...this.wrappers.values()].filter((wrapper) => wanted.has(wrapper));
    const key = [
      ...adapters.map((adapter) => `${adapter} ${this.uses.get(adapter)}`),
      ...wrappers.map(({ name }) => name),
    ].join();
    if (!this.made.has(key)) {
      const ofAdapters = adapters.length > 0 ? this.makeEdits(adapters) : [];
      this.made.set(key, [...ofAdapters, ...wrappers.map(({ code }) => this.appending(code))]);
    }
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
    const names = adapters.map((name) => ({ name, local: this.promised.get(name) ?? this.newName(name) }));
    return importEdits(file, style, route.form, route.specifier, names);
  }

  /** Inline adapters keep one order, so the result is the same in whatever order they arrive. */
  private declare(adapter: AdapterName): TextEdit {
    // A script's function replaces another script's of the same name, whose loops may pass a protocol.
    const use =
      this.uses.get(adapter) ??
      (this.environment.moduleSystem(this.file) === 'script' ? 'loop' : 'plain loop');
    const code = inlineAdapterText(
      adapter,
      this.language,
      this.promised.get(adapter) ?? this.newName(adapter),
      use,
    );
    const { text } = this.file;
    const follower = ADAPTER_NAMES.slice(ADAPTER_NAMES.indexOf(adapter) + 1)
      .map((later) => text.indexOf(`\n${inlineAdapterMark(later)}`) + 1)
      .find((offset) => offset > 0 && regionAt(this.file, offset) === this.region);
    if (!follower) return this.appending(code);
    const style = { ...this.style, newline: newlineAt(text, follower) };
    return { start: follower, end: follower, text: restyle(`${code}\n\n`, style) };
  }

  /** Writes a function at the end of the region, or of the file. */
  private appending(code: string): TextEdit {
    const { file, region } = this;
    const end = region?.end ?? file.text.length;
    const newline = newlineAt(file.text, end);
    const indent = region ? /^[ \t]*/.exec(file.text.slice(end, end + 100))![0] : '';
    const styled = restyle(code, { ...this.style, newline }).replace(/(?<=^|\n)/g, indent);
    const endsLine = file.text[end - 1] === '\n';
    return { start: end, end, text: endsLine ? newline + styled + newline : newline + newline + styled };
  }

  private newName(adapter: AdapterName): string {
    const { file } = this;
    if (this.route().form === 'import-equals') return `${freeName(file, PACKAGE_NAME)}.${adapter}`;
    // A script may declare a function twice, so each of its regions can have a copy under the plain name.
    const mayRepeat =
      !!this.region && this.language === 'js' && this.environment.moduleSystem(file) === 'script';
    const isFree =
      !this.scopes.declares(adapter) ||
      functionsMarked(file, inlineAdapterMark(adapter)).some(({ name }) => name!.text === adapter);
    return mayRepeat && isFree ? adapter : this.unusedName(adapter);
  }

  private unusedName(hint: string): string {
    let name = freeName(this.file, hint);
    for (let suffix = 2; this.givenNames.has(name); suffix++) name = freeName(this.file, `${hint}${suffix}`);
    this.givenNames.add(name);
    return name;
  }

  /** Whether code at `place`, quoted with its region alone, can call this function by its name. */
  private isVisible(node: ts.FunctionDeclaration, place: ts.Node): boolean {
    const { region } = this;
    const isInside = !region || (region.start <= node.end && node.end <= region.end);
    return isInside && !!this.scopes.lookup(node.name!.text, place)?.declarations.includes(node.name!);
  }

  private chooseRoute(): SupplyRoute {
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
  private findImported(): { binding: Binding; gives: string | undefined }[] {
    return this.scopes.declaredIn(this.file).flatMap((binding) => {
      const imported = importOf(ts, this.scopes, binding);
      if (!imported || ts.isTypeOnlyImportDeclaration(binding.declaration)) return [];
      return isSeqfuseModule(imported.module) ? [{ binding, gives: imported.name }] : [];
    });
  }

  private isReadyAt(binding: Binding, place: ts.Node): boolean {
    if (this.scopes.lookup(binding.name, place) !== binding) return false;
    if (binding.kind === 'import') return true;
    // A late `require` has not run yet for the code above it, nor for a hoisted function that this code calls.
    const required = topStatement(binding.identifier);
    const user = topStatement(place);
    return this.leading().has(required) || (required.end <= user.pos && !ts.isFunctionDeclaration(user));
  }
}

/** The functions that an earlier run declared in this file, each with the comment above it. */
export const generatedFunctionsOf = perObject((file: ts.SourceFile) =>
  (file.text.includes(MARK) ? nodesIn(file).filter(ts.isFunctionDeclaration) : []).flatMap((marked) => {
    const comment = file.text.slice(marked.pos, marked.getStart(file));
    // TypeScript's overload signatures come between the mark and the function.
    const node =
      comment.includes(MARK) &&
      marked.name &&
      scopesOf(file)
        .lookup(marked.name.text, marked.parent)
        ?.declarations.map(({ parent }) => parent)
        .filter(ts.isFunctionDeclaration)
        .find(({ body, pos }) => body && pos >= marked.pos);
    return node ? [{ comment, node }] : [];
  }),
);

/** Those of them that are adapters. */
export const inlineAdaptersOf = perObject((file: ts.SourceFile) =>
  ADAPTER_NAMES.flatMap((adapter) =>
    functionsMarked(file, inlineAdapterMark(adapter)).map((node) => ({ adapter, node })),
  ),
);

function functionsMarked(file: ts.SourceFile, mark: string): ts.FunctionDeclaration[] {
  return generatedFunctionsOf(file).flatMap(({ comment, node }) => (comment.includes(mark) ? node : []));
}

function topStatement(node: ts.Node): ts.Statement {
  return (ts.findAncestor(node, ({ parent }) => !!parent && ts.isSourceFile(parent)) ?? node) as ts.Statement;
}
