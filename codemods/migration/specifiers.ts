import { dirname, extname, join, resolve } from 'node:path';
import { perObject } from '../../src/syntax/once.ts';
import { isTypeScriptPath } from '../../src/syntax/parse.ts';
import { frameworkOf } from '../../src/syntax/scripts.ts';
import { ts } from '../../src/syntax/typescript.js';
import { namesIn, readOrUndefined } from '../../src/workspace/disk.ts';
import { isNativeModule, type GovernedFile } from '../../src/workspace/module-system.ts';
import { isDeclarationPath, isFile, relativePath } from '../../src/workspace/paths.ts';
import type { Toolchain } from '../../src/workspace/toolchain.ts';
import { isNodeModuleKind, type Tsconfig } from '../../src/workspace/tsconfigs.ts';

/** How relative imports end: `./a`, `./a.js` or `./a.ts`. */
export type FileEnding = 'none' | 'js' | 'ts';

const NEIGHBOURS_CONSULTED = 30;

/** The specifier by which a file imports `target`. */
export function specifierOf(target: string, ending: FileEnding, around: GovernedFile): string {
  const extension = extname(target);
  const way = relativePath(dirname(around.path), target).slice(0, -extension.length);
  const stem = way.startsWith('../') ? way : `./${way}`;
  const mayOmit = ['.js', '.ts'].includes(extension) && !needsExtension(around);
  if (ending === 'none' && mayOmit) return stem;
  return stem + (ending === 'ts' ? extension : extension.replace('ts', 'js'));
}

function needsExtension(around: GovernedFile): boolean {
  const options = around.tsconfig?.options;
  return around.path.endsWith('.mjs') || (!!options && isNodeModuleKind(options) && isNativeModule(around));
}

/**
 * An ending with which a new module loads wherever this file does. The best proof is an import that is there
 * already. `undefined` means that the project's tools may disagree, so that no import is sure to load.
 */
export function endingFor(
  file: ts.SourceFile,
  around: GovernedFile,
  tools: Toolchain,
): FileEnding | undefined {
  const own = endingIn(file.text, around.path);
  if (!isTypeScriptPath(file.fileName)) return own ?? 'js';
  const folder = dirname(around.path);
  const near = own ?? endingAmong(namesIn(folder).map((name) => join(folder, name)));
  if (near) return near;

  const { tsconfig } = around;
  const options = tsconfig?.options ?? {};
  const allowsTs = options.allowImportingTsExtensions || options.rewriteRelativeImportExtensions;
  if (tools.stripsTypes) return allowsTs || !tsconfig ? 'ts' : undefined;
  const usual = tsconfig && projectEnding(tsconfig);
  if (usual) return usual;
  if (frameworkOf(around.path)) return 'none';
  if (allowsTs) return 'ts';
  return tsconfig ? endingByOptions(options, around, tools) : endingByTools(around, tools);
}

function endingByOptions(
  options: ts.CompilerOptions,
  around: GovernedFile,
  tools: Toolchain,
): FileEnding | undefined {
  const { module, noEmit, erasableSyntaxOnly } = options;
  // Output that stays an ES module may run in Node or a browser, and neither guesses an extension.
  const staysEsm = module !== undefined && module >= ts.ModuleKind.ES2015 && module <= ts.ModuleKind.ESNext;
  if (!isNativeModule(around) && !(staysEsm && !noEmit)) return 'none';
  // Neither Node nor Jest finds `a.ts` by the name `a.js`.
  const mayRunUncompiled = (noEmit || erasableSyntaxOnly) && !tools.bundles;
  return mayRunUncompiled || tools.dependsOn('jest') ? undefined : 'js';
}

/** With no tsconfig. Node wants `./a.ts`, which a compiler would leave in its output. */
function endingByTools(around: GovernedFile, tools: Toolchain): FileEnding | undefined {
  const isCompiled = tools.transpiles || tools.wrapsTsc || tools.tscCalls.length > 0;
  if (!isCompiled && !tools.bundles) return undefined;
  if (!isNativeModule(around)) return 'none';
  return isCompiled ? undefined : 'ts';
}

/** What the imports of the file at `path` prove. */
function endingIn(text: string, path: string): FileEnding | undefined {
  const imports = /\b(?:from|import|require)\s*\(?\s*['"](\.\.?\/[^'"\n]*)['"]/g;
  // A type import is erased, so its ending proves nothing about what works at run time.
  const code = text.replace(/\b(?:import|export)\s+type\b[^'"]*['"][^'"\n]*['"]/g, '');
  const targets = [...code.matchAll(imports)].map(([, specifier]) => resolve(dirname(path), specifier!));
  const hasTypeScriptAt = (stem: string): boolean => isFile(`${stem}.ts`) || isFile(`${stem}.tsx`);
  if (targets.some(isTypeScriptPath)) return 'ts';
  // In TypeScript, an import of real JavaScript does not show that `a.js` leads to `a.ts`.
  const provesJs = (target: string): boolean =>
    /\.jsx?$/.test(target) && (/\.[cm]?jsx?$/.test(path) || hasTypeScriptAt(target.replace(/\.jsx?$/, '')));
  if (targets.some(provesJs)) return 'js';
  return targets.some((target) => extname(target) === '' || hasTypeScriptAt(target)) ? 'none' : undefined;
}

function endingAmong(paths: readonly string[]): FileEnding | undefined {
  // A tool's own loader reads its config file.
  const sources = paths.filter((path) => /(?<!\.config)\.tsx?$/.test(path) && !isDeclarationPath(path));
  const endings = new Set(
    sources.slice(0, NEIGHBOURS_CONSULTED).map((path) => endingIn(readOrUndefined(path) ?? '', path)),
  );
  // A test may use a form that the build does not take, but whatever takes `a.js` anywhere takes it everywhere.
  return (['js', 'none', 'ts'] as const).find((ending) => endings.has(ending));
}

const projectEnding = perObject((tsconfig: Tsconfig) => endingAmong([...tsconfig.files]));
