// Components made of tricky pieces, and their scripts as each framework's own parser finds them.
import fc from 'fast-check';

const DECOY = '<script>decoy()</script>';

const COMMON = [
  `<!-- ${DECOY} -->`,
  `<p title="a > b" lang='"' id=a/b>it's "so</p>`,
  `<br><img src=x><hr/><input disabled>`,
  `<textarea>${DECOY}<b></textarea>`,
  `<svg><path d="M0 0"/></svg>`,
  `<My.Widget_a></My.Widget_a>`,
  `<p>1 > 0, \`</p>`,
];

const EXPRESSIONS = [
  `"${DECOY}"`,
  `'}' + '${DECOY}'`,
  `a /* } ${DECOY} */`,
  `a / b + "/${DECOY}"`,
  `a < b ? "${DECOY}" : c > d`,
  `f({ a: { b: "${DECOY}" } })`,
  `a // it's }\n`,
];

/** Astro's own compiler loses its way in these. */
const HARDER_EXPRESSIONS = [`\`\${\`}\${a}\`}${DECOY}\``, `a.replace(/['"}]/g, "${DECOY}")`];

const PIECES = {
  vue: [
    ...COMMON,
    `<p v-pre>{{ </p>`,
    `<div v-pre><b>{{ <i></i></b></div>`,
    `<p :a="{ b: '</template>' }">{ </p>`,
    `{{ "</template>${DECOY}" }}`,
    `<template v-if="a < b">${DECOY}</template>`,
    `<title></template></title>`,
    `<B></b>`,
  ],
  svelte: [
    ...COMMON,
    ...[...EXPRESSIONS, ...HARDER_EXPRESSIONS].flatMap((code) => [
      `{${code}}`,
      `<i a={${code}}></i>`,
      `<i a="x {${code}} y"></i>`,
    ]),
    `<p>one<p>two</p>`,
    `<p>one<div>two</div>`,
    `<li>one<li>two</li>`,
    `<dt>one<dd>two</dd>`,
    `<td>one<td>two</td>`,
    `<option>one<optgroup></optgroup>`,
    `<div><span>left open</div>`,
    `{#if a < b}${DECOY}{:else}<p>open</p>{/if}`,
    `{ #each a as { b }}${DECOY}{ /each}`,
    `{/* a */ b}`,
    `{@html "${DECOY}"}`,
    `<i {...a} {b}></i>`,
  ],
  astro: [
    ...COMMON,
    ...EXPRESSIONS.flatMap((code) => [`<p>{${code}}</p>`, `<i a={${code}}></i>`]),
    `{a && <p>it's <script is:inline>inner()</script></p>}`,
    `{a.map((b) => <><br>"{b ? "${DECOY}" : <i>'</i>}</>)}`,
    `{a ? <br> : "${DECOY}"}`,
    `<div is:raw>{ ${DECOY}</div>`,
    `<i a=\`${DECOY}\`></i>`,
    `<script>plain()</script>`,
  ],
};

const FRONTMATTERS = [
  '',
  '---\n---\n',
  '---\nconst a = `\n---\n`;\n---\n',
  `---\nconst a = /['"]/, b = '${DECOY}';\n// ---\n---\n`,
  '---\nconst a = b as Array<string>, c = d < e;\n---\n',
];

export function componentsOf(framework) {
  const markup = fc
    .array(fc.constantFrom(...PIECES[framework]), { maxLength: 3 })
    .map((all) => all.join('\n'));
  return fc.tuple(markup, markup, fc.constantFrom(...FRONTMATTERS)).map(([one, two, frontmatter]) => {
    if (framework === 'astro') return `${frontmatter}${one}<script>real()</script>${two}`;
    if (framework === 'svelte')
      return `${one}<script module>first()</script>${two}<script lang="ts">second()</script>`;
    return `<docs>${two}</docs><script>first()</script><template>${one}</template>
      <script setup generic="T extends A<B>">second()</script><style>a{b{c:d}}</style>`;
  });
}

/** `load` imports one of the frameworks' modules. */
export async function parsersFrom(load) {
  const [vue, svelte, astro] = await Promise.all(
    ['@vue/compiler-sfc', 'svelte/compiler', '@astrojs/compiler'].map(load),
  );
  const astroCodeIn = (node) => {
    if (node.type === 'frontmatter') return [node.value];
    return node.name === 'script' ? [node.children[0].value] : (node.children ?? []).flatMap(astroCodeIn);
  };
  return {
    vue(text) {
      const { script, scriptSetup } = vue.parse(text).descriptor;
      return [script?.content, scriptSetup?.content];
    },
    svelte(text) {
      const { module, instance } = svelte.parse(text, { modern: true });
      return [module, instance].map(
        (script) => script && text.slice(script.content.start, script.content.end),
      );
    },
    astro: async (text) => astroCodeIn((await astro.parse(text)).ast),
  };
}
