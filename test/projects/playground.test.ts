// The playground, built from its own lockfile and used in Chromium.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { preview } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../support/project.ts';
import { launchChromium } from './fusion/browser.ts';
import { environment, installTools } from './fusion/support.ts';

const FOLDER = join(ROOT, 'playground');

function npm(...args) {
  const options = { cwd: FOLDER, env: environment(), encoding: 'utf8' } as const;
  const { status, stdout, stderr } = spawnSync('npm', args, options);
  if (status !== 0) throw new Error(`npm ${args.join(' ')} exited with ${status}:\n${stdout}${stderr}`);
}

let browser, server, address;
beforeAll(async () => {
  await installTools();
  npm('ci', '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund');
  npm('run', 'build');
  server = await preview({ root: FOLDER, base: '/some/path/', preview: { host: '127.0.0.1', port: 0 } });
  [address] = server.resolvedUrls.local;
  browser = await launchChromium();
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));

/** When the test ends, the page must have logged no error, and asked for nothing but its own files. */
async function open(url, options = { viewport: { width: 1440, height: 1400 } }) {
  const context = await browser.newContext({
    ...options,
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  const problems = [];
  context.on('request', (request) => request.url().startsWith(address) || problems.push(request.url()));
  context.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  context.on('weberror', (error) => problems.push(error.error()));
  onTestFinished(async () => {
    await context.close();
    expect(problems).toEqual([]);
  });

  const page = await context.newPage();
  page.setDefaultTimeout(300_000);
  const settled = () => page.waitForSelector('main[aria-busy=false]');
  await page.goto(url);
  await settled();
  return {
    page,
    settled,
    texts: (selector) => page.locator(selector).allTextContents(),
    code: async (id) => (await page.locator(`#${id} .cm-line`).allTextContents()).join('\n'),
    async paste(code) {
      await page.getByLabel('Your code').click();
      await page.keyboard.press('ControlOrMeta+A');
      await page.keyboard.insertText(code);
      await settled();
    },
  };
}

test('each example shows what its title says', async () => {
  const { page, settled, texts, code } = await open(address);
  expect(await code('migrated')).toContain('Seq.from(orders)');
  expect((await texts('#migrated .cm-deletedChunk')).join()).toContain('let total = 0;');

  // The fused text is a program that needs no import.
  await page.selectOption('#example', 'Array methods in one loop');
  await settled();
  const { paidCents } = await import(`data:text/javascript,${encodeURIComponent(await code('fused'))}`);
  expect(
    paidCents(
      new Map([
        ['A', { paid: true, cents: 5 }],
        ['B', { paid: false, cents: 7 }],
      ]),
    ),
  ).toBe(5);

  const shown = {};
  for (const title of await texts('#example option:not([hidden])')) {
    await page.selectOption('#example', title);
    await settled();
    shown[title] = await texts('li strong, #error:not(:empty)');
  }
  expect(shown).toEqual({
    'From a loop to a chain, and back': ['loop-to-seq', 'one-shot-reuse', 'fused as one loop'],
    'A cursor loop that loses a row': [
      'manual-cursor-loop',
      'misordered-iterate',
      'fused as one loop',
      'fused as one loop',
    ],
    'An iterator that is read twice': ['loop-to-seq', 'one-shot-reuse', 'fused as one loop'],
    'A stream reader that splits characters': ['split-character', 'fused as one loop'],
    'Chains that fuse, and one that does not': ['fused as one loop', 'fused as a piece', 'not fused'],
    'Array methods in one loop': ['fused as one loop'],
  });
});

test('pasted code stays text, a syntax error is named, and a link brings it all back', async () => {
  const markup = '<img/src=x/onerror=alert(1)>';
  const program = `export function count(groups) {
  const rows = groups['${markup}'].matchAll(/é/g);
  return [...rows, ...rows];
}
export function save(all) {
  for (let x = all['${markup}'].next(); all['${markup}'].hasNext(); x = all['${markup}'].next()) x.save();
}
throw new Error('</script>${markup}');`;
  const { page, settled, texts, code, paste } = await open(address);

  await paste('const a = ;');
  expect(await page.textContent('#error')).toContain('line 1, column 11');
  expect(await texts('li')).toEqual([]);

  await page.selectOption('#language', 'js');
  await page.getByLabel('Suggestions').check();
  await paste(program);
  expect(await page.textContent('#error')).toBe('');
  expect((await texts('#findings code')).join()).toContain(markup);
  expect(await page.locator('main img[src]').count()).toBe(0);

  await page.click('#share');
  await page.getByText('Copied').waitFor();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  const findings = await texts('#findings li');
  await page.goto('about:blank');
  await page.goto(link);
  await settled();
  expect([await code('source'), await texts('#findings li')]).toEqual([program, findings]);
  expect([await page.inputValue('#language'), await page.isChecked('#suggestions')]).toEqual(['js', true]);

  await page.goto(link.slice(0, -20));
  await page.getByText('This link is damaged').waitFor();
  expect(await code('source')).toContain('function revenue');
});

test('on a phone, the steps lie one below the other, and nothing is cut off', async () => {
  const { page } = await open(address, {
    viewport: { width: 360, height: 740 },
    isMobile: true,
    hasTouch: true,
  });
  const boxes = await page
    .locator('section, select, button, label, li')
    .evaluateAll((all) => all.map((element) => element.getBoundingClientRect().toJSON()));
  expect(boxes.filter(({ left, right }) => left < 0 || right > 360)).toEqual([]);
  const widths = await page
    .locator('section')
    .evaluateAll((all) => all.map(({ clientWidth }) => clientWidth));
  expect(Math.min(...widths)).toBeGreaterThan(320);

  await page.getByRole('button', { name: 'line 13' }).tap();
  const cursorLine = await page.evaluate(
    () => globalThis.getSelection().anchorNode.parentElement.closest('.cm-line').textContent,
  );
  expect(cursorLine).toContain('Math.min');
});
