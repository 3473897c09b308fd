import { readFileSync, realpathSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import { warnIfUnsupported } from '../../src/workspace/tool-versions.ts';
import type { Api, FileInfo, Options } from './jscodeshift-rewrite.ts';

let loading: Promise<typeof import('./jscodeshift-rewrite.ts')> | undefined;

/** The rules as a jscodeshift transform. */
export default async function transform(
  file: FileInfo,
  api: Api = {},
  options: Options = {},
): Promise<string | undefined> {
  if (!loading) warnIfUnsupported('jscodeshift', runningVersion());
  loading ??= withoutBabel(() => import('./jscodeshift-rewrite.ts'));
  return (await loading).rewriteFile(file, api, options);
}

/** jscodeshift does not tell a transform its version. Its own script is the one that Node was started with. */
function runningVersion(): string | undefined {
  try {
    const manifest = createRequire(realpathSync(process.argv[1]!))('../package.json') as Record<
      string,
      string
    >;
    return manifest.name === 'jscodeshift' ? manifest.version : undefined;
  } catch {
    // Another program has called the transform.
    return undefined;
  }
}

type Loader = (module: { _compile(code: string, path: string): void }, path: string) => void;

/** jscodeshift runs Babel over all that a transform loads, `node_modules` too. The compiler does not survive that. */
async function withoutBabel<Loaded>(load: () => Promise<Loaded>): Promise<Loaded> {
  const loaders = (Module as unknown as { _extensions: Record<string, Loader> })._extensions;
  const hooks = { ...loaders };
  // Node has no loader of its own for `.cjs`, so one that is there is a hook.
  if (!hooks['.cjs']) return load();
  const plain: Loader = (module, path) => module._compile(readFileSync(path, 'utf8'), path);
  Object.assign(loaders, { '.js': plain, '.cjs': plain, '.mjs': plain });
  try {
    return await load();
  } finally {
    Object.assign(loaders, hooks);
  }
}
