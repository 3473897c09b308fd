import { once } from '../syntax/once.ts';
import { ts } from '../syntax/typescript.js';

/** How much text may stay parsed besides that of the latest program. A tree takes some 15 times its text. */
const SPARE_CHARACTERS = 8_000_000;

const registry = once(() => ts.createDocumentRegistry());

/** Equal for options under which the compiler parses and binds a file alike. */
export function parsingKeyOf(options: ts.CompilerOptions): string {
  // The key also holds the folder of `paths`, which differs in each package and changes no tree.
  return registry().getKeyForCompilationSettings({ ...options, pathsBasePath: undefined });
}

/**
 * What programs share: the packages of a monorepo nearly all load the same libraries. The trees that were used least
 * recently are dropped first. Changes on the disk are not seen, so a host that lives long makes a new cache,
 * or has this one forget the files that changed.
 */
export class CompilerCache {
  /** In order of last use. */
  private readonly trees = new Map<string, ts.SourceFile>();

  private readonly installed = new Map<string, boolean>();

  constructor(private readonly spareCharacters = SPARE_CHARACTERS) {}

  /** Most of module resolution is asking for paths under `node_modules` that are not there. */
  exists(kind: 'file' | 'folder', path: string, ask: () => boolean): boolean {
    if (!path.includes('/node_modules')) return ask();
    const key = `${kind}|${path}`;
    if (!this.installed.has(key)) this.installed.set(key, ask());
    return this.installed.get(key)!;
  }

  tree(key: string, parse: () => ts.SourceFile | undefined): ts.SourceFile | undefined {
    const tree = this.trees.get(key) ?? parse();
    this.trees.delete(key);
    if (tree) this.trees.set(key, tree);
    return tree;
  }

  forget(isStale: (tree: ts.SourceFile) => boolean): void {
    for (const [key, tree] of this.trees) if (isStale(tree)) this.trees.delete(key);
  }

  /** Drops what is over the limit. The trees of `latest` do not count, since it holds them anyway. */
  trim(latest: ts.Program): void {
    const held = new Set(latest.getSourceFiles());
    let spare = this.spareCharacters;
    for (const [key, tree] of [...this.trees].reverse()) {
      if (held.has(tree)) continue;
      spare -= tree.text.length;
      if (spare < 0) this.trees.delete(key);
    }
  }
}
