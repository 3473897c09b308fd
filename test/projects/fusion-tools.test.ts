// Real build tools, each set up as docs/build-tools.md says.
import { join } from 'node:path';
import { FlattenMap, originalPositionFor } from '@jridgewell/trace-mapping';
import { beforeAll, describe, expect, test } from 'vitest';
import { documented, explained, installTools, RUNTIME, toolProject } from './fusion/support.ts';

beforeAll(installTools);

const MAIN = `import { Seq } from 'seqfuse';

interface Order {
  cents: number;
}

const total = (orders: Order[]) => Seq.from(orders).map((order) => order.cents).sum();
console.log(total([{ cents: 2 }, { cents: 5 }]));
try {
  Seq.of('boom').forEach((word) => {
    throw new Error(word);
  });
} catch (error) {
  console.log(/main\\.\\w+:\\d+/.exec((error as Error).stack!)![0]);
}
`;
const withOptions = ({ name, config }, options) => ({
  [name]: config.replace('seqfuse()', `seqfuse(${options})`),
});

describe('Next.js with Turbopack', () => {
  const { name, config, files, command } = documented('Next.js');
  const APP = {
    'app/layout.jsx': 'export default ({ children }) => <html><body>{children}</body></html>;',
    'app/page.jsx': `import { Seq } from 'seqfuse';
import { Table } from './table.jsx';
export default function Page() {
  return <main><p>{'sum ' + Seq.range(5).map((n) => n * n).sum()}</p><Table ids={[1, 2]} /></main>;
}`,
    'app/table.jsx': `'use client';
import { Seq } from 'seqfuse';
const doubled = (ids) => Seq.from(ids).map((id) => id * 2).toArray();
export function Table({ ids }) {
  return <p>{Seq.from(doubled(ids)).zip('ab').map(([id, name]) => id + name).join()}</p>;
}`,
  };
  const COMPILED = { [name]: config.replace('export default {', 'export default { reactCompiler: true,') };

  const mainOf = ({ run }) => run(`grep -rh --include='*.html' -o '<main>.*</main>' .next/server`).stdout;

  function build(more) {
    const project = toolProject({ ...APP, ...more });
    const chains = explained(project.run(command));
    expect(mainOf(project)).toContain('<p>sum 30</p><p>2a,4b</p>');
    const client = project.scriptsIn('.next/static');
    // What the React Compiler makes of `Table`: it compares `ids` with a cached value.
    const isMemoised = /\{ids:(\w+)\}=\w+[;,][^}]{0,80}\w+\[0\]!==\1/.test(client);
    return { chains, isMemoised, hasRuntime: RUNTIME.test(client) };
  }

  test('fuses server and client components', () => {
    expect(build(files)).toEqual({
      chains: [
        'app/page.jsx:4:29 fused as one loop',
        'app/table.jsx:3:26 fused as one loop',
        'app/table.jsx:5:14 fused as one loop',
      ],
      isMemoised: false,
      hasRuntime: false,
    });
  });

  test("without scope hoisting, maps lead to the user's lines; and text stays as written", () => {
    const failing = (word) =>
      `import { Seq } from 'seqfuse';\n\nexport const ${word} = (xs) =>\n  Seq.from(xs).forEach((x) => {\n    throw new Error('${word}-failed' + x);\n  });`;
    const project = toolProject({
      [name]: config.replace(
        'export default {',
        'export default { productionBrowserSourceMaps: true, experimental: { turbopackScopeHoisting: false },',
      ),
      'app/layout.jsx': APP['app/layout.jsx'],
      'app/one.js': failing('one'),
      'app/two.js': failing('two'),
      'app/page.jsx': `'use client';
        import { one } from './one.js';
        import text from './one.js' with { type: 'text' };
        import { two } from './two.js';
        export default () => <main onClick={one} onKeyUp={two}>{text.split('\\n')[3]}</main>;`,
    });
    project.run(command);
    expect(mainOf(project)).toContain('Seq.from(xs).forEach');
    for (const word of ['one', 'two']) {
      const chunk = project.run(`grep -rl --include='*.js' ${word}-failed .next/static`).stdout.trim();
      const lines = project.read(chunk).split('\n');
      const line = lines.findIndex((text) => text.includes(`${word}-failed`));
      const map = new FlattenMap(
        project.read(join(chunk, '..', /sourceMappingURL=(\S+)/.exec(lines.join(' '))[1])),
      );
      const place = originalPositionFor(map, {
        line: line + 1,
        column: lines[line].indexOf(`"${word}-failed`),
      });
      expect(place).toMatchObject({ source: expect.stringContaining(`app/${word}.js`), line: 5 });
    }
  });

  test('fuses a chain that crosses files, and one from a barrel', () => {
    const project = toolProject({
      ...files,
      'app/layout.jsx': APP['app/layout.jsx'],
      'app/lib.js': `export { Seq } from 'seqfuse';`,
      'app/squares.js': `import { Seq } from './lib.js';
export const squares = (count) => Seq.range(count).map((n) => n * n);
export const one = Seq.of(1).sum();`,
      'app/page.jsx': `import { one, squares } from './squares.js';
export default () => <main>{squares(5).sum() + one}</main>;`,
    });
    expect(explained(project.run(command))).toEqual([
      'app/page.jsx:2:29 fused as a piece',
      expect.stringContaining('app/squares.js:2:35 fused as a piece'),
      'app/squares.js:3:20 fused as one loop',
    ]);
    expect(mainOf(project)).toContain('<main>31</main>');
  });

  test('ahead of the React Compiler, the loader leaves components to it', () => {
    const { chains, isMemoised } = build(COMPILED);
    expect(chains.slice(1)).toEqual([
      'app/table.jsx:3:26 fused as one loop',
      expect.stringContaining('5:14 not fused: the React Compiler'),
    ]);
    expect(isMemoised).toBe(true);
  });

  test('through Babel, components are both memoised and fused', () => {
    const more = {
      [name]: 'export default { reactCompiler: true };',
      '.babelrc': { presets: ['next/babel'], plugins: ['seqfuse/babel'] },
    };
    expect(build(more)).toMatchObject({ isMemoised: true, hasRuntime: false });
  });
});

