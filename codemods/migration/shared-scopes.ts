import { readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { ADAPTER_NAMES, type AdapterName } from '../../src/syntax/adapter-module.ts';
import { frameworkOf } from '../../src/syntax/scripts.ts';
import { findNode, isClosure } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import { cached } from '../../src/workspace/cached.ts';
import { readOrUndefined } from '../../src/workspace/disk.ts';
import type { GovernedFile } from '../../src/workspace/module-system.ts';
import { folderHolding, slashed } from '../../src/workspace/paths.ts';
import { type Tsconfig } from '../../src/workspace/tsconfigs.ts';
import { inlineAdapterMark } from '../engine/adapters.ts';

/** Scripts that see each other's functions: the adapters that they declare on the disk. */
export type SharedScope = ReadonlySet<AdapterName>;

export class SharedScopes {
  /** The scope that a script surely shares with others: an Apps Script project, or a TypeScript program. */
  of(file: ts.SourceFile, around: GovernedFile): SharedScope | undefined {
    const scope = this.find(file, around);
    // A script that has another use for an adapter's name needs its own, under a free one.
    const clashes = (name: AdapterName): boolean => !scope?.has(name) && file.text.includes(name);
    return ADAPTER_NAMES.some(clashes) ? undefined : scope;
  }

  private find(file: ts.SourceFile, { path, tsconfig }: GovernedFile): SharedScope | undefined {
    if (frameworkOf(path)) return undefined;
    if (/\.tsx?$/.test(path))
      return tsconfig?.files.has(slashed(path)) ? this.ofProgram(tsconfig) : undefined;
    const folder = folderHolding(dirname(path), 'appsscript.json');
    // Apps Script loads its files one by one, so code that runs on loading cannot count on another file.
    return folder === undefined || mayLoopOnLoading(file) ? undefined : this.ofAppsScript(folder);
  }

  private readonly ofProgram = cached((tsconfig: Tsconfig) =>
    declarationsIn([...tsconfig.files].map((path) => resolve(path))),
  );

  private readonly ofAppsScript = cached((folder: string) => declarationsIn(scriptsBelow(folder)));
}

function scriptsBelow(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return /^(\.|node_modules$)/.test(entry.name) ? [] : scriptsBelow(path);
    return /\.[gj]s$/.test(entry.name) ? [path] : [];
  });
}

function declarationsIn(paths: readonly string[]): SharedScope {
  const scope = new Set<AdapterName>();
  for (const path of paths) {
    const text = readOrUndefined(path) ?? '';
    const declared = adaptersDeclaredIn(text);
    if (
      declared.length === 0 ||
      ts.isExternalModule(ts.createSourceFile(path, text, ts.ScriptTarget.Latest))
    ) {
      continue;
    }
    for (const name of declared) scope.add(name);
  }
  return scope;
}

/** The inline adapters that a text declares under their own names. */
export function adaptersDeclaredIn(text: string): AdapterName[] {
  return ADAPTER_NAMES.filter(
    (name) => text.includes(inlineAdapterMark(name)) && new RegExp(`^function ${name}[<(]`, 'm').test(text),
  );
}

function mayLoopOnLoading(file: ts.SourceFile): boolean {
  const runsOwnCode = (node: ts.Node): boolean =>
    ts.isIterationStatement(node, false) ||
    (ts.isCallExpression(node) && !ts.isPropertyAccessExpression(node.expression));
  return findNode(file, runsOwnCode, (node) => !isClosure(ts, node)) !== undefined;
}
