// What the hosts make of a module that another compiler has been over, or has yet to be.
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { fuse } from '../../api/index.ts';
import { newBuild } from '../../transforms/hosts/build.ts';
import { moduleFilter } from '../../transforms/hosts/filter.ts';
import { fuseModule } from '../../transforms/hosts/module.ts';
import { fuseText } from '../../transforms/index.ts';
import { makeProject } from '../support/project.ts';

const IMPORT = `import { Seq, fromCursor as read } from 'seqfuse';`;

const compile = (written, options = {}) =>
  ts.transpileModule(written, {
    compilerOptions: { target: 'es2022', module: 'commonjs', removeComments: true, ...options },
  }).outputText;

/** `line:column`, then the first words of the reason, if there is one. */
function fates(code, written, path = 'main.ts') {
  const { chains, warning } = fuseText(code, { path, written });
  expect(warning).toBeUndefined();
  return chains.map(
    ({ line, column, reason }) =>
      `${line}:${column}${reason?.replace(/^((\S+ ){3}).*/, ' $1').trimEnd() ?? ''}`,
  );
}

describe("places and comments are the user's", () => {
  test('after TypeScript, for chains that read alike, a renamed adapter and a stored chain', () => {
    const written = `${IMPORT}
type Padding = 1;
export function a(xs: number[]) { return Seq.from(xs).sum(); }
export function b(xs: number[]) {
  // seqfuse-no-fuse
  return Seq.from<number>(xs).sum();
}
export function c(rows: any) {
  for (const row of read(rows)) console.log(row);
  const stored = Seq.of(1);
  // seqfuse-no-fuse
  for (const n of stored) console.log(n);
}`;
    expect(fates(compile(written), written)).toEqual([
      '3:42',
      '6:10 it is marked',
      '9:21',
      '10:18 it is marked',
      '12:3 it is marked',
    ]);
  });

  test('when a compiler reorders the chains, changes their words, and drops one', () => {
    const written = `${IMPORT}
const dropped = () => Seq.from(errors).count();
// seqfuse-no-fuse
const first = () => Seq.from(rows).map((row) => row.id).sum();
const second = () => Seq.from(cells).map((cell) => cell.width).sum();`;
    const code = `${IMPORT}
      const second = () => Seq.from(get(cells)).map(temp).sum(), temp = (cell) => cell.width;
      const first = () => Seq.from(get(rows)).map((row) => row.id).sum(), made = Array.from(get(rows));`;
    expect(fates(code, written)).toEqual(['4:21 it is marked', '5:22']);
  });

  test('for native chains that a comment turns on, whatever they start with', () => {
    const written = `type Padding = 1;
export const plain = (xs: number[]) => xs.filter((x) => x > 0).map((x) => x * 2);
// seqfuse-native
export function hot(xs: number[], set: Set<number>) {
  const doubled = xs.filter((x) => x > 0).map((x) => x * 2);
  return [...set].filter((x) => x > 0).map((x) => x + doubled.length);
}`;
    expect(fates(compile(written), written)).toEqual(['5:19', '6:10']);
  });

  test('in the script and the markup of a component', () => {
    const written = `<p title="it's">Don't {#if Seq.from(a).some((x) => { return x; })}so{/if}</p>
<!-- {Seq.of(1).sum()} -->
<style>p { color: red }</style>
<script lang="ts" generics="T extends Array<1>">
  ${IMPORT}
  const n = /* seqfuse-no-fuse */ Seq.of(1).sum();
</script>
<b :title="Seq.range(2).join()" />`;
    const code = `${IMPORT} const n = Seq.of(1).sum(); show(Seq.from(a).some((x) => { return x; }), Seq.range(2).join());`;
    expect(fates(code, written, 'App.svelte')).toEqual(['1:28', '6:35 it is marked', '8:12']);
  });
});

test('a chain whose import a compiler has hidden is reported', () => {
  const written = `const { Seq } = require('seqfuse');\n\nconsole.log(Array.from([1]), Seq.from([1]).sum());`;
  const code = `import { load } from 'proxy'; const { Seq } = load(); console.log(Array.from([1]), Seq.from([1]).sum());`;
  expect(fates(code, written, 'main.js')).toEqual(['3:30 another compiler has']);
});

