// Vue, Svelte and Astro files, and pages. A mark `unsure` is a place that must stay undecided.
import { describe, expect, test } from 'vitest';
import { read, renamed } from '../support/changes.js';
import { checkCallers, checkReferences, markedSession } from '../support/check.js';
import { doubts, moved, refused } from '../support/moves.js';
import { session } from '../support/session.js';

const TAX = 'export function «rate»(year?: number) { return 1; }\n';
const CART = 'export class Cart {\n  «total»() { return 1; }\n}\n';
const vue = (script, template) =>
  `<script setup lang="ts">\n${script}\n</script>\n<template>\n${template}\n</template>\n`;
const svelte = (script, template) => `<script lang="ts">\n${script}\n</script>\n${template}\n`;
const IMPORT = "import { ‹rate› } from './tax';";
const OF_CARTS = "import { Cart } from './cart';\nconst carts: Cart[] = [];";

describe('references', () => {
  const ofRate = {
    'a.vue': {
      'scripts and expressions': vue(
        `${IMPORT}\nconst a = ‹rate›()`,
        `<p title="rate" :a="‹rate›() > 1" @click="‹rate›(); a++" v-if="a < ‹rate›()">The rate {{ a < ‹rate›() }}</p><!-- rate -->`,
      ),
      'a template before its script': `<template>{{ ‹rate›() }}</template>\n<script setup>\n${IMPORT}\n</script>\n<style>.rate {}</style>`,
      'loops and slots hide a name': vue(
        IMPORT,
        `<p :key="rate" v-for="(rate, i) in 3">{{ rate }}</p>{{ ‹rate› }}<List v-slot="{ rate }">{{ rate }}</List>
         <List><template #row="rate">{{ rate }}</template>{{ ‹rate› }}</List>`,
      ),
      'a loop over its own name': vue(IMPORT, '<p v-for="rate in ⟨rate⟩()">{{ rate }}</p>'),
      'a prop beside a slot of its name': vue(IMPORT, '<List :a="⟨rate⟩" v-slot="{ rate }">{{ rate }}</List>'),
      'a name that nothing imports': vue('⟨rate⟩()', '{{ ⟨rate⟩() }}'),
      pug: `<script setup>\n${IMPORT}\n</script>\n<template lang="pug">\np {{ ⟨rate⟩() }}\n</template>`,
      'the Options API': `<script>\n${IMPORT}\nexport default { methods: { ‹rate› } }\n</script>\n<template>{{ ⟨rate⟩() }}</template>`,
      'code that does not parse': vue(IMPORT, '<p :a="⟨rate⟩((">{{ ‹rate›() }}</p>'),
      'a loop that does not parse': vue(IMPORT, '<p v-for="(( in x">{{ ⟨rate⟩() }}</p>'),
      'a tag that never ends': `<script setup>\n${IMPORT}\n</script>\n<template><p a="⟨rate⟩`,
      'styles, custom blocks and dynamic arguments': `${vue(IMPORT, '<p :[⟨rate⟩]="1" v-pre2 /><b v-pre>{{ ⟨rate⟩ }}</b>')}<style>p { top: v-bind(⟨rate⟩) }</style>\n<route>⟨rate⟩</route>`,
      'a script in another language': '<script lang="coffee">\n⟨rate⟩ 1\n</script>',
    },
    'a.svelte': {
      'scripts and expressions': svelte(
        IMPORT,
        `<p title="rate {‹rate›()}" on:click={() => ‹rate›() > 1 && '}'} {‹rate›} {...‹rate›()} use:‹rate›>rate {\`\${‹rate›()}}\`}</p>
         {#if ‹rate›()}{@html ‹rate›()}{:else if ‹rate›()}{@const a = ‹rate›()}{:else}{/}/.test(‹rate›())}{/if}`,
      ),
      'blocks hide a name': svelte(
        IMPORT,
        `{#each ‹rate›() as rate, i (rate.id)}{rate}{:else}{‹rate›}{/each}
         {#await ‹rate›() then { rate }}{rate}{:catch}{‹rate›}{/await}{#await a}{‹rate›}{:then rate}{rate}{/await}
         {#snippet row(rate)}{rate}{/snippet}{@render row(‹rate›)}<List let:rate>{rate}</List>{#key 1}{@const rate = 1}{rate}{/key}`,
      ),
      'a store': svelte(`${IMPORT}\n$: a = $‹rate›;`, '{$‹rate›.total}'),
      'blocks that do not nest': svelte(IMPORT, '{#if a}{⟨rate⟩()}'),
    },
    'a.astro': {
      'front matter and nested markup': `---\n${IMPORT}\n---\n<p a={‹rate›()}>rate's {[1].map((a) => <li>It's {‹rate›(a)}<br></li><b {‹rate›} />)}{[1].map((rate) => <>{rate}</>)}</p>{/* rate */}`,
      'a script of its own': `---\nconst rate = 1;\n---\n{rate}\n<script>\n${IMPORT}\n‹rate›();\n</script>\n<script is:inline>⟨rate⟩()</script>`,
    },
    'a.html': {
      modules: `<p>The rate</p>\n<script type="module">\n${IMPORT}\n‹rate›();\n</script>\n<script type="module">const rate = 1;</script>`,
      'handlers and placeholders':
        '<p onclick="⟨rate⟩()" [a]="⟨rate⟩">{{ ⟨rate⟩ }} @if (⟨rate⟩) {</p><script>a = {{ b }} + ⟨rate⟩</script>',
    },
  };
  const cases = Object.entries(ofRate).flatMap(([file, all]) => Object.entries(all).map((one) => [file, ...one]));
  test.for(cases)('in %s: %s', ([file, , text], context) => checkReferences(context, { 'tax.ts': TAX, [file]: text }));

  test.for([
    [
      'a.vue',
      vue(
        OF_CARTS,
        '<p v-for="cart in carts">{{ cart.‹total›() }} {{ ⟨total⟩ }}</p><Row :⟨total⟩="1" by="⟨total⟩" /><p :total="1" />',
      ),
    ],
    ['b.vue', '<script>\nexport default { a() { this.⟨total⟩() } }\n</script>'],
    [
      'a.svelte',
      svelte(OF_CARTS, '{#each carts as cart}{cart.‹total›()}{/each}{$carts.⟨total⟩}<Row ⟨total⟩={1} sub-total="1" />'),
    ],
  ])('of a member in %s', ([file, text], context) => checkReferences(context, { 'cart.ts': CART, [file]: text }));

  test('of a prop in kebab case', (context) =>
    checkReferences(context, {
      'props.ts': 'export interface Props { «itemCount»: number }',
      'a.vue': vue('', '<Row :⟨item-count⟩="1" :my-item-count="1" /><p item-count="1" />'),
    }));

  test('of a prop that a Svelte component exports', (context) =>
    checkReferences(context, {
      'Row.svelte': svelte('export let «size» = 1;', '{‹size›}'),
      'a.svelte': svelte("import Row from './Row.svelte';", '<Row ⟨size⟩={2} />'),
      'a.test.ts': "import Row from './Row.svelte';\nrender(Row, { ⟨size⟩: 1 });",
    }));

  test('of what a component declares, from a module', (context) =>
    checkReferences(context, {
      'a.svelte': '<script module>\nexport function ‹rate›() {}\n</script>\n{‹rate›()}',
      'b.ts': "import { ‹rate› } from './a.svelte';\n«rate»();",
    }));

  test('of a component, under each of its names', async (context) => {
    const lsap = await markedSession(context, {
      'CartRow.vue': '<template><p /></template>',
      'a.vue': vue("import ‹CartRow› from './CartRow.vue'", '<‹cart-row›></‹cart-row›><‹CartRow› />'),
      'b.vue': vue("import { ‹Line› } from './index'", '<‹Line› /><line />'),
      'c.vue': vue('', '<⟨cart-row⟩ /><⟨CartRow⟩ />'),
      'index.ts': "export { ‹default› as ‹Line› } from './CartRow.vue';",
    });
    const { items, markdown } = await lsap.ask('references', { locate: 'CartRow', include_declaration: false });
    const places = items.map(({ location: { file_path, range }, unsure }) => {
      return `${file_path}:${range.start.line}:${range.start.character} ${unsure ? 'unsure' : 'use'}`;
    });
    const marked = ['use', 'unsure'].flatMap((label) => lsap.marks.places(label).map((one) => `${one} ${label}`));
    expect(places).toEqual(marked);
    expect(markdown).toContain('References to `CartRow`');
  });
});

