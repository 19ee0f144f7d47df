import { expect, test } from 'vitest';
import { typescriptChecksOnlySyntax } from '../../src/servers/catalog/checked-javascript.ts';
import { project } from '../support/fixture.js';
import { session } from '../support/session.js';

const SHOP = {
  'tax.ts': 'export function rate() {\n  const share = 1;\n  return share;\n}\n',
  'cart.ts': 'import { rate } from "./tax";\nrate();\n',
  'Cart.elm': '<script>import { rate } from "./tax"</script>\n<p>{{ share }}</p>\n',
  'Other.elm': '<p></p>\n',
  'page.html': '<p>{{ rate() }}</p>\n',
  'about.html': '<p>The rate is low.</p>\n',
  'README.md': 'rate\n',
};
const REPLACE = { locate: 'tax.ts:rate', operation: 'replace', body: 'export function rate(region) {}' };

test('a change names the files that only a grammar checked, and those that nothing did', async (context) => {
  const lsap = await session(context, SHOP);
  const { diagnostics, markdown, meta } = await lsap.ask('edit', REPLACE);
  expect(diagnostics).toMatchObject({
    checked_files: 2,
    syntax_only_paths: ['tax.ts', 'cart.ts'],
    unchecked_paths: ['Cart.elm', 'page.html'],
  });
  expect(markdown).toContain(
    'No new syntax errors. Checked 2 files.\nChecked for syntax only: tax.ts, cart.ts.\nNot checked: Cart.elm, page.html.\n',
  );
  expect(meta.complete).toBe(false);
});

test('the rename of a local variable affects no component', async (context) => {
  const lsap = await session(context, SHOP);
  const { rename_id } = await lsap.ask('renamePreview', { locate: 'tax.ts@share', new_name: 'part' });
  const { diagnostics, meta } = await lsap.ask('renameExecute', { rename_id });
  expect([diagnostics.unchecked_paths, meta.complete]).toEqual([[], true]);
});

const CALLERS = {
  'tax.py': 'def rate(region):\n    share = 1\n    return share\n',
  'named.py': 'region = 1\nshare = 2\n',
  'call.py': 'from tax import rate\n',
};

test.for([
  ['tax.py@share', ['tax.py']],
  ['tax.py@region', ['tax.py', 'named.py']],
])('the rename at %s and its undo check only the files that the name can reach', async ([locate, paths], context) => {
  const lsap = await session(context, CALLERS);
  const { rename_id } = await lsap.ask('renamePreview', { locate, new_name: 'part' });
  const done = await lsap.ask('renameExecute', { rename_id });
  const undone = await lsap.ask('undo', { undo_id: done.undo_id });
  expect([done, undone].map(({ diagnostics }) => diagnostics.syntax_only_paths)).toEqual([paths, paths]);
});

test('an edit of one word that declares nothing is not taken for a rename', async (context) => {
  const lsap = await session(context, { ...CALLERS, 'tax.py': 'def rate() -> int: ...\n' });
  const edit = { locate: 'tax.py:rate', operation: 'replace', body: 'def rate() -> str: ...' };
  expect((await lsap.ask('edit', edit)).diagnostics.syntax_only_paths).toEqual(['tax.py', 'call.py']);
});

test('the diagnostics of a folder name the code that nothing can check', async (context) => {
  const lsap = await session(context, SHOP);
  expect(await lsap.ask('diagnostics', {})).toMatchObject({
    syntax_only_paths: ['cart.ts', 'tax.ts'],
    unchecked_files: 2,
    unchecked_paths: ['Cart.elm', 'Other.elm'],
    markdown: expect.stringContaining('Not checked: Cart.elm, Other.elm.'),
  });
});

const CHECKED = '{ "compilerOptions": { "checkJs": true } }';

test.for([
  ['a.ts', '', {}, false],
  ['a.ts', '// @ts-nocheck\n', {}, true],
  ['a.js', '', {}, true],
  ['a.js', '// @ts-check\n', {}, false],
  ['lib/a.mjs', '', { 'jsconfig.json': CHECKED }, false],
  ['a.js', '', { 'tsconfig.json': '{ "compilerOptions": {\n// "checkJs": true\n} }' }, true],
  ['app/a.js', '', { 'app/tsconfig.json': '{ "extends": "../base" }', 'base.json': CHECKED }, false],
  ['a.js', '', { 'tsconfig.json': '{ "extends": "./tsconfig.json" }' }, true],
])('whether TypeScript checks only the syntax of %s (%#)', ([file, text, files, expected], context) => {
  expect(typescriptChecksOnlySyntax({ path: `${project(context, files)}/${file}`, text })).toBe(expected);
});