test('a module that was lowered to ES5 stays ES5', () => {
  const written = `${IMPORT}\nexport const total = (xs) => Seq.from(xs).sum();`;
  expect(fates(compile(written, { target: 'es5', ignoreDeprecations: '6.0' }), written)).toEqual([
    '2:30 the module has',
  ]);
});

test('a module whose only `const` was a declaration is not taken for lowered', () => {
  const written = `${IMPORT}\ndeclare const xs: number[];\nconsole.log(Seq.from(xs).sum());`;
  expect(fates(compile(written, { module: 'esnext' }), written)).toEqual(['3:13']);
});

test('strict fails for a module that imports seqfuse and does not parse, and only for such a one', () => {
  const outcome = (code, options) =>
    fuseModule({ path: 'main.js', code: `${code}\nconst x = a |> f(%);` }, newBuild(options));
  const message = expect.stringContaining('main.js as written, because it does not parse');
  expect(outcome(IMPORT, {})).toEqual({ warning: message });
  expect(outcome(IMPORT, { strict: true })).toEqual({ error: message });
  expect(outcome('xs.map(f);', { strict: true, native: true })).toEqual({});
});

describe('`seqfuse fuse` on source that a framework has yet to compile', () => {
  async function reasons(files) {
    const { dir } = makeProject(files);
    const { chains } = await fuse({ cwd: dir, paths: ['src'] });
    return chains.map(({ reason }) => reason?.split(' has yet')[0] ?? 'fused');
  }

  test('refuses a file with runes, but not one with a variable of that name', async () => {
    const body = `export const left = () => { const open = $derived(todos); return Seq.from(open).count(); };`;
    const files = {
      'src/a.svelte.js': `${IMPORT}\n${body}`,
      'src/b.js': `${IMPORT}\nconst $derived = (x) => x;\n${body}`,
    };
    expect(await reasons(files)).toEqual(['Svelte', 'fused']);
  });

  test('refuses components and hooks where the React Compiler is in use', async () => {
    const source = `${IMPORT}
      export const Table = ({ ids }) => <p>{Seq.from(ids).sum()}</p>;
      export function useTotal(ids) { return useMemo(() => Seq.from(ids).sum(), [ids]); }
      export const Row = memo(({ ids }) => <>{Seq.from(ids).sum()}</>);
      export const Total = (ids) => Seq.from(ids).sum();`;
    const compiler = {
      'package.json': { devDependencies: { 'babel-plugin-react-compiler': '1' } },
      'src/a.jsx': source,
    };
    const allFused = Array(4).fill('fused');
    expect(await reasons(compiler)).toEqual([...Array(3).fill('the React Compiler'), 'fused']);
    expect(
      await reasons({ ...compiler, 'next.config.js': 'export default { reactCompiler: false };' }),
    ).toEqual(allFused);
    expect(await reasons({ 'src/a.jsx': source })).toEqual(allFused);
  });
});

describe('include and exclude', () => {
  const chosen = (options, ...ids) => ids.filter((id) => moduleFilter(options)(`${process.cwd()}/${id}`));

  test('by default: scripts and components outside node_modules, but not as text or styles', () => {
    const wanted = [
      'a.mts',
      'a.vue?vue&type=script&lang.ts',
      'a.svelte',
      'index.html?html-proxy&index=0.js',
      'a.js?worker_file',
    ];
    const others = ['a.css', 'a.js?raw', 'a.vue?vue&type=style&lang.css', 'node_modules/a/b.js'];
    expect(chosen({}, ...wanted, ...others)).toEqual(wanted);
  });

  test("a glob matches a component's parts, and a global expression matches every time", () => {
    const options = { include: ['./src/**/*.vue', /hot/g] };
    expect(chosen(options, 'src/a.vue?vue&type=script', 'lib/a.vue', 'hot.js', 'hot.js')).toEqual([
      'src/a.vue?vue&type=script',
      'hot.js',
      'hot.js',
    ]);
  });

  test('anything else is an error that names the option', () => {
    expect(() => moduleFilter({ exclude: [{}] })).toThrow(
      '`exclude` takes globs and regular expressions, not {}',
    );
  });
});
