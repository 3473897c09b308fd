import * as fs from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { assertReplaceable, replaceText, type TextFile, writeAtomically } from '../../src/workspace/disk.ts';
import { encode } from '../../src/workspace/encoding.ts';
import type { FoundFile } from '../../src/workspace/files.ts';
import { isInside, relativePath } from '../../src/workspace/paths.ts';
import { FileProblem } from '../../src/workspace/problems.ts';
import { inlineUrl } from '../../transforms/hosts/linked-map.ts';
import { type AttachedMap, moved, type SourceMap, urlOf, withMapUrl } from './source-maps.ts';

/** A file's fused text. */
export interface Fused {
  readonly source: TextFile & FoundFile;
  readonly code: string;
  /** Its sources start at the folder of the attached map, or else of the file. */
  readonly map: SourceMap | undefined;
  readonly attached: AttachedMap | undefined;
}

/** Where the results go. */
export interface Destination {
  /** Returns the text as it was written. */
  put(fused: Fused): string;
  /** For a file with nothing to fuse. */
  keep(file: FoundFile, attached?: AttachedMap): void;
}

/** The code for `path`, and the text of its map if that goes to `mapPath` and not into the code. */
function placed(
  { source, code, map, attached }: Fused,
  path: string,
  mapPath?: string,
): { code: string; map?: string } {
  if (!map) return { code };
  const from = attached?.folder ?? dirname(source.path);
  if (mapPath === undefined || (attached && !attached.file)) {
    return { code: withMapUrl(code, inlineUrl(moved(map, from, dirname(path)))) };
  }
  return {
    code: withMapUrl(code, urlOf(mapPath, path)),
    map: JSON.stringify(moved(map, from, dirname(mapPath))),
  };
}

export const nowhere: Destination = {
  put: (fused) => placed(fused, fused.source.path).code,
  keep() {},
};

export const inPlace: Destination = {
  put(fused) {
    const { source, attached } = fused;
    const mapPath = attached?.file?.path ?? `${source.path}.map`;
    const { code, map } = placed(fused, source.path, mapPath);
    if (attached?.file) assertReplaceable(attached.file);
    replaceText(source, code);
    if (map !== undefined) writeAtomically(mapPath, Buffer.from(map));
    return code;
  },
  keep() {},
};

export class OutFolder implements Destination {
  /** Each path written, and the file that it came from. */
  private readonly origins = new Map<string, string>();
  private readonly inputs: ReadonlySet<string>;

  constructor(
    private readonly folder: string,
    inputs: readonly FoundFile[],
    private readonly cwd: string,
  ) {
    this.inputs = new Set(inputs.map(({ path }) => realPathOf(path)));
  }

  put(fused: Fused): string {
    const { source, attached } = fused;
    const path = this.placeOf(source);
    const mapPath = (attached?.file && this.placeOfMap(attached.file, source)) ?? `${path}.map`;
    const { code, map } = placed(fused, path, mapPath);
    this.write(path, source.path, encode(code, source.encoding));
    if (map !== undefined)
      this.write(mapPath, attached?.file?.path ?? `${source.path}.map`, Buffer.from(map));
    return code;
  }

  keep(file: FoundFile, attached?: AttachedMap): void {
    const path = this.placeOf(file);
    const stats = file.named ? fs.statSync(file.path) : fs.lstatSync(file.path);
    if (stats.isDirectory()) fs.mkdirSync(path, { recursive: true });
    else if (stats.isSymbolicLink()) this.link(path, file);
    else if (stats.isFile() && this.origins.get(path) !== file.path)
      this.write(path, file.path, fs.readFileSync(file.path));

    const mapPath = attached?.file && this.placeOfMap(attached.file, file);
    if (!mapPath) return;
    const map = moved(attached.map, attached.folder, dirname(mapPath));
    const isSame = JSON.stringify(map) === JSON.stringify(attached.map);
    this.write(mapPath, attached.file.path, Buffer.from(isSame ? attached.file.text : JSON.stringify(map)));
  }

  private placeOf({ path, root }: Pick<FoundFile, 'path' | 'root'>): string {
    return join(this.folder, relative(root, path));
  }

  private placeOfMap({ path }: TextFile, { root }: FoundFile): string | undefined {
    return isInside(root, path) ? this.placeOf({ path, root }) : undefined;
  }

  private write(path: string, origin: string, bytes: Buffer): void {
    this.claim(path, origin);
    writeAtomically(path, bytes, { mode: fs.statSync(origin, { throwIfNoEntry: false })?.mode });
  }

  /** A link within the named folder leads to the copy; one that leaves it, to the same place as before. */
  private link(path: string, { path: origin, root }: FoundFile): void {
    this.claim(path, origin);
    const target = resolve(dirname(origin), fs.readlinkSync(origin));
    fs.mkdirSync(dirname(path), { recursive: true });
    fs.rmSync(path, { force: true });
    fs.symlinkSync(
      relative(dirname(path), isInside(root, target) ? this.placeOf({ path: target, root }) : target),
      path,
    );
  }

  private claim(path: string, origin: string): void {
    const name = relativePath(this.cwd, path);
    if (this.inputs.has(realPathOf(path))) {
      throw new FileProblem(
        `not written: ${name} is one of the inputs. To change files in place, pass --write`,
      );
    }
    const earlier = this.origins.get(path) ?? origin;
    if (earlier !== origin) {
      throw new FileProblem(`not written: ${name} already comes from ${relativePath(this.cwd, earlier)}`);
    }
    this.origins.set(path, origin);
  }
}

/** With the links among its folders followed. The file need not exist. */
function realPathOf(path: string): string {
  const folder = dirname(path);
  return fs.existsSync(folder) ? join(fs.realpathSync(folder), relative(folder, path)) : path;
}
