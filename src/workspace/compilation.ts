import { createRequire } from 'node:module';
import { dirname, parse } from 'node:path';
import { PACKAGE_NAME, SEQFUSE_PACKAGES } from '../syntax/adapter-module.ts';
import { once } from '../syntax/once.ts';
import { ParseError } from '../syntax/parse.ts';
import { componentOf, frameworkOf, type Script, scriptsOf } from '../syntax/scripts.ts';
import { ts } from '../syntax/typescript.js';
import { readOrUndefined } from './disk.ts';
import { CompilerCache, parsingKeyOf } from './compiler-cache.ts';
import { isFile, slashed, upwardsFrom } from './paths.ts';

/** Texts that stand in for the disk, by path with forward slashes. */
export type Overlay = ReadonlyMap<string, string>;

/** For files that no tsconfig lists. Each is a module, as nothing shows that they share their globals. */
export const INFERRED_OPTIONS: ts.CompilerOptions = {
  allowJs: true,
  allowImportingTsExtensions: true,
  noEmit: true,
  jsx: ts.JsxEmit.Preserve,
  target: ts.ScriptTarget.ESNext,
  lib: ['lib.esnext.d.ts'],
  module: ts.ModuleKind.Preserve,
  moduleDetection: ts.ModuleDetectionKind.Force,
  types: [],
};

/** Where ts-morph serves the standard library from memory. */
const LIBRARY = '/node_modules/typescript/lib';

// Only a type check needs more of ts-morph than its compiler.
const libraryHost = once(() => {
  const { Project } = createRequire(import.meta.url)('ts-morph') as typeof import('ts-morph');
  return new Project({ useInMemoryFileSystem: true }).getModuleResolutionHost();
});

function readLibrary(path: string): string | undefined {
  return libraryHost().fileExists(path) ? libraryHost().readFile(path) : undefined;
}

const ownFolder = once(() =>
  slashed(dirname(createRequire(import.meta.url).resolve(`${PACKAGE_NAME}/package.json`))),
);

/**
 * Shows this package, under both names, in the last place where the compiler looks, as a link would. An import of it then has
 * types in a project that lists it but has not installed it yet.
 */
function linked(path: string): string {
  const folder = `${parse(path).root}node_modules`;
  if (path === folder) return ownFolder();
  const link = SEQFUSE_PACKAGES.map((name) => `${folder}/${name}`).find((each) =>
    `${path}/`.startsWith(`${each}/`),
  );
  return link === undefined ? path : ownFolder() + path.slice(link.length);
}

/** The names by which a program knows a file: its own, or those of a component's scripts. */
export function rootsOf(path: string): string[] {
  return frameworkOf(path) ? savedScriptsOf(slashed(path)).map((script) => script.path) : [slashed(path)];
}

function savedScriptsOf(component: string): Script[] {
  try {
    return scriptsOf(component, readOrUndefined(component) ?? '');
  } catch (error) {
    // It is reported in its own turn.
    if (error instanceof ParseError) return [];
    throw error;
  }
}

function readSaved(path: string): string | undefined {
  if (path.startsWith(LIBRARY)) return readLibrary(path);
  const component = componentOf(path);
  if (component === undefined) return readOrUndefined(linked(path));
  return savedScriptsOf(component).find((script) => script.path === path)?.text;
}

/** Whether a file of the user's own has changed since it was parsed. */
export function isStale({ fileName, text }: ts.SourceFile): boolean {
  return !fileName.includes('/node_modules/') && readSaved(fileName) !== text;
}

/** The programs of one project. Each file on disk is parsed once, however many programs are asked for. */
export class Compilation {
  private readonly options: ts.CompilerOptions;
  private readonly roots: Set<string>;
  private readonly parsed = new Map<string, ts.SourceFile | undefined>();
  private onDisk: ts.Program | undefined;
  private edited: { readonly overlay: Overlay; readonly program: ts.Program } | undefined;

  constructor(
    private readonly folder: string,
    options: ts.CompilerOptions,
    roots: Iterable<string>,
    private readonly references: readonly ts.ProjectReference[] = [],
    private readonly shared = new CompilerCache(),
  ) {
    // Lets `.gs` files in.
    this.options = Object.assign(options, { allowNonTsExtensions: true });
    this.roots = new Set(roots);
  }

  has(path: string): boolean {
    return this.roots.has(path) || !!this.onDisk?.getSourceFile(path);
  }

