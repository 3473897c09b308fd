import { expect, test } from 'vitest';
import { checksFor } from './faults.ts';

const { found, silent, mended } = checksFor(
  'removal-while-iterating',
  `const list = [1, 2, 3, 4];
const url = new URL('https://example.com/?a=1&b=2&c=3&d=4');
`,
);

// prettier-ignore
test.each([
  'for (let i = 0; i < list.length; i++) { if (list[i] < 3) list.splice(i, 1); }',
  'for (const n of list) if (n < 3) list.splice(list.indexOf(n), 1);',
  'list.forEach((n) => { const at = list.indexOf(n); if (n < 3) { list.splice(at, 1); return; } });',
  'for (const [i, n] of list.entries()) if (n < 3) list.splice(i, 1);',
  'list.forEach((n) => n < 3 && list.shift());',
])('mends %s', (code) => mended(`${code}\nconsole.log(...list);`, '3 4'));

test.each([
  `for (const key of url.searchParams.keys()) if (key < 'c') url.searchParams.delete(key);`,
  `const { searchParams } = url; for (const [key] of searchParams) if (key < 'c') searchParams.delete(key);`,
])('mends %s', (code) => mended(`${code}\nconsole.log(url.search);`, '?c=3&d=4'));

test.each([
  `for (const script of document.getElementsByTagName('script')) script.remove();`,
  'for (const { name } of element.attributes) element.removeAttribute(name);',
  'from.childNodes.forEach((node) => to.appendChild(node));',
  `const open = box.getElementsByClassName('open'); for (const each of open) each.classList.remove('open');`,
  'for (const name of box.classList) box.classList.remove(name);',
  'for (let i = 0; i < list.length; i++) { run(list[i]); if (list[i] === once) list.splice(i, 1); }',
])('finds %s', (code) => expect(found(code).fix).not.toBeNull());

test.each([
  'for (let i = 0, n = list.length; i < n; i++) if (list[i] < 3) list.splice(i, 1);',
  'for (const i in list) if (list[i] < 3) list.splice(i, 1);',
  'list.forEach((n, i, all) => n < 3 && all.splice(i, 1));',
  'url.searchParams.forEach((value, key) => url.searchParams.delete(key));',
])('has no fix for %s', (code) => expect(found(code).fix).toBeNull());

test.each([
  'for (let i = 0; i < list.length; i++) if (list[i] < 3) list.splice(i--, 1);',
  'for (let i = list.length - 1; i >= 0; i--) if (list[i] < 3) list.splice(i, 1);',
  'for (let i = 0; i < list.length; i++) if (list[i] < 3) { list.splice(i, 1); break; }',
  'for (let i = 0; i < list.length; i++) if (list[i] < 3) list.splice(i, 1, 0);',
  'for (let i = 0, n = list.length; i < n; i++) use(list.shift());',
  'for (const n of [...list]) list.splice(list.indexOf(n), 1);',
  'users.forEach((user, i) => { if (user.id === id) users.splice(i, 1); });',
  'for (const key of url.searchParams) { var a = a.next; url.searchParams.delete(a); }',
  'for (const key in table.byId) table.byId.splice(key, 1);',
  'const seen = new Map(); for (const key of seen.keys()) seen.delete(key);',
  `for (const node of document.querySelectorAll('p')) node.remove();`,
  `for (const node of document.getElementsByTagName('p')) box.appendChild(node);`,
  'tree.children.forEach((child) => child.remove());',
])('is silent on %s', (code) => silent(code));
