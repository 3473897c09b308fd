import { expect, test } from 'vitest';
import { readFileSync } from 'node:fs';
import { generateHelpers } from '../../scripts/generate-helpers.js';
import { HELPERS } from '../../transforms/helpers/generated.ts';
import * as library from '../../transforms/helpers/library.ts';

test('the text of the helpers is up to date: run `npm run generate` if not', async () => {
  const committed = readFileSync(new URL('../../transforms/helpers/generated.ts', import.meta.url), 'utf8');
  expect(committed.replaceAll('\r\n', '\n')).toBe(await generateHelpers());
});

test('each helper has a text, and so has all that a text calls', () => {
  const called = Object.values(HELPERS).flatMap((text) => text.match(/(?<=\$)\w+/g));
  expect(new Set([...Object.keys(library), ...called])).toEqual(new Set(Object.keys(HELPERS)));
});