describe('webpack with ts-loader', () => {
  const webpack = documented('webpack');
  const project = (files, compilerOptions = {}) =>
    toolProject({
      'package.json': {},
      'tsconfig.json': {
        compilerOptions: {
          strict: true,
          target: 'es2022',
          module: 'preserve',
          types: [],
          skipLibCheck: true,
          rootDir: 'src',
          ...compilerOptions,
        },
      },
      'src/main.ts': MAIN,
      ...files,
    });

  test('fuses, and a type error in a chain still fails the build', () => {
    const { run, attempt, write, scriptsIn } = project(webpack.files, { sourceMap: true });
    run(`${webpack.command} --devtool source-map`);
    expect(scriptsIn('dist')).not.toMatch(RUNTIME);
    expect(run('node --enable-source-maps dist/main.js').stdout).toBe('7\nmain.ts:11\n');

    write('src/main.ts', MAIN.replace('order.cents', 'order.euros'));
    const { status, printed } = attempt(webpack.command);
    expect(printed).toMatch(/main\.ts\(7,\d+\)\s+TS2339/);
    expect(status).toBe(1);
  });

  test("as CommonJS with no comments and no maps, the places and seqfuse-no-fuse are the user's", () => {
    const { run } = project(
      {
        ...withOptions(webpack, '{ explain: true }'),
        'src/main.ts': MAIN.replace('try {', 'try { \n  // seqfuse-no-fuse'),
      },
      { module: 'node16', removeComments: true },
    );
    expect(explained(run(webpack.command))).toEqual([
      expect.stringContaining('src/main.ts:11:3 not fused: it is marked'),
      'src/main.ts:7:36 fused as one loop',
    ]);
  });

  test('a loader that is listed to run before ts-loader hides no type error', () => {
    const config = webpack.config
      .replace("loader: 'ts-loader'", "use: ['ts-loader', 'seqfuse/loader']")
      .replace('plugins: [seqfuse()],', '');
    const { attempt } = project({
      [webpack.name]: config,
      'src/main.ts': MAIN.replace('order.cents', 'order.euros'),
    });
    const { printed } = attempt(webpack.command);
    expect(printed).toContain('TS2339');
    expect(printed).toContain("enforce: 'post'");
  });
});

test('webpack with vue-loader fuses a component', () => {
  const project = toolProject({
    'webpack.config.js': `import seqfuse from 'seqfuse/webpack';
        import { VueLoaderPlugin } from 'vue-loader';
        export default { entry: './main.js', target: 'node', output: { filename: 'main.cjs' }, optimization: { minimize: false },
          module: { rules: [{ test: /\\.vue$/, loader: 'vue-loader' }] },
          plugins: [seqfuse({ explain: true, strict: true }), new VueLoaderPlugin()] };`,
    'Sum.vue': `<template><p>{{ sum }}</p></template>\n<script setup>\nimport { Seq } from 'seqfuse';\nconst sum = Seq.range(4).sum();\n</script>`,
    'main.js': `import { createSSRApp } from 'vue';
        import { renderToString } from 'vue/server-renderer';
        import Sum from './Sum.vue';
        renderToString(createSSRApp(Sum)).then(console.log);`,
  });
  expect(explained(project.run('webpack --mode production'))).toEqual(['Sum.vue:4:13 fused as one loop']);
  expect(project.scriptsIn('dist')).not.toMatch(RUNTIME);
  expect(project.run('node dist/main.cjs').stdout).toBe('<p>6</p>\n');
});

