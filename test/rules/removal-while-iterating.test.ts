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
  'list.forEach((n) => n < 3 && list.splice(0, 1));',
  'for (const n of list) if (n < 3) list.splice(list.findIndex((each) => each === n), 1);',
  'function drop(n) { list.splice(list.indexOf(n), 1); } for (const n of list) if (n < 3) drop(n);',
  'new (class { all = list; drop(n) { this.all.splice(this.all.indexOf(n), 1); } prune() { this.all.forEach((n) => n < 3 && this.drop(n)); } })().prune();',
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
  'rows.forEach((row, i) => { if (row.song === song) verses.push(rows.splice(i, 1)[0]); });',
  'rows.forEach((row, i) => { if (row.type === type) rows.splice(i, 1); });',
  'scene.children.forEach((mesh) => scene.remove(mesh));',
  'for (let i = 0; i < table.rows.length; i++) table.deleteRow(i);',
  'for (let i = 0; i < localStorage.length; i++) { const key = localStorage.key(i); if (isOld(key)) localStorage.removeItem(key); }',
  '_.each(list, (n) => { if (n < 3) list.splice(list.indexOf(n), 1); });',
])('finds %s', (code) => expect(found(code).fix).not.toBeNull());

test.each([
  'for (let i = 0, n = list.length; i < n; i++) if (list[i] < 3) list.splice(i, 1);',
  'for (const i in list) if (list[i] < 3) list.splice(i, 1);',
  'list.forEach((n, i, all) => n < 3 && all.splice(i, 1));',
  'url.searchParams.forEach((value, key) => url.searchParams.delete(key));',
  'for (let i = 0, n = users.length; i < n; i++) if (users[i].id === id) users.splice(i, 1);',
  'function drop(n) { list.splice(list.indexOf(n), 1); } for (let i = 0; i < list.length; i++) drop(list[i]);',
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
  'list.map(async (n) => { await drop(n); list.splice(list.indexOf(n), 1); });',
  'function drop(n) { other.splice(other.indexOf(n), 1); } list.forEach((n) => drop(n));',
  'async function drop(n) { await n; list.splice(list.indexOf(n), 1); } list.forEach((n) => drop(n));',
  'function renew(n) { list.splice(list.indexOf(n), 1); list.unshift(n); } list.forEach((n) => renew(n));',
  'for (let i = 0; i < this.rows.length; i++) this.removeHighlight(i);',
  'const seen = new Map(); for (const key of seen.keys()) seen.delete(key);',
  `for (const node of document.querySelectorAll('p')) node.remove();`,
  `for (const node of document.getElementsByTagName('p')) box.appendChild(node);`,
  'tree.children.forEach((child) => child.remove());',
])('is silent on %s', (code) => silent(code));
