// test/projects/fusion-layered.test.ts builds and runs these applications with each tool.
import { expect, test } from 'vitest';
import { fuse } from '../../api/index.ts';
import { APPLICATIONS, chainsOf, folderOf } from './support/layered.ts';

test.each(APPLICATIONS)(
  'every chain that the type checker counts in %s is listed, and fused',
  async (name) => {
    const { chains } = await fuse({ cwd: folderOf(name), paths: ['src'] });
    const places = chains.map(({ file, line, column }) => `${file}:${line}:${column}`);
    expect(places.sort()).toEqual(
      chainsOf(name)
        .map(({ place }) => place)
        .sort(),
    );
    expect(chains.filter(({ fused }) => !fused)).toEqual([]);
  },
);
