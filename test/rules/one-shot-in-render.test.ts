import { expect, test } from 'vitest';
import { beforeAndAfter, findingsOf, migrated } from '../support/rules.ts';

const rules = ['one-shot-in-render'];
const MAP = `const m = new Map([['a', 1]]); function* steps() { yield 1; }`;
const react = (body: string, more = '') => [
  'main.jsx',
  `import React, { useEffect, useMemo, useRef, useState } from 'react'; import List from './List'; ${MAP} ${more} export function C() { ${body} }`,
];
const vue = (script: string, template = '') => [
  'App.vue',
  `<script>import { computed, ref } from 'vue'; ${MAP} ${script}</script><template>${template}</template>`,
];
const svelte = (script: string, markup = '') => ['App.svelte', `<script>${MAP} ${script}</script>${markup}`];
const angular = (members: string) => [
  'main.ts',
  `import { Component, computed, signal } from '@angular/core'; @Component({}) export class C { m = signal(new Map<string, number>()); ${members} }`,
];
const solid = (body: string) => [
  'main.jsx',
  `import { createMemo } from 'solid-js'; ${MAP} export function C() { ${body} }`,
];

// prettier-ignore
test.each([
  ['children', ...react(`return <ul>{m.keys().map((k) => <li>{k}</li>)}</ul>;`)],
  ['a generator as children', ...react(`const rows = steps(); return <ul>{m.size > 0 && rows}</ul>;`)],
  ['a prop that is spread', ...react(`return <Column names={m.keys()} />;`, `const Column = ({ names }) => <p>{[...names].join()}</p>;`)],
  ['a prop that is mapped', ...react(`return <Column names={steps()} />;`, `const Column = (props) => <p>{props.names.map(String)}</p>;`)],
  ['a prop of a component that is out of sight', ...react(`return <List items={m.values()} />;`)],
  ['a prop of a memo', ...react(`return <Column names={steps()} />;`, `const Column = React.memo(({ names }) => <p>{names}</p>);`)],
  ['a prop of a class', ...react(`return <Column names={steps()} />;`, `class Column { render() { return <p>{[...this.props.names]}</p>; } }`)],
  ['a part of a context', ...react(`return <List.Provider value={{ ids: m.keys() }} />;`)],
  ['the result of a component', ...react(`return m.keys().map((k) => <li>{k}</li>);`)],
  ['createElement', ...react(`return React.createElement('ul', null, m.keys());`)],
  ['useMemo', ...react(`const ks = useMemo(() => m.keys(), []); return <p>{[...ks].join()}</p>;`)],
  ['a setter', ...react(`const [ks, setKs] = useState([]); useEffect(() => setKs(m.keys()), []); return <p>{Array.from(ks)}</p>;`)],
  ['the keys of a Map in state', ...react(`const [byId] = React.useState(() => new Map()); return <List items={byId.keys()} />;`)],
  ['a value of the module', ...react(`return <p>{[...ks].join()}</p>;`, `const ks = m.keys();`)],
  ['the state of a class', ...react(``, `class D extends React.Component { load() { this.setState({ ks: m.keys() }); } render() {} }`)],
  ['a computed of Vue', ...vue(`const ks = computed(() => m.keys());`, `<li v-for="k in ks" />`)],
  ['a ref of Vue', ...vue(`const ks = ref([]); ks.value = m.keys();`, `<li v-for="k in ks" />`)],
  ['the options of Vue', ...vue(`export default { data: () => ({ byId: new Map() }), computed: { ks() { return this.byId.keys(); } } };`)],
  ['$derived', ...svelte(`const ks = $derived(m.keys());`, `{[...ks].length} {#each ks as k}{k}{/each}`)],
  ['a computed of Angular', ...angular(`ks = computed(() => this.m().keys());`)],
  ['a field of Angular', ...angular(`ks = this.m().keys();`)],
  ['createMemo', ...solid(`const ks = createMemo(() => m.keys()); return <p title={[...ks()].join()}>{[...ks()].length}</p>;`)],
])('finds and mends %s', (_, path, text) => {
  const { applied, left, text: mended } = migrated(text, { path, rules, types: false, kinds: ['suggestion'] });
  expect([applied.length, left]).toEqual([1, []]);
  expect(mended).toMatch(/Array\.from\(.*(keys|values|steps)\(\)/);
});

// prettier-ignore
test.each([
  ['a collected value', ...react(`return <List items={[...m.keys()]}>{m.keys().map(String).toArray()}</List>;`)],
  ['a generator that the child may step', ...react(`return <List steps={steps()} />;`)],
  ['a child that collects once for each value', ...react(`return <Column names={m.keys()} />;`, `function Column({ names }) { const all = useMemo(() => [...names], [names]); return <p>{all}</p>; }`)],
  ['state that is stepped', ...react(`const [it] = useState(() => m.keys()); return <a onClick={() => it.next()} onBlur={() => [...it]} />;`)],
  ['a ref that a handler drains', ...react(`const it = useRef(m.keys()); return <a onClick={() => [...it.current]} />;`)],
  ['a memo that one effect reads', ...react(`const ks = useMemo(() => m.keys(), []); useEffect(() => { for (const k of ks) alert(k); }, [ks]);`)],
  ['a value made and read in one render', ...react(`const ks = m.keys(); return <p>{[...ks]}</p>;`)],
  ['a ref that the template steps', ...vue(`const it = ref(m.keys());`, `<a @click="it.next()" />`)],
  ['$derived with one reader', ...svelte(`const ks = $derived(m.keys());`, `{#each ks as k}{k}{/each}`)],
  ['a field of Angular that is stepped', ...angular(`ks = this.m().keys(); step() { this.ks.next(); }`)],
  ['a prop of Solid', ...solid(`return <List items={m.keys()} />;`)],
])('stays silent for %s', (_, path, text) => {
  expect(findingsOf(text, { path, rules, types: false })).toEqual([]);
});

test('a memo shows its elements at every render once it is mended', async () => {
  const files = { 'memo.js': `let kept; export const useMemo = (make) => (kept ??= make());` };
  const text = `import { useMemo } from './memo.js'; ${MAP}
function render() { const ks = useMemo(() => m.keys(), []); return [...ks].length; }
console.log(render(), render());`;
  const libraries = [{ module: './memo.js', name: 'useMemo', keeps: 'itself', renders: 'function' }];
  const options = { path: 'main.js', files, rules, libraries, types: false, kinds: ['suggestion'] };
  expect(await beforeAndAfter(text, options)).toMatchObject({ before: '1 0', after: '1 1' });
});
