// Small apps, built by Vite without the plugin and with it in each place, and clicked through in Chromium.
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { clickThrough, launchChromium, serveFolder, serveSources } from './fusion/browser.ts';
import { documented, explained, installTools, RUNTIME, toolProject } from './fusion/support.ts';

const APPS = {
  vue: {
    component: 'src/App.vue',
    others: ['src/worker.js'],
    last: '; 5 in all; 10,20,30,40,50; true,true,true,true; 2 / 8 effects',
    fromWorker: 6,
  },
  svelte: {
    component: 'src/App.svelte',
    others: ['src/derived.svelte.js'],
    last: '; left []; 10,20,30,40,50; true,true,true,true; 2 / 8 effects',
  },
  react: { component: 'src/App.jsx', others: [], last: '2: 1a,2b,3c / 1 effects' },
};

let browser;
beforeAll(async () => {
  await installTools();
  browser = await launchChromium();
});
afterAll(() => browser?.close());

const appProject = (name) =>
  toolProject(
    { 'place-plugin.js': readFileSync(new URL('fusion/place-plugin.js', import.meta.url), 'utf8') },
    name,
  );

/** `file:line:column` of each match in the files. */
function placesOf(project, files, pattern) {
  return files.flatMap((file) =>
    project
      .read(file)
      .split('\n')
      .flatMap((text, at) =>
        [...text.matchAll(pattern)].map(({ index }) => `${file}:${at + 1}:${index + 1}`),
      ),
  );
}

describe.each(Object.entries(APPS))('%s', (name, { component, others, last, fromWorker }) => {
  const allFused = (project) =>
    placesOf(project, [component, ...others], /Seq\.(from|range)/g)
      .map((place) => `${place} fused as one loop`)
      .sort();
  const throwLine = (project) => /\w+\.\w+:\d+/.exec(placesOf(project, [component], /throw/g)[0])[0];

  async function built(project, SEQFUSE) {
    const client = project.run('vite build', { SEQFUSE });
    const { states, thrownAt, ...seen } = await clickThrough(
      browser,
      await serveFolder(project.path('dist')),
    );
    project.run('vite build --ssr src/server.js --outDir ssr', { SEQFUSE });
    const html = project.run(
      `node -e "import('./ssr/server.js').then(({ html }) => console.log(html))"`,
    ).stdout;
    return {
      behaviour: { states, thrownAt, html, fromWorker: seen.fromWorker },
      hasRuntime: [RUNTIME.test(project.scriptsIn('dist')), /["']seqfuse["']/.test(project.scriptsIn('ssr'))],
      chains: explained(client),
    };
  }

  test('the build behaves the same with the plugin first and last, and has no runtime', async () => {
    const project = appProject(name);
    const plain = await built(project, 'off');
    expect(plain).toMatchObject({
      behaviour: { thrownAt: throwLine(project), fromWorker },
      hasRuntime: [true, true],
    });
    expect(plain.behaviour.states.at(-1)).toBe(last);
    for (const place of ['first', 'last']) {
      expect(await built(project, place), place).toEqual({
        behaviour: plain.behaviour,
        hasRuntime: [false, false],
        chains: allFused(project),
      });
    }
  });

  test.runIf(name !== 'react')(
    'with `native`, chains over reactive arrays show and update the same',
    async () => {
      const project = appProject(name);
      const { behaviour, chains } = await built(project, 'native');
      const native = placesOf(project, [component], /todos\.(slice|map|filter\(.*\)\.)/g);
      expect(native).toHaveLength(4);
      expect(chains).toEqual(expect.arrayContaining(native.map((place) => `${place} fused as one loop`)));
      expect(behaviour).toEqual((await built(project, 'off')).behaviour);
    },
  );

  test('the dev server behaves the same, for the client and for SSR', async () => {
    const project = appProject(name);
    const served = async (SEQFUSE) => {
      const { url, html, log } = await serveSources(project, { SEQFUSE });
      const { scripts, ...behaviour } = await clickThrough(browser, url);
      return {
        behaviour: { ...behaviour, html },
        callsRuntime: /Seq\.from\((todos|open|ids|NAMES|\$)/.test(scripts),
        chains: explained(log),
      };
    };
    const plain = await served('off');
    expect(plain).toMatchObject({ behaviour: { thrownAt: throwLine(project) }, callsRuntime: true });
    expect(await served('first')).toEqual({
      behaviour: plain.behaviour,
      callsRuntime: false,
      chains: allFused(project),
    });
  });
});

test("Solid: explain gives the user's lines, and seqfuse-no-fuse holds, with no source maps", () => {
  const project = toolProject({
    'vite.config.js': `import solid from 'vite-plugin-solid';\n${documented('Vite').config.replace('seqfuse()', 'seqfuse({ explain: true }), solid()')}`,
    'index.html': '<script type="module" src="/main.tsx"></script>',
    'main.tsx': `import { Seq } from 'seqfuse';
import { render } from 'solid-js/web';

const Sums = (props: { xs: number[] }) => (
  <ul class="sums" onClick={() => console.log(props.xs)}>
    <li>{Seq.from(props.xs).sum()}</li>
    <li title={/* seqfuse-no-fuse */ Seq.from(props.xs).join()} />
  </ul>
);
render(() => <Sums xs={[1, 2]} />, document.body);`,
  });
  expect(explained(project.run('vite build'))).toEqual([
    'main.tsx:6:10 fused as one loop',
    expect.stringContaining('main.tsx:7:38 not fused: it is marked'),
  ]);
});

test('strict fails for a chain in a component', () => {
  const project = appProject('vue');
  project.write(
    'src/App.vue',
    project.read('src/App.vue').replace('Seq.from(todos).some', 'Seq.from(todos).take(1, 2).some'),
  );
  const { status, printed } = project.attempt('vite build', { SEQFUSE: 'first' });
  expect(printed).toContain(`${placesOf(project, ['src/App.vue'], /Seq\S+take\(1,/g)} not fused: \`take\``);
  expect(status).not.toBe(0);
});
