import { extname } from 'node:path';
import { scopesOf } from '../semantics/file-facts.ts';
import { isTypeScriptPath } from '../syntax/parse.ts';
import { frameworkOf } from '../syntax/scripts.ts';
import { ts } from '../syntax/typescript.js';
import type { Package } from './packages.ts';
import { relativePath } from './paths.ts';
import { isNodeModuleKind, type Tsconfig } from './tsconfigs.ts';

export type ModuleSystem = 'esm' | 'commonjs' | 'script';

/** One file and what governs it. */
export interface GovernedFile {
  /** Absolute. */
  readonly path: string;
  readonly package: Package | undefined;
  readonly tsconfig: Tsconfig | undefined;
}

/** In doubt a file is a script: an inline adapter works in a module too, but an import breaks a script. */
export function moduleSystemOf(file: ts.SourceFile, around: GovernedFile): ModuleSystem {
  const extension = extname(around.path);
  // A component that uses `module.exports` may be compiled in the browser, where there is no `require`.
  if (frameworkOf(around.path)) return !ts.isExternalModule(file) && usesCommonJs(file) ? 'script' : 'esm';
  if (extension === '.gs') return 'script';
  if (extension === '.cjs') return 'commonjs';
  if (extension === '.mjs' || extension === '.mts') return 'esm';

  if (isTypeScriptPath(around.path)) {
    if (forbidsImportSyntax(around)) return 'commonjs';
    if (ts.isExternalModule(file) || extension === '.cts') return 'esm';
    if (around.tsconfig) return isForcedModule(around.tsconfig, around.package) ? 'esm' : 'script';
  } else {
    if (ts.isExternalModule(file)) return 'esm';
    if (usesCommonJs(file)) return 'commonjs';
  }
  return isModuleByPackage(around) ? 'esm' : 'script';
}

/** Whether Node would load the file, or what it compiles to, as an ES module. */
export function isNativeModule({ path, package: owner }: GovernedFile): boolean {
  return /\.m[jt]s$/.test(path) || (!/\.c[jt]s$/.test(path) && owner?.isModule === true);
}

/** Under `verbatimModuleSyntax`, a file that compiles to CommonJS may not use `import … from`. */
function forbidsImportSyntax(around: GovernedFile): boolean {
  const options = around.tsconfig?.options;
  if (!options?.verbatimModuleSyntax) return false;
  if (isNodeModuleKind(options)) return !isNativeModule(around);
  return options.module === ts.ModuleKind.CommonJS || around.path.endsWith('.cts');
}

function isForcedModule({ options }: Tsconfig, owner: Package | undefined): boolean {
  if (options.moduleDetection === undefined) return isNodeModuleKind(options);
  if (options.moduleDetection === ts.ModuleDetectionKind.Force) return true;
  const isAutomatic = options.moduleDetection === ts.ModuleDetectionKind.Auto;
  return isAutomatic && isNodeModuleKind(options) && owner?.isModule === true;
}

/** A web project may be `"type": "module"` and still serve classic scripts from a static folder. */
function isModuleByPackage({ path, package: owner }: GovernedFile): boolean {
  if (!owner?.isModule || !owner.dependsOnSeqfuse) return false;
  return !/(^|\/)(public|static|assets|vendor)\//.test(relativePath(owner.folder, path));
}

/** A file that first tests for `module` or `require` (UMD) also runs where there is none. */
export function usesCommonJs(file: ts.SourceFile): boolean {
  if (!/\b(require|exports)\b/.test(file.text)) return false;
  const { globals } = scopesOf(file);
  const uses = ['require', 'module', 'exports'].flatMap((name) => globals.get(name) ?? []);
  if (uses.some(({ node }) => ts.isTypeOfExpression(node.parent))) return false;
  return uses.some(({ node }) => isCommonJsUse(node) && !ts.findAncestor(node, ts.isTryStatement));
}

function isCommonJsUse({ text, parent }: ts.Identifier): boolean {
  if (text === 'require') {
    // AMD's `require` takes an array.
    const [specifier, another] = ts.isCallExpression(parent) ? parent.arguments : [];
    return !!specifier && !another && ts.isStringLiteralLike(specifier);
  }
  return text === 'exports' || (ts.isPropertyAccessExpression(parent) && parent.name.text === 'exports');
}