  addRoot(path: string): void {
    if (this.has(path)) return;
    this.roots.add(path);
    this.onDisk = this.edited = undefined;
  }

  /** The program with these texts in place. Texts that it already holds cost nothing. */
  program(overlay: Overlay = new Map()): ts.Program {
    const differingFrom = (saved: (path: string) => string | undefined): Overlay =>
      new Map([...overlay].filter(([path, text]) => saved(path) !== text));
    // A caller that brings new texts may never ask for the saved program.
    if (!this.onDisk && differingFrom(readSaved).size === 0) this.onDisk = this.build(new Map());
    const { onDisk } = this;
    const differing = differingFrom(onDisk ? (path) => onDisk.getSourceFile(path)?.text : readSaved);
    if (onDisk && differing.size === 0) return onDisk;

    if (!this.edited || !isSameOverlay(differing, this.edited.overlay)) {
      this.edited = { overlay: differing, program: this.build(differing) };
    }
    return this.edited.program;
  }

  private build(overlay: Overlay): ts.Program {
    const created = [...overlay.keys()].filter((path) => !isFile(path));
    const program = ts.createProgram({
      rootNames: [...new Set([...this.roots, ...created])],
      options: this.options,
      projectReferences: this.references,
      host: this.host(overlay, created),
    });
    this.shared.trim(program);
    // Binding sets the parent links that rules follow.
    program.getTypeChecker();
    return program;
  }

  private host(overlay: Overlay, created: readonly string[]): ts.CompilerHost {
    const newFolders = new Set(created.flatMap((path) => [...upwardsFrom(dirname(path))].map(slashed)));
    const parsingKey = parsingKeyOf(this.options);
    const host: ts.CompilerHost & Pick<ts.WatchCompilerHost<never>, 'useSourceOfProjectReferenceRedirect'> = {
      getSourceFile: (path, version) => {
        const text = overlay.get(path);
        if (text !== undefined) return parseFile(path, text, version);
        if (!this.parsed.has(path)) {
          const format = typeof version === 'object' ? version.impliedNodeFormat : undefined;
          const key = `${parsingKey}|${format}|${path}`;
          this.parsed.set(
            path,
            this.shared.tree(key, () => parseFile(path, readSaved(path), version)),
          );
        }
        return this.parsed.get(path);
      },
      fileExists: (path) => overlay.has(path) || this.shared.exists('file', path, () => isFile(linked(path))),
      readFile: (path) => overlay.get(path) ?? readOrUndefined(linked(path)),
      directoryExists: (path) =>
        newFolders.has(path) ||
        this.shared.exists('folder', path, () => ts.sys.directoryExists(linked(path))),
      getDirectories: ts.sys.getDirectories,
      readDirectory: ts.sys.readDirectory,
      realpath: (path) => ts.sys.realpath!(linked(path)),
      writeFile: () => {},
      getDefaultLibLocation: () => LIBRARY,
      getDefaultLibFileName: (options) => `${LIBRARY}/${ts.getDefaultLibFileName(options)}`,
      getCurrentDirectory: () => this.folder,
      getCanonicalFileName: (path) => (ts.sys.useCaseSensitiveFileNames ? path : path.toLowerCase()),
      useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
      getNewLine: () => '\n',
      jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
      // A referenced project need not have been built.
      useSourceOfProjectReferenceRedirect: () => true,
    };
    return host;
  }
}

/** A component's names are its own, even if it has no import or export. */
const AS_MODULE: ts.CreateSourceFileOptions = {
  languageVersion: ts.ScriptTarget.Latest,
  setExternalModuleIndicator: (file) => void Object.assign(file, { externalModuleIndicator: true }),
};

function parseFile(
  path: string,
  text: string | undefined,
  version: ts.ScriptTarget | ts.CreateSourceFileOptions,
): ts.SourceFile | undefined {
  if (text === undefined) return undefined;
  const kind = path.endsWith('.gs') ? ts.ScriptKind.JS : undefined;
  try {
    return ts.createSourceFile(
      path,
      text,
      componentOf(path) === undefined ? version : AS_MODULE,
      false,
      kind,
    );
  } catch (error) {
    // Nested too deeply. The file is reported in its own turn, and must not fail the others.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function isSameOverlay(a: Overlay, b: Overlay): boolean {
  return a.size === b.size && [...a].every(([path, text]) => b.get(path) === text);
}
