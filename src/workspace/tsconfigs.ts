import { dirname, isAbsolute, join, resolve } from 'node:path';
import { Lines } from '../syntax/parse.ts';
import { ts } from '../syntax/typescript.js';
import { cached } from './cached.ts';
import { isJsonTemplate } from './dialects.ts';
import { readOrUndefined } from './disk.ts';
import type { Packages } from './packages.ts';
import { isFile, relativePath, slashed, upwardsFrom } from './paths.ts';
import { FileProblem } from './problems.ts';
import type { Warnings } from './warnings.ts';

export interface Tsconfig {
  readonly path: string;
  /** With the defaults of the project's own TypeScript filled in, where they differ from ours. */
  readonly options: ts.CompilerOptions;
  /** With forward slashes. */
  readonly files: ReadonlySet<string>;
  readonly references: readonly ts.ProjectReference[];
  /** Whether `include` and `exclude` would take in a new file at this path. */
  wouldInclude(path: string): boolean;
}

/** Complaints that do not stop us: no inputs, and options or values from another version of TypeScript. */
const TOLERATED = new Set([18002, 18003, 5023, 5025, 6046]);

/** The compiler's codes for an `extends` that leads nowhere. */
const NO_BASE = new Set([5083, 6053]);

export class Tsconfigs {
  constructor(
    private readonly cwd: string,
    private readonly packages: Packages,
    /** The only project to look in, with its references. */
    private readonly chosen?: string,
    private readonly warnings?: Warnings,
  ) {}

  /** The project that compiles a file, found as an editor finds it. Throws if one on the way is broken. */
  of(path: string): Tsconfig | undefined {
    const name = slashed(path);
    for (const tsconfig of this.around(path)) if (tsconfig.files.has(name)) return tsconfig;
    return undefined;
  }

  /** The projects above a file, from the nearest, each after those that it refers to. */
  *around(path: string): Generator<Tsconfig> {
    for (const candidate of this.chosen ? [this.chosen] : this.above(dirname(path)))
      yield* [...this.withReferences(candidate)].reverse();
  }

  /** The nearest project, which may compile a file that it does not list because another imports it. */
  nearestTo(path: string): Tsconfig | undefined {
    const nearest = this.chosen ?? this.above(dirname(path))[0];
    return nearest === undefined ? undefined : this.load(nearest);
  }

  /** No tsconfig lists a component, so it goes with the TypeScript of its folder. */
  readonly ofComponentsIn = cached((folder: string): Tsconfig | undefined => {
    const sibling = join(folder, 'component.ts');
    const nearest = this.nearestTo(sibling);
    return (
      nearest &&
      ([...this.withReferences(nearest.path)].findLast((each) => each.wouldInclude(sibling)) ?? nearest)
    );
  });

  private readonly above = cached((start: string): string[] =>
    [...upwardsFrom(start)]
      .flatMap((folder) => [join(folder, 'tsconfig.json'), join(folder, 'jsconfig.json')])
      .filter(isFile),
  );

  private readonly withReferences = cached((path: string): Set<Tsconfig> => {
    const configs = new Set([this.load(path)]);
    for (const { references } of configs) {
      const paths = references.map((reference) => resolve(ts.resolveProjectReferencePath(reference)));
      for (const referenced of paths.filter(isFile)) configs.add(this.load(referenced));
    }
    return configs;
  });

  readonly load = cached((path: string): Tsconfig => {
    const source = ts.readJsonConfigFile(slashed(path), readConfig);
    const parseWith = (readDirectory: ts.ParseConfigHost['readDirectory']): ts.ParsedCommandLine =>
      ts.parseJsonSourceFileConfigFileContent(
        source,
        { ...ts.sys, readFile: readConfig, readDirectory },
        dirname(path),
        undefined,
        slashed(path),
      );

    const parsed = parseWith(ts.sys.readDirectory);
    const faults = ts.getConfigFileParsingDiagnostics(parsed).filter(({ code }) => !TOLERATED.has(code));
    for (const fault of faults) this.warnOrThrow(fault, path);

    const version = this.packages.typeScriptVersionAt(dirname(path));
    return {
      path,
      options:
        version !== undefined && version < 6
          ? withOldDefaults(parsed.options, faults.length === 0)
          : parsed.options,
      files: new Set(parsed.fileNames),
      references: parsed.projectReferences ?? [],
      wouldInclude: cached((file: string) =>
        parseWith(listingOnly(slashed(file))).fileNames.includes(slashed(file)),
      ),
    };
  });

