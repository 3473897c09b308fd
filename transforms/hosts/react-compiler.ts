import { dirname, join, resolve } from 'node:path';
import { readOrUndefined } from '../../src/workspace/disk.ts';
import { upwardsFrom } from '../../src/workspace/paths.ts';

/** For hosts that cannot see the rest of the build: what the nearest Next.js config, or any package.json, says. */
export function usesReactCompiler(path: string): boolean {
  for (const folder of upwardsFrom(dirname(resolve(path)))) {
    const read = (name: string): string | undefined => readOrUndefined(join(folder, name));
    const nextConfig = ['js', 'mjs', 'ts', 'mts']
      .map((ending) => read(`next.config.${ending}`))
      .find(Boolean);
    if (nextConfig) return /\breactCompiler\b(?!['"]?\s*:\s*false)/.test(nextConfig);
    if (read('package.json')?.includes('"babel-plugin-react-compiler"')) return true;
  }
  return false;
}