describe('Babel', () => {
  test('fuses TypeScript, and the preset lowers the loops to ES5', () => {
    const { files, command } = documented('Babel');
    const project = toolProject({ ...files, 'package.json': {}, 'src/main.ts': MAIN });
    project.run(`${command} --source-maps`);
    expect(project.read('dist/main.js')).not.toMatch(/seqfuse|\b(const|let) |=>/);
    expect(project.run('node --enable-source-maps dist/main.js').stdout).toBe('7\nmain.ts:11\n');
  });

  test.each(['development', 'production'])(
    "React Native's preset, in %s: Flow is read, and sources are closed",
    (NODE_ENV) => {
      const project = toolProject({
        ...documented('React Native').files,
        'package.json': {},
        'src/main.js': `// @flow
        import { Seq } from 'seqfuse';
        function* rows(): Iterator<?number> {
          try { yield 1; yield 2; yield 3; } finally { console.log('closed'); }
        }
        const closures = Seq.from(rows()).flatMap((n) => new Set([n, -n])).map((n) => () => (n: any)).take(3).toArray();
        console.log(closures.map((read) => read()).join());`,
      });
      project.run('babel src --out-dir dist', { NODE_ENV });
      expect(project.read('dist/main.js')).not.toMatch(/require\(.seqfuse/);
      expect(project.run('node dist/main.js').stdout).toBe('closed\n1,-1,2\n');
    },
  );

  test.each(['first', 'last'])(
    'listed %s beside the React Compiler, a component is memoised as without it',
    (place) => {
      const project = toolProject({}, 'cases');
      const compiled = (...plugins) => {
        project.write('babel.config.json', { plugins, parserOpts: { plugins: ['jsx'] } });
        return project.run('babel react-compiler.jsx').stdout;
      };
      const memoisation = (code) => code.match(/_c\(\d+\)|\$\[\d+\] [!=]=*.*/g);
      const plain = compiled('react-compiler');
      const both = ['seqfuse/babel', 'react-compiler'];
      const fused = compiled(...(place === 'first' ? both : both.reverse()));
      expect(fused).not.toContain('seqfuse');
      expect(plain).toMatch(/function Table\(t0\) \{\s+const \$ = _c/);
      expect(memoisation(fused)).toEqual(memoisation(plain));
    },
  );
});

describe('Bun', () => {
  const bun = documented('Bun');

  test("fuses, and maps an error to the user's line", () => {
    const project = toolProject({ ...bun.files, 'src/main.ts': MAIN });
    project.run(bun.command);
    expect(project.scriptsIn('dist')).not.toMatch(RUNTIME);
    expect(project.run('node --enable-source-maps dist/main.js').stdout).toBe('7\nmain.ts:11\n');
  });

  const other = `{ name: 'other', setup: (build) => build.onLoad({ filter: /main\\.ts$/ }, async ({ path }) =>
    ({ contents: (await Bun.file(path).text()).replace('FOUR', '4'), loader: 'ts' })) }`;
  const withPlugins = (plugins) =>
    toolProject({
      [bun.name]: bun.config.replace('seqfuse()', plugins),
      'src/text.ts': MAIN,
      'src/main.ts': `import { Seq } from 'seqfuse';
        import text from './text.ts' with { type: 'text' };
        console.log(Seq.range(FOUR).sum() + text);`,
    });

  test("another plugin's result is fused, and text stays as written", () => {
    const project = withPlugins(`seqfuse({ strict: true }), ${other}`);
    project.run(bun.command);
    expect(project.scriptsIn('dist')).not.toMatch(RUNTIME);
    expect(project.run('node dist/main.js').stdout).toBe(`6${MAIN}\n`);
  });

  test('strict fails for a module that an earlier plugin loads', () => {
    const { status, printed } = withPlugins(`${other}, seqfuse({ strict: true })`).attempt(bun.command);
    expect(printed).toContain('seqfuse did not get to see src/main.ts');
    expect(status).toBe(1);
  });
});

test.each(['v8', 'istanbul'])("Vitest's coverage with %s is that without the plugin", (provider) => {
  const project = toolProject({}, 'cases/coverage');
  const coverage = (config) => {
    project.write('vite.config.js', config);
    // Vitest 5 has this cache on by default. The plain run fills it with fused code.
    const command = `vitest run --experimental.fsModuleCache --experimental.fsModuleCachePath=${project.path('cache')}`;
    project.run(command);
    project.run(`${command} --coverage --coverage.provider=${provider} --coverage.reporter=json-summary`);
    return JSON.parse(project.read('coverage/coverage-summary.json')).total;
  };
  const plain = coverage('export default {};');
  expect(plain.lines.pct).toBe(100);
  expect(coverage(documented('Vite').config)).toEqual(plain);
});

test.each(['seqfuse(options), commonjs()', 'commonjs(), seqfuse(options)'])(
  'Rollup with [%s] fuses CommonJS',
  (plugins) => {
    const project = toolProject({
      'rollup.config.js': `import commonjs from '@rollup/plugin-commonjs';
      import seqfuse from 'seqfuse/rollup';
      const options = { explain: true, strict: true };
      export default { input: 'main.cjs', external: ['seqfuse'], output: { file: 'out.js' }, plugins: [${plugins}] };`,
      'main.cjs': `const { Seq } = require('seqfuse');\nconsole.log(Seq.range(4).sum());`,
    });
    expect(explained(project.run('rollup --config'))).toEqual(['main.cjs:2:13 fused as one loop']);
    expect(project.read('out.js')).not.toContain('seqfuse');
    expect(project.run('node out.js').stdout).toBe('6\n');
  },
);
