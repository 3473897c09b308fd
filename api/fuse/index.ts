import { lstatSync } from 'node:fs';
import { resolve } from 'node:path';
import type { FileError } from '../../codemods/engine/finding.ts';
import { once } from '../../src/syntax/once.ts';
import { readSource, type TextFile } from '../../src/workspace/disk.ts';
import { findFiles, type FoundFile } from '../../src/workspace/files.ts';
import { isDeclarationPath, isInside, isSourcePath, relativePath } from '../../src/workspace/paths.ts';
import { describe, UsageError } from '../../src/workspace/problems.ts';
import { type Run, stepThrough } from '../../src/workspace/run.ts';
import type { FusionStatus } from '../../transforms/ir/explain.ts';
import { isWorthParsing, needsTypes } from '../../transforms/hosts/build.ts';
import { usesReactCompiler } from '../../transforms/hosts/react-compiler.ts';
import { SeqUsage } from '../../transforms/hosts/types/usage.ts';
import { type FusionSettings, settingsIn } from '../../transforms/ir/settings.ts';
import type { FusedProject } from './project.ts';
import { type AttachedMap, attachedMap, ofOriginal, type SourceMap } from './source-maps.ts';
import { type Fused, inPlace, nowhere, OutFolder, type Destination } from './targets.ts';

export interface FuseOptions extends Run, FusionSettings {
  /** Files and folders: sources, or built output. */
  readonly paths: readonly string[];
  /** Write every file here, fused or not, in the layout below each named folder. */
  readonly outDir?: string;
  /** Replace the files that change. With neither this nor `outDir`, nothing is written. */
  readonly write?: boolean;
  /** Make a source map for a fused file that has none. One that it has is always kept up to date. */
  readonly sourceMap?: boolean;
  /** Find chains by their types too. By default, in a project that uses `Seq`. */
  readonly types?: boolean;
}

export interface Chain extends FusionStatus {
  readonly file: string;
}

export interface FusedFile {
  readonly file: string;
  readonly code: string;
}

export interface FuseResult {
  readonly chains: Chain[];
  /** The files whose text changed. */
  readonly changes: FusedFile[];
  /** Files that stay as written because of a fault in the fuser. */
  readonly faults: FileError[];
  /** Files that were fused, but whose source map could not be read, and the first file that lacked types. */
  readonly warnings: FileError[];
  /** The files that could not be done. The others still were. */
  readonly errors: FileError[];
}

/** Turns adapter loops and `Seq` chains into plain loops. Rejects with a `UsageError` for a bad option. */
export async function fuse(options: FuseOptions): Promise<FuseResult> {
  const cwd = resolve(options.cwd ?? '.');
  const outDir = options.outDir === undefined ? undefined : resolve(cwd, options.outDir);
  if (!options.paths?.length) throw new UsageError('name the files or folders to fuse');
  if (outDir && options.write) throw new UsageError('--out-dir and --write exclude each other');
  if (options.paths.some((path) => resolve(cwd, path) === outDir)) {
    throw new UsageError('--out-dir is also an input. To change files in place, pass --write');
  }

  const found = await findFiles(options.paths, { cwd, gitignore: false, everything: outDir !== undefined });
  const isEarlierOutput = ({ path, root, named }: FoundFile): boolean =>
    !!outDir && !named && isInside(root, outDir) && isInside(outDir, path);
  const files = found.files.filter((file) => !isEarlierOutput(file));
  const target = outDir ? new OutFolder(outDir, files, cwd) : options.write ? inPlace : nowhere;
  const result: FuseResult = { chains: [], changes: [], faults: [], warnings: [], errors: found.errors };

  const project = once(async () => new (await import('./project.ts')).FusedProject(cwd));
  const run = { options, result, project, usage: new SeqUsage() };
  const fusions = files.map((file) => new FileFusion(file, relativePath(cwd, file.path), run));
  // Nothing is written until all is read: fused code has lost the types that other files' chains are found by.
  for await (const fusion of stepThrough(fusions, 'fusing', options)) await fusion.prepare();
  for await (const fusion of stepThrough(fusions, 'writing', options)) fusion.putInto(target);
  return result;
}

/** What the files of one call share. */
interface FuseRun {
  readonly options: FuseOptions;
  readonly result: FuseResult;
  readonly usage: SeqUsage;
  /** It loads the compiler. */
  readonly project: () => Promise<FusedProject>;
}

class FileFusion {
  private fused: Fused | undefined;
  /** Of a file that stays as it is, but is copied. */
  private attached: AttachedMap | undefined;

  constructor(
    private readonly file: FoundFile,
    private readonly name: string,
    private readonly run: FuseRun,
  ) {}

  async prepare(): Promise<void> {
    const { file, name } = this;
    try {
      if (!isSourcePath(name) || isDeclarationPath(name) || !(file.named || lstatSync(file.path).isFile()))
        return;
      const source = readSource(file.path);
      this.fused = await this.fuse(source);
      if (!this.fused && this.run.options.outDir !== undefined) this.attached = mapOf(source).attached;
    } catch (error) {
      this.fail(error);
    }
  }

  /** The output needs a file that could not be fused too. */
  putInto(target: Destination): void {
    try {
      if (this.fused) this.run.result.changes.push({ file: this.name, code: target.put(this.fused) });
      else target.keep(this.file, this.attached);
    } catch (error) {
      this.fail(error);
    }
  }

  private fail(error: unknown): void {
    const { errors } = this.run.result;
    if (!errors.some(({ file }) => file === this.name))
      errors.push({ file: this.name, message: describe(error) });
  }

  private async fuse(source: TextFile): Promise<Fused | undefined> {
    const { file, name, run } = this;
    const { options, result } = run;
    if (file.named) (await import('../../src/workspace/grammar.ts')).assertProgram(name, source.text);
    if (!isWorthParsing(file.path, source.text, run)) return undefined;

    const { fuseText } = await import('../../transforms/index.ts');
    const project = await run.project();
    const warn = (message: string): void => void result.warnings.push({ file: name, message });
    const { attached, problem } = mapOf(source);
    const output = fuseText(source.text, {
      ...settingsIn(options),
      path: name,
      sourceMap: attached !== undefined || options.sourceMap === true,
      inputMap: attached?.map,
      isBeforeReactCompiler: () => usesReactCompiler(file.path),
      reexports: project.reexportsIn(file.path, source.text),
      typedSource: needsTypes(file.path, source.text, run)
        ? () => project.typedSourceOf(file.path, attached, warn)
        : undefined,
    });
    for (const chain of output.chains) result.chains.push({ file: name, ...chain });
    if (output.warning !== undefined) result.faults.push({ file: name, message: output.warning });
    if (!output.changed) return undefined;

    if (problem !== undefined) warn(problem);
    const map = output.map as SourceMap | undefined;
    return {
      source: { ...file, ...source },
      code: output.code,
      attached,
      map: map && !attached ? ofOriginal(map, source) : map,
    };
  }
}

function mapOf(source: TextFile): { attached?: AttachedMap; problem?: string } {
  try {
    return { attached: attachedMap(source) };
  } catch (error) {
    return { problem: describe(error) };
  }
}