test('calls in a template are callers', (context) =>
  checkCallers(context, {
    'tax.ts': 'export function rate/*target*/() {}\nexport const levy = rate;',
    'a.vue': vue("import { rate, levy } from './tax';", '{{ rate/*caller*/() }} {{ levy/*caller*/() }}'),
  }));

test.for([
  ['a handler', vue("import { levy } from './tax';", '<p @click="levy" />')],
  [
    'a template that is not read',
    `<script setup>\nimport { levy } from './tax';\n</script>\n<template lang="pug">p {{ levy() }}</template>`,
  ],
  ['a member in one', `<template lang="pug">p {{ job.run() }}</template>`],
])('a function is lost in %s', async ([, text], context) => {
  const tax = 'function rate() {}\nexport const levy = rate;\nexport class Job {\n  run = rate;\n}';
  const isComplete = async (files) => {
    const lsap = await session(context, { 'tax.ts': tax, ...files });
    return (await lsap.ask('callHierarchy', { locate: 'tax.ts:rate', direction: 'incoming' })).meta.complete;
  };
  expect([await isComplete({}), await isComplete({ 'a.vue': text })]).toEqual([true, false]);
});

describe('rename', () => {
  const ROW = "import CartRow from './CartRow.vue'";
  test.for([
    [
      'a.vue',
      vue('const itemCount = 1', '<Row :item-count />{{ { itemCount } }}'),
      'itemCount',
      'sum',
      '<Row :item-count="sum" />{{ { itemCount: sum } }}',
    ],
    [
      'a.vue',
      vue(ROW, '<cart-row></cart-row><CartRow />'),
      'cart-row',
      'OrderLine',
      '<order-line></order-line><OrderLine />',
    ],
    ['a.vue', vue(ROW, '<cart-row />'), 'CartRow', 'Button', '<Button />'],
    ['a.vue', vue('const vFocus = {}', '<p v-focus:a.b="1" />'), 'vFocus', 'vAutoFocus', '<p v-auto-focus:a.b="1" />'],
    ['a.vue', vue('const box = ref()', '<p ref="box" />'), 'box', 'field', '<p ref="field" />'],
    [
      'a.svelte',
      svelte('let value = 1', '<input bind:value class:value {value} />{$value}{{ $value }}'),
      'value',
      'sum',
      '<input bind:value={sum} class:value={sum} value={sum} />{$sum}{{ $value: $sum }}',
    ],
    ['a.svelte', svelte('', '<List let:item>{item}</List>'), '{<|>item', 'row', '<List let:item={row}>{row}</List>'],
  ])('keeps what a short form means in %s: %#', async ([file, text, find, name, expected], context) => {
    const lsap = await session(context, { [file]: text, 'CartRow.vue': '<template />' });
    await renamed(lsap, `${file}@${find}`, name);
    expect(read(lsap, file)).toContain(`\n${expected}\n`);
  });

  test('that starts in a component reaches modules and other components', async (context) => {
    const files = {
      'tax.ts': 'export function rate() {}\n',
      'a.svelte': svelte("import { rate } from './tax';", '{rate()} rate'),
      'b.astro': "---\nimport { rate } from './tax';\n---\n{rate()}",
    };
    const lsap = await session(context, files);
    const { meta } = await renamed(lsap, 'a.svelte@{<|>rate()', 'levy');
    expect(meta.complete).toBe(true);
    for (const [file, text] of Object.entries(files))
      expect(read(lsap, file)).toBe(text.replace(/rate(?=\(| })/g, 'levy'));
  });

  test.for([
    [svelte('export let size = 1', '{size}'), 'a.svelte:size', 'length', /props of a component/],
    [svelte("import Row from './Row.svelte'", '<Row />'), 'a.svelte@<<|>Row', 'row', /would be no name/],
    [svelte('let a = 1', '{#each [] as b}{a}{/each}'), 'a.svelte:a', 'b', /would collide/],
    ['<p />', 'a.svelte:a', 'B', /name of its file/],
  ])('is not applied where it would break a component: %#', async ([text, locate, name, message], context) => {
    const lsap = await session(context, { 'a.svelte': text, 'Row.svelte': '<p />' });
    await expect(renamed(lsap, locate, name)).rejects.toThrow(message);
    expect(read(lsap, 'a.svelte')).toBe(text);
  });
});

