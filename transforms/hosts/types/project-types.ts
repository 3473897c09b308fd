import { dirname, extname, join, relative, sep } from 'node:path';
import { findNode } from '../../../src/syntax/tree.ts';
import { ParseError } from '../../../src/syntax/parse.ts';
import { frameworkOf, type Script, scriptsOf } from '../../../src/syntax/scripts.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { cached } from '../../../src/workspace/cached.ts';
import { Compilation, INFERRED_OPTIONS, isStale, rootsOf } from '../../../src/workspace/compilation.ts';
import { CompilerCache } from '../../../src/workspace/compiler-cache.ts';
import { readOrUndefined } from '../../../src/workspace/disk.ts';
import { Packages } from '../../../src/workspace/packages.ts';
import {
  isDeclarationPath,
  isInside,
  isSourcePath,
  relativePath,
  slashed,
} from '../../../src/workspace/paths.ts';
import { describe } from '../../../src/workspace/problems.ts';
import { type Tsconfig, Tsconfigs } from '../../../src/workspace/tsconfigs.ts';
import { missingTypes } from '../report.ts';
import { operandsOf, type TypedSource, typedSourceOf } from './sequences.ts';
import { packageFolderOf, sourcesIn } from './usage.ts';

/**
 * The types of the files of a build, from seqfuse's own compiler. A file is checked again only when its own text has
 * changed: a stale hint can cost speed, but never changes behaviour.
 */
export class ProjectTypes {
  private readonly cache = new CompilerCache();
  private readonly checked = new Map<string, TypedSource>();
  private programs: Programs;
  private hasWarned = false;

  constructor(private readonly cwd = process.cwd()) {
    this.programs = new Programs(cwd, this.cache);
  }

  /** `undefined` if there are no types for the file. `warn` hears of the first such case that the user can mend. */
  sourceOf(path: string, warn: (message: string) => void): TypedSource | undefined {
    const warnOnce = (cause: string): void => {
      if (!this.hasWarned) warn(missingTypes(cause));
      this.hasWarned = true;
    };
    try {
      const script = savedScriptOf(path);
      if (!script) return undefined;
      if (this.checked.get(path)?.file.text === script.text) return this.checked.get(path);

      const program = this.programWith(path, script);
      const file = program.getSourceFile(script.path);
      if (!file) return undefined;
      const source = typedSourceOf(ts, program.getTypeChecker(), file);
      this.checked.set(path, source);
      const alias = unknownAliasIn(program.getTypeChecker(), file);
      if (alias) {
        warnOnce(
          `no \`paths\` in a tsconfig.json or jsconfig.json says where '${alias}' leads from ${relativePath(this.cwd, path)}`,
        );
      }
      return source;
    } catch (error) {
      if (!(error instanceof ParseError)) warnOnce(describe(error).replace(/^skipped: |\.$/g, ''));
      return undefined;
    }
  }

  /** A file that differs from its tree has been edited, and others may have been with it. */
  private programWith(path: string, script: Script): ts.Program {
    const program = this.programs.of(path);
    if (program.getSourceFile(script.path)?.text === script.text) return program;
    this.cache.forget(isStale);
    this.programs = new Programs(this.cwd, this.cache);
    return this.programs.of(path);
  }
}

/** The programs of the files that tsconfigs list, and of the others, as the disk was when first asked. */
class Programs {
  private readonly tsconfigs: Tsconfigs;

  constructor(
    cwd: string,
    private readonly cache: CompilerCache,
  ) {
    this.tsconfigs = new Tsconfigs(cwd, new Packages(cwd));
  }

  of(path: string): ts.Program {
    const listing = this.tsconfigs.of(path);
    if (listing) return this.ofListed(listing).program();

    const home = packageFolderOf(dirname(path));
    const nearest = this.tsconfigs.ofComponentsIn(dirname(path));
    const compilation = this.ofUnlisted(nearest && isInside(home, nearest.path) ? nearest : home);
    if (!compilation.has(rootsOf(path)[0]!)) {
      for (const root of [path, ...filesLike(path, home)].flatMap(rootsOf)) compilation.addRoot(root);
    }
    return compilation.program();
  }

  private readonly ofListed = cached((tsconfig: Tsconfig) => this.compilation(tsconfig, tsconfig.files));

  /** Components, JavaScript and built output need a tsconfig's options and globals, but not all its sources. */
  private readonly ofUnlisted = cached((project: Tsconfig | string) =>
    typeof project === 'string'
      ? new Compilation(project, { ...INFERRED_OPTIONS }, [], [], this.cache)
      : this.compilation(project, [...project.files].filter(isDeclarationPath)),
  );

  private compilation({ path, options, references }: Tsconfig, roots: Iterable<string>): Compilation {
    // The bundler takes JavaScript, whatever the tsconfig says.
    Object.assign(options, { allowJs: true });
    return new Compilation(dirname(path), options, roots, references, this.cache);
  }
}

/** A new root costs a new program. So a file that no tsconfig lists brings the files of its kind in `src`, say. */
function filesLike(path: string, home: string): string[] {
  const [top, ...below] = relative(home, path).split(sep);
  const near = below.length === 0 ? sourcesIn(home, { isShallow: true }) : sourcesIn(join(home, top!));
  return [...near].filter((other) => extname(other) === extname(path));
}

/** A component's first script is its frontmatter, or holds all its code. */
function savedScriptOf(path: string): Script | undefined {
  const text = isSourcePath(path) || frameworkOf(path) ? readOrUndefined(path) : undefined;
  return text === undefined ? undefined : scriptsOf(slashed(path), text)[0];
}

/** Such as `@/orders` or `~/orders.js`, but not `@/logo.svg` or `@scope/package`. */
const ALIAS_OF_SCRIPT = /^(?:@\/|[~#$])(?:.*\/)?[^./]*(?:\.[cm]?[jt]sx?)?$/;

/** An import that only the bundler can follow, in a file where that may hide a chain. */
function unknownAliasIn(checker: ts.TypeChecker, file: ts.SourceFile): string | undefined {
  const alias = file.statements
    .filter(ts.isImportDeclaration)
    .map(({ moduleSpecifier }) => moduleSpecifier as ts.StringLiteral)
    .find((specifier) => ALIAS_OF_SCRIPT.test(specifier.text) && !checker.getSymbolAtLocation(specifier));
  const usesUnknownValue = (node: ts.Node): boolean => {
    const [operand] = operandsOf(ts, node);
    return !!operand && (checker.getTypeAtLocation(operand).flags & ts.TypeFlags.Any) !== 0;
  };
  return alias && findNode(file, usesUnknownValue) ? alias.text : undefined;
}