  private warnOrThrow(fault: ts.Diagnostic, path: string): void {
    const name = relativePath(this.cwd, path);
    if (fault.file && isJsonTemplate(fault.file.text.replace(/^\s*\/\/(?!#).*/gm, ''))) {
      return this.warnings?.add('templateSettings', name);
    }
    if (!NO_BASE.has(fault.code)) throw new FileProblem(`skipped: ${this.describe(fault, path)}`);
    const base = /'(.*)'/.exec(ts.flattenDiagnosticMessageText(fault.messageText, ' '))?.[1] ?? '';
    const shown = isAbsolute(base) ? relativePath(dirname(path), base) : base;
    const isPackage = shown.includes('node_modules/') || !(isAbsolute(base) || base.startsWith('.'));
    this.warnings?.add(isPackage ? 'uninstalledBase' : 'missingBase', name, shown);
  }

  private describe({ file, start, messageText }: ts.Diagnostic, path: string): string {
    const place = file && start !== undefined ? new Lines(file.text).positionAt(start) : undefined;
    const name = relativePath(this.cwd, file?.fileName ?? path);
    const message = ts.flattenDiagnosticMessageText(messageText, ' ');
    return place ? `${name}: line ${place.line}, column ${place.column}: ${message}` : `${name}: ${message}`;
  }
}

/** The compiler would drop a `target` or a `lib` of a later edition, so each is read as the newest that it knows. */
function readConfig(path: string): string | undefined {
  return readOrUndefined(path)?.replace(
    /"(target|lib)"\s*:\s*(?:"[^"]*"|\[[^\]]*\])/g,
    (entry, option: string) =>
      entry.replace(/"(es(?:20\d\d|next)[\w.]*)"/gi, (literal, value: string) => {
        const { errors } = ts.convertCompilerOptionsFromJson(
          { [option]: option === 'lib' ? [value] : value },
          '',
        );
        // The padding keeps the places of errors.
        return errors.length > 0 ? '"esnext"'.padEnd(literal.length) : literal;
      }),
  );
}

/** What TypeScript 5 assumes for options that are left out. A base that cannot be read nearly always sets a target. */
function withOldDefaults(options: ts.CompilerOptions, isWhole: boolean): ts.CompilerOptions {
  const isModern = isNodeModuleKind(options) || !isWhole;
  const target = options.target ?? (isModern ? ts.ScriptTarget.ES2022 : ts.ScriptTarget.ES5);
  // The parsed options carry hidden properties, which a spread would lose.
  return Object.assign(options, { strict: false, types: ['*'], ...options, target });
}

/** `module` is node16 or later, so `package.json` and the extension decide each file's format. */
export function isNodeModuleKind({ module }: ts.CompilerOptions): boolean {
  return module !== undefined && module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
}

type MatchFiles = (
  ...args: [
    folder: string,
    extensions: readonly string[],
    excludes: readonly string[] | undefined,
    includes: readonly string[],
    caseSensitive: boolean,
    cwd: string,
    depth: number | undefined,
    entries: (folder: string) => { files: string[]; directories: string[] },
    realpath: (path: string) => string,
  ]
) => string[];

/** The compiler's own pattern matching, over a disk that holds nothing but `file`. */
function listingOnly(file: string): ts.ParseConfigHost['readDirectory'] {
  const { matchFiles } = ts as unknown as { matchFiles: MatchFiles };
  const entries = (folder: string): { files: string[]; directories: string[] } => {
    const prefix = folder.endsWith('/') ? folder : `${folder}/`;
    const names = file.startsWith(prefix) ? file.slice(prefix.length).split('/') : [];
    return names.length > 1 ? { files: [], directories: [names[0]!] } : { files: names, directories: [] };
  };
  return (folder, extensions, excludes, includes, depth) =>
    matchFiles(folder, extensions, excludes, includes, true, folder, depth, entries, (path) => path);
}
