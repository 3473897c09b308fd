import { join, relative } from 'node:path';
import picomatch from 'picomatch';
import type { GovernedFile } from '../../src/workspace/module-system.ts';
import { isInside, relativePath, slashed } from '../../src/workspace/paths.ts';
import { compilationRoot } from '../../src/workspace/source-roots.ts';
import type { Tsconfig } from '../../src/workspace/tsconfigs.ts';

/** Whether the compiler and npm would take a new file at `path` wherever they take the one that imports it. */
export function travelsWith(path: string, around: GovernedFile): boolean {
  const { tsconfig } = around;
  if (isPublished(around.path, around) && !isPublished(path, around)) return false;
  if (!tsconfig) return true;
  if (!tsconfig.files.has(slashed(around.path))) {
    return isInside(compilationRoot(tsconfig), path) || !tsconfig.wouldInclude(path);
  }
  // Other projects compile whatever is imported; a composite one must list every file.
  if (tsconfig.options.composite && !tsconfig.wouldInclude(path)) return false;
  return (
    !isPublished(outputOf(around.path, tsconfig), around) || isPublished(outputOf(path, tsconfig), around)
  );
}

/** Whether a tool would take a new file at `path` for a test, a migration or a page, as it does all in that folder. */
export function isLoadedUnasked(path: string, { package: owner }: GovernedFile): boolean {
  if (!owner) return false;
  const uses = (name: string): boolean => owner.dependencies.has(name);
  const scanned = ['__tests__', 'migrations', 'seeds', 'pages'];
  if (uses('ava')) scanned.push('test', 'tests');
  if (owner.scripts.some((script) => /\bnode\b.* --test(?: +-\S+)* *$/.test(script))) scanned.push('test');
  if (uses('expo-router')) scanned.push('app');
  return relativePath(owner.folder, path)
    .split('/')
    .some((folder) => scanned.includes(folder));
}

const TEST_PATH = /(?:^|\/)(?:tests?|specs?|e2e|cypress|__tests__|__mocks__)\/|\.(?:test|spec|cy)\.\w+$/;

/** Whether a file of the package is a test, or lies among its tests. */
export function isTestCode(path: string, { package: owner }: GovernedFile): boolean {
  return !!owner && TEST_PATH.test(relativePath(owner.folder, path));
}

function isPublished(path: string, { package: owner }: GovernedFile): boolean {
  if (!owner?.files) return !owner?.isNpmIgnored(path);
  const name = relativePath(owner.folder, path);
  const matches = (pattern: string): boolean => {
    const bare = pattern.replace(/^!/, '').replace(/^\.?(\/|$)|\/$/g, '') || '**';
    return picomatch.isMatch(name, [bare, `${bare}/**`], { dot: true });
  };
  const last = owner.files.findLast(matches);
  if (last !== undefined) return !last.startsWith('!');
  return owner.entryPoints.includes(name);
}

function outputOf(path: string, tsconfig: Tsconfig): string {
  const { outDir, rootDir } = tsconfig.options;
  const script = path.replace(/\.([cm]?)tsx?$/, '.$1js');
  if (!outDir) return script;
  return join(outDir, relative(rootDir ?? compilationRoot(tsconfig), script));
}
