import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** For hosts that cannot see the rest of the build: what the nearest Next.js config, or any package.json, says. */
export function usesReactCompiler(path: string): boolean {
  for (let folder = dirname(resolve(path)); ; folder = dirname(folder)) {
    const read = (name: string): string | undefined =>
      existsSync(join(folder, name)) ? readFileSync(join(folder, name), 'utf8') : undefined;
    const nextConfig = ['js', 'mjs', 'ts', 'mts']
      .map((ending) => read(`next.config.${ending}`))
      .find(Boolean);
    if (nextConfig) return /\breactCompiler\b(?!['"]?\s*:\s*false)/.test(nextConfig);
    if (read('package.json')?.includes('"babel-plugin-react-compiler"')) return true;
    if (folder === dirname(folder)) return false;
  }
}
