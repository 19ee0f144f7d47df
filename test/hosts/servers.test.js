// The usual servers see no component and no notebook, so what they leave out there must still be found.
import { expect, test } from 'vitest';
import { read, renamed } from '../support/changes.js';
import { fixture } from '../support/fixture.js';

const notebook = (...source) => JSON.stringify({ cells: [{ cell_type: 'code', source }], nbformat: 4 }, null, 1);

test('with the TypeScript server, a rename reaches into components and out of them', async (context) => {
  const files = {
    'tsconfig.json': '{}',
    'tax.ts': 'export function rate() { return 1; }\nexport const twice = 2 * rate();\n',
    'a.svelte': `<script lang="ts">\nimport { rate } from './tax';\n</script>\n{rate()}\n`,
    'b.vue': `<script setup>\nimport { rate } from './tax';\n</script>\n<template>{{ rate() }}</template>\n`,
  };
  const lsap = await fixture(context, 'typescript-language-server', files);
  for (const [locate, name] of [
    ['tax.ts:rate', 'levy'],
    ['a.svelte:4@levy', 'duty'],
  ]) {
    await renamed(lsap, locate, name);
    for (const [file, text] of Object.entries(files)) expect(read(lsap, file)).toBe(text.replaceAll('rate', name));
  }
  await expect(lsap.ask('edit', { locate: 'tax.ts:duty', operation: 'delete' })).rejects.toThrow(/a\.svelte/);
});

test('with a Python server, a notebook adds its uses and its doubts', async (context) => {
  const lsap = await fixture(context, 'pylsp', {
    'tax.py': 'def rate(): ...\n\nclass Cart:\n    def total(self): ...\n',
    'a.ipynb': notebook('from tax import rate\n', 'def f(x): rate(), x.total()'),
  });
  await renamed(lsap, 'tax.py:rate', 'levy');
  expect(read(lsap, 'a.ipynb')).toBe(notebook('from tax import levy\n', 'def f(x): levy(), x.total()'));
  const { meta } = await lsap.ask('references', { locate: 'tax.py:Cart.total' });
  expect(meta).toMatchObject({ complete: false, undecided: [{ file_path: 'a.ipynb' }] });
});
