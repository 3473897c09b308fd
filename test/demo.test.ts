import { join } from 'node:path';
import { expect, test } from 'vitest';
import { makeProject, ROOT } from './support/project.ts';

test('the demo brings the last customer back, and changes no other result', () => {
  const { status, stdout, stderr } = makeProject().node([join(ROOT, 'examples/demo.js')]);
  expect(status, stderr).toBe(0);
  expect(stdout).toContain('+  for (const order of fromCursor(orders.scan())) {');
  expect(stdout).toContain('Customers: A, B before, A, B, C after.');
  for (const line of ['revenue: 7400', 'first large order: B', 'bundles: 1420380']) {
    expect(stdout.split('\n').filter((printed) => printed === line)).toHaveLength(2);
  }
  const [loop, chain, loopAgain] = stdout.match(/^export function revenue.*?^}$/gms);
  expect([loop, chain]).toEqual([expect.stringContaining('for ('), expect.stringContaining('.sum(')]);
  expect(loopAgain).toMatch(/(for|while) \(/);
  expect(loopAgain).not.toContain('Seq.fromCursor(');
  expect(stderr).toMatch(/catalogue\.ts:\S+ fused as a piece[^]*pricing\.ts:\S+ fused as a piece/);
  expect(stderr).toContain('seqfuse fused 6 of 6 chains');
  expect(stderr).not.toContain('not fused');
});
