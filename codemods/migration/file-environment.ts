import { dirname } from 'node:path';
import {
  ADAPTER_FILE,
  ADAPTER_NAMES,
  type AdapterName,
  PACKAGE_NAME,
} from '../../src/syntax/adapter-module.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import { isTypeScriptPath } from '../../src/syntax/parse.ts';
import { frameworkOf } from '../../src/syntax/scripts.ts';
import { rootsOf } from '../../src/workspace/compilation.ts';
import {
  type ModuleSystem,
  moduleSystemOf,
  type GovernedFile,
  usesCommonJs,
} from '../../src/workspace/module-system.ts';
import type { Needs } from '../../src/workspace/packages.ts';
import { isFile, isInside, relativePath, slashed } from '../../src/workspace/paths.ts';
import type { OldRuntime } from '../../src/workspace/runtimes/runtimes.ts';
import { forOfObstacle, isEs5 } from '../../src/workspace/targets.ts';
import type { AdapterSource, Environment, Types } from '../engine/environment.ts';
import type { Row } from '../../src/semantics/libraries/row.ts';
import { type AdapterFile, lackingIn, textWith } from './adapter-text.ts';
import type { Project } from './project.ts';
import type { SharedScope } from './shared-scopes.ts';
import { endingFor, specifierOf } from './specifiers.ts';

const INLINE: AdapterSource = { kind: 'inline' };

/** One file's view of a project. Its first answers stand, so that every round of a rewrite gets the same. */
export class FileEnvironment implements Environment {
  /** The file that `adapterSource` chose to import, if it chose one. */
  adapterFile: AdapterFile | undefined;
  /** The scope on which `adapterSource` relied, if it did. */
  sharedScope: SharedScope | undefined;
  private system: ModuleSystem | undefined;
  private source: AdapterSource | undefined;
  private emitterOptions: readonly ts.CompilerOptions[] | undefined;

  constructor(
    readonly path: string,
    readonly project: Project,
    /** For a test: it may not use the adapter file of the sources. */
    private readonly keepsApart = false,
  ) {}

  private get around(): GovernedFile {
    return this.project.surroundingsOf(this.path);
  }

  /** The options of each build in which TypeScript itself emits this file. */
  private get emitters(): readonly ts.CompilerOptions[] {
    const { path, tsconfig } = this.around;
    if (!tsconfig) return [];
    const [script = path] = rootsOf(path);
    return (this.emitterOptions ??= this.project.toolchains.emittersOf(
      script,
      tsconfig,
      !!frameworkOf(path),
    ));
  }

  get libraries(): readonly Row[] | undefined {
    return this.project.options.libraries;
  }

  moduleSystem(file: ts.SourceFile): ModuleSystem {
    return (this.system ??= moduleSystemOf(file, this.around));
  }

  adapterSource(file: ts.SourceFile): AdapterSource {
    return (this.source ??= this.chooseSource(file));
  }

  private chooseSource(file: ts.SourceFile): AdapterSource {
    const { around, project } = this;
    const { adapter, suppliesSharedScopes } = project.options;
    const format = this.moduleSystem(file);
    if (format === 'script') {
      this.sharedScope = project.sharedScopes.of(file, around);
      if (!this.sharedScope) return INLINE;
      return suppliesSharedScopes ? { kind: 'shared' } : { kind: 'shared', declared: this.sharedScope };
    }
    if (adapter === 'inline' || this.isUncompiledCommonJs(file)) return INLINE;

    const language = isTypeScriptPath(file.fileName) ? 'ts' : 'js';
    const options = around.tsconfig?.options;
    // Only an adapter file can have types that such a check lets `for…of` read.
    const isCheckedAsEs5 = !!options && isEs5(options) && (language === 'ts' || !!options.checkJs);
    if (adapter === 'package' || (!adapter && around.package?.dependsOnSeqfuse && !isCheckedAsEs5)) {
      return { kind: 'import', specifier: around.package?.seqfusePackage ?? PACKAGE_NAME };
    }
    const ending = endingFor(file, around, project.toolchains.of(around.package));
    if (!ending) return INLINE;
    const request = {
      language,
      format,
      isCheckedAsEs5,
      fallbackRoot: this.fallbackRoot(),
      keepsApart: this.keepsApart,
    } as const;
    this.adapterFile = project.adapterFiles.for(around, request);
    return this.adapterFile
      ? { kind: 'import', specifier: specifierOf(this.adapterFile.path, ending, around) }
      : INLINE;
  }

  /** Where its types are only stripped, CommonJS in TypeScript can have neither `import … from` nor `import … =`. */
  private isUncompiledCommonJs(file: ts.SourceFile): boolean {
    if (!isTypeScriptPath(this.path)) return false;
    if (this.emitters.length > 0 && !this.around.tsconfig?.options.erasableSyntaxOnly) return false;
    if (this.moduleSystem(file) === 'commonjs' || this.path.endsWith('.cts')) return true;
    return !/^import (?!type )/m.test(file.text) && usesCommonJs(file);
  }

  /** Whether a fix that calls these adapters runs as it stands, with no file still to be written. */
  hasAdapters(file: ts.SourceFile, names: readonly AdapterName[]): boolean {
    this.adapterSource(file);
    return (
      !this.adapterFile || (isFile(this.adapterFile.path) && lackingIn(this.adapterFile, names).length === 0)
    );
  }

  forOfObstacle(awaited: boolean): string | undefined {
    const ofCompiler = this.emitters.map((options) => forOfObstacle(options, awaited)).find(Boolean);
    return ofCompiler ?? this.project.toolObstacleAt(dirname(this.path));
  }

  needs(): Needs | undefined {
    const owner = this.around.package;
    return owner && this.project.packages.needsOf(owner);
  }

  isAmongTests(): boolean {
    const inPackage = relativePath(this.around.package?.folder ?? this.project.options.cwd, this.path);
    return /(?:^|\/)(?:__tests__|__mocks__|tests?|test-(?:util|helper)s|[\w-]+-tests|spec|e2e)\//.test(
      inPackage,
    );
  }

  oldRuntime(method: string, usesNode: boolean): OldRuntime | undefined {
    return this.project.runtimes.lacking(method, this.path, usesNode);
  }

  types(text: string, script?: string): Types | undefined {
    if (!this.project.options.types) return undefined;
    const name = slashed(this.path) + (script?.slice(script.lastIndexOf('.script')) ?? '');
    const overlay = new Map([[name, text]]);
    if (this.adapterFile && text.includes(ADAPTER_FILE)) {
      const called = ADAPTER_NAMES.filter((adapter) => text.includes(adapter));
      overlay.set(slashed(this.adapterFile.path), textWith(this.adapterFile, called));
    }
    const program = this.project.compilationOf(this.path).program(overlay);
    const file = program.getSourceFile(name);
    return file && { program, file };
  }

  private fallbackRoot(): string {
    const { cwd } = this.project.options;
    const folder = dirname(this.path);
    return isInside(cwd, folder) && dirname(cwd) !== cwd ? cwd : folder;
  }
}
