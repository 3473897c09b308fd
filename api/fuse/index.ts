import { lstatSync } from 'node:fs';
import { resolve } from 'node:path';
import type { FileError } from '../../codemods/engine/finding.ts';
import { readSource, type TextFile } from '../../src/workspace/disk.ts';
import { findFiles, type FoundFile } from '../../src/workspace/files.ts';
import { isDeclarationPath, isInside, isSourcePath, relativePath } from '../../src/workspace/paths.ts';
import { describe, UsageError } from '../../src/workspace/problems.ts';
import { type Run, stepThrough } from '../../src/workspace/run.ts';
import type { FusionStatus } from '../../transforms/ir/explain.ts';
import { usesReactCompiler } from '../../transforms/hosts/pending-compilers.ts';
import { mayHoldChains } from '../../transforms/hosts/mentions.ts';
import { type FusionSettings, settingsIn } from '../../transforms/ir/settings.ts';
import { type AttachedMap, attachedMap, ofOriginal, type SourceMap } from './source-maps.ts';
import { type Fused, inPlace, nowhere, OutFolder, type Target } from './targets.ts';

export interface FuseOptions extends Run, FusionSettings {
  /** Files and folders: sources, or built output. */
  readonly paths: readonly string[];
  /** Write every file here, fused or not, in the layout below each named folder. */
  readonly outDir?: string;
  /** Replace the files that change. With neither this nor `outDir`, nothing is written. */
  readonly write?: boolean;
  /** Make a source map for a fused file that has none. One that it has is always kept up to date. */
  readonly sourceMap?: boolean;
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
  /** Files that were fused, but whose source map could not be read. */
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

  for await (const file of stepThrough(files, 'fusing', options)) {
    const name = relativePath(cwd, file.path);
    try {
      await new FileFusion(file, name, options, result).into(target);
    } catch (error) {
      result.errors.push({ file: name, message: describe(error) });
    }
  }
  return result;
}

class FileFusion {
  constructor(
    private readonly file: FoundFile,
    private readonly name: string,
    private readonly options: FuseOptions,
    private readonly result: FuseResult,
  ) {}

  async into(target: Target): Promise<void> {
    const { file, name } = this;
    const isCode =
      isSourcePath(name) && !isDeclarationPath(name) && (file.named || lstatSync(file.path).isFile());
    if (!isCode) return target.keep(file);

    let source: TextFile;
    let fused: Fused | undefined;
    try {
      source = readSource(file.path);
      fused = await this.fused(source);
    } catch (error) {
      // The output still needs the file.
      target.keep(file);
      throw error;
    }
    if (fused) this.result.changes.push({ file: name, code: target.put(fused) });
    else target.keep(file, this.options.outDir === undefined ? undefined : mapOf(source).attached);
  }

  private async fused(source: TextFile): Promise<Fused | undefined> {
    const { file, name, result } = this;
    if (file.named) (await import('../../src/workspace/grammar.ts')).assertProgram(name, source.text);
    if (!mayHoldChains(source.text, this.options)) return undefined;

    const { fuseText } = await import('../../transforms/index.ts');
    const { attached, problem } = mapOf(source);
    const sourceMap = attached !== undefined || this.options.sourceMap === true;
    const output = fuseText(source.text, {
      ...settingsIn(this.options),
      path: name,
      sourceMap,
      inputMap: attached?.map,
      isBeforeReactCompiler: () => usesReactCompiler(file.path),
    });
    for (const chain of output.chains) result.chains.push({ file: name, ...chain });
    if (output.warning !== undefined) result.faults.push({ file: name, message: output.warning });
    if (!output.changed) return undefined;

    if (problem !== undefined) result.warnings.push({ file: name, message: problem });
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
