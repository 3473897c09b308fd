// Proves that a name which a module imports from another of the user's files is seqfuse's own.
import { type Imported, importedBy, importOf } from '../../src/semantics/imports.ts';
import { Scopes } from '../../src/semantics/scopes.ts';
import { isAdapterFile, isSeqfuseModule, isSeqfusePackage } from '../../src/syntax/adapter-module.ts';
import type { Compiler, ts } from '../../src/syntax/compiler.ts';
import { parse, ParseError } from '../../src/syntax/parse.ts';
import { walk } from '../../src/syntax/tree.ts';
import { readOrUndefined } from '../../src/workspace/disk.ts';
import { isDeclarationPath, isSourcePath, slashed } from '../../src/workspace/paths.ts';
import type { Reexport } from '../ir/provenance.ts';
import { namesRoot, ROOT_NAMES } from './mentions.ts';

/** How a host finds and watches the files that a module imports. */
export interface ModuleResolver<Path = string | undefined> {
  /** The file that the build will load for the import. */
  resolve(specifier: string, importer: string): Path;
  /** The fused module now depends on the text of this file. */
  watch?(path: string): void;
}
export type AsyncModuleResolver = ModuleResolver<Promise<string | undefined>>;

export function findReexports(ts: Compiler, module: ModuleText, resolver: ModuleResolver): Reexport[] {
  const search = new ExportSearch(ts, resolver.watch).rootsOf(module);
  let step = search.next();
  while (!step.done) step = search.next(resolver.resolve(...step.value));
  return step.value;
}

export async function findReexportsAsync(
  ts: Compiler,
  module: ModuleText,
  resolver: AsyncModuleResolver,
): Promise<Reexport[]> {
  const search = new ExportSearch(ts, resolver.watch).rootsOf(module);
  let step = search.next();
  // The bundler reports an import that leads nowhere, in its own turn.
  while (!step.done) step = search.next(await resolver.resolve(...step.value).catch(() => undefined));
  return step.value;
}

interface ModuleText {
  readonly path: string;
  readonly ending?: string;
  readonly code: string;
}

/** It yields each import that it needs resolved, so that one search serves resolvers that wait and those that do not. */
type Search<Result> = Generator<[specifier: string, importer: string], Result, string | undefined>;

/** What a module exports under a name: seqfuse's export, a declaration of its own, nothing, or who knows what. */
type Export = Imported | 'declared' | 'absent' | 'unknown';

class ExportSearch {
  constructor(
    private readonly ts: Compiler,
    private readonly watch: ModuleResolver['watch'],
  ) {}

  *rootsOf({ path, ending = '', code }: ModuleText): Search<Reexport[]> {
    const file = namesRoot(code) ? this.parsed(path + ending, code) : undefined;
    const reexports: Reexport[] = [];
    for (const imported of file ? this.importedRootsIn(file) : []) {
      const origin = yield* this.follow(imported, path, new Set());
      if (typeof origin === 'object') reexports.push({ imported, origin });
    }
    return reexports;
  }

  private importedRootsIn(file: ts.SourceFile): Imported[] {
    const { ts } = this;
    const scopes = new Scopes(ts, file);
    const all = scopes.declaredIn(file).map((binding) => importOf(ts, scopes, binding));
    walk(file, (node) => {
      if (ts.isPropertyAccessExpression(node) && ROOT_NAMES.includes(node.name.text))
        all.push(importedBy(ts, scopes, node));
    });
    const roots = all.filter(
      (each): each is Imported =>
        !!each?.name && ROOT_NAMES.includes(each.name) && !isSeqfuseModule(each.module),
    );
    return [...new Map(roots.map((root) => [`${root.name} ${root.module}`, root])).values()];
  }

  private *follow(imported: Imported, importer: string, visited: Set<string>): Search<Export> {
    const { module, name } = imported;
    if (name === undefined) return 'unknown';
    if (isSeqfusePackage(module)) return ROOT_NAMES.includes(name) ? imported : 'unknown';

    const path = yield [module, importer];
    // A dependency may be replaced without a new build, and no watcher looks at it.
    if (!path || !isSourcePath(path) || isDeclarationPath(path) || slashed(path).includes('/node_modules/'))
      return 'unknown';
    if (visited.has(`${name} ${path}`)) return 'absent';
    visited.add(`${name} ${path}`);

    const text = readOrUndefined(path);
    if (text === undefined) return 'unknown';
    this.watch?.(path);
    const file = this.parsed(path, text);
    // What CommonJS exports can be reassigned at any time.
    if (!file || !this.ts.isExternalModule(file)) return 'unknown';
    const found = yield* this.exportOf(file, path, name, visited);
    return found === 'declared' && isAdapterFile(module) ? imported : found;
  }

  private *exportOf(file: ts.SourceFile, path: string, name: string, visited: Set<string>): Search<Export> {
    const { ts } = this;
    const bindingOf = (scopes: Scopes, local: string): Imported | undefined => {
      const binding = scopes.declaredAs(local, file);
      // A `var` in a block may never get its value.
      const isSure = ts.findAncestor(binding?.declaration, ts.isStatement)?.parent === file;
      return isSure ? importOf(ts, scopes, binding!) : undefined;
    };
    const stars: string[] = [];
    for (const statement of file.statements) {
      if (ts.isExportAssignment(statement) && statement.isExportEquals) return 'unknown';
      if (!ts.isExportDeclaration(statement) || statement.isTypeOnly) continue;
      const { exportClause } = statement;
      const module = (statement.moduleSpecifier as ts.StringLiteral | undefined)?.text;
      if (!exportClause) stars.push(module!);
      else if (ts.isNamespaceExport(exportClause)) {
        if (exportClause.name.text === name) return 'declared';
      } else {
        const element = exportClause.elements.find((each) => each.name.text === name && !each.isTypeOnly);
        if (!element) continue;
        const local = (element.propertyName ?? element.name).text;
        const imported =
          module === undefined ? bindingOf(new Scopes(ts, file), local) : { module, name: local };
        if (!imported) return 'declared';
        const found = yield* this.follow(imported, path, visited);
        return typeof found === 'object' ? found : 'unknown';
      }
    }
    if (file.text.includes(name) && new Scopes(ts, file).declaredAs(name, file)?.isExported)
      return 'declared';

    // Two that differ are an error in a module, and compiled to CommonJS the first one wins.
    for (const module of stars) {
      const found = yield* this.follow({ module, name }, path, visited);
      if (found !== 'absent') return typeof found === 'object' ? found : 'unknown';
    }
    return 'absent';
  }

  private parsed(path: string, text: string): ts.SourceFile | undefined {
    try {
      return parse(this.ts, path, text);
    } catch (error) {
      if (error instanceof ParseError) return undefined;
      throw error;
    }
  }
}