describe('other changes', () => {
  const files = {
    'tax.ts': 'export function rate(year: number) {\n  return year;\n}\n\nexport const base = 1;\n',
    'a.vue': vue(
      "import { rate, base } from './tax';\n\nconst own = 1;\n\nfunction twice(a: number) {\n  return rate(a) * 2;\n}\n\nfunction more() {\n  return own;\n}",
      `<p @click="rate(1)" :a="rate(base)">{{ twice(2) }} {{ more() }} import { rate } from './tax'</p>`,
    ),
  };

  test('a signature changes in templates', async (context) => {
    const lsap = await session(context, files);
    const params = { locate: 'tax.ts:rate', parameters: 'region: string, year: number' };
    await expect(lsap.ask('changeSignature', { ...params, values: { region: '"eu"' } })).rejects.toThrow(/a\.vue/);
    await lsap.ask('changeSignature', { ...params, values: { region: "'eu'" } });
    expect(read(lsap, 'a.vue')).toContain(`<p @click="rate('eu', 1)" :a="rate('eu', base)">`);
    await lsap.ask('changeSignature', {
      locate: 'a.vue:twice',
      parameters: 'a: number, b: number',
      values: { b: '3' },
    });
    expect(read(lsap, 'a.vue')).toContain('{{ twice(2, 3) }}');
  });

  test('a move updates the imports of a component, and takes a function out of one', async (context) => {
    const lsap = await session(context, files);
    expect(await moved(lsap, { locate: 'tax.ts:rate', to: 'vat.ts' })).toContain(
      "import { base } from './tax';\nimport { rate } from './vat';\n",
    );
    const out = await moved(lsap, { locate: 'a.vue:twice', to: 'tax.ts' });
    expect(out).toContain("import { rate, base, twice } from './tax';\n\nconst own = 1;\n\nfunction more");
    expect(out).toContain("{{ more() }} import { rate } from './tax'</p>");
    expect(await refused(lsap, { locate: 'a.vue:more', to: 'tax.ts' })).toMatch(/needs own/);
    expect(await refused(lsap, { locate: 'tax.ts:base', to: 'a.vue' })).toMatch(/no plain module/);
    expect(await doubts(lsap, { locate: 'a.vue:own', to: 'tax.ts' })).toEqual([expect.stringMatching(/each instance/)]);
  });

  test('a file that a tool may import needs force to move', async (context) => {
    const lsap = await session(context, {
      'components/base/Button.vue': '<script>export default {}</script>',
      'components/Row.vue': '<template><p /></template>',
      'use.ts': 'export const useCart = () => 1;\n',
      'a.vue': vue("import Row from './components/Row.vue';\nuseCart();", '<Row /><button /><lazy-base-button />'),
    });
    for (const path of ['components/base/Button.vue', 'use.ts'])
      expect(await doubts(lsap, { path, to: 'lib/' })).toEqual([expect.stringMatching(/^a\.vue.*a tool may import/)]);
    expect(await moved(lsap, { path: 'components/Row.vue', to: 'Line.vue' })).toContain("Row from './Line.vue'");
  });

  test('what a route exports needs force to move, to be renamed or to go', async (context) => {
    const lsap = await session(context, { '+page.ts': 'export const ssr = false;\nconst own = 1;\n' });
    const locate = '+page.ts:ssr';
    expect(await doubts(lsap, { locate, to: 'a.ts' })).toEqual([expect.stringMatching(/a framework reads/)]);
    await expect(renamed(lsap, locate, 'other')).rejects.toThrow(/a framework looks/);
    await expect(lsap.ask('edit', { locate, operation: 'delete' })).rejects.toThrow(/a framework looks/);
    await renamed(lsap, '+page.ts:own', 'mine');
  });

  test('an edit works in a script, and leaves a symbol that the template uses', async (context) => {
    const lsap = await session(context, files);
    await lsap.ask('edit', { locate: 'a.vue:more', operation: 'replace', body: 'function more() {\n  return 2;\n}' });
    await lsap.ask('edit', { locate: 'a.vue:own', operation: 'delete' });
    expect(read(lsap, 'a.vue')).toBe(
      files['a.vue'].replace('const own = 1;\n\n', '').replace('return own', 'return 2'),
    );
    await expect(lsap.ask('edit', { locate: 'a.vue:twice', operation: 'delete' })).rejects.toThrow(/used at a\.vue:/);
    const broken = { locate: 'a.vue:more', operation: 'replace', body: 'function more( {' };
    await expect(lsap.ask('edit', broken)).rejects.toThrow(/syntax error/);
  });

  test('unused counts the uses in templates', async (context) => {
    const lsap = await session(context, {
      'a.svelte': svelte('export let size;\nfunction shown() {}\nfunction idle() {}', '{shown()} idle'),
      'a.html': '<script>function clicked() {}</script><p onclick="clicked()">',
    });
    const { items } = await lsap.ask('unused', { include_implicit: true });
    expect(items.map(({ name, status }) => `${name} ${status}`).sort()).toEqual([
      'clicked named_in_text',
      'idle unused',
      'size entry_point',
    ]);
  });
});
