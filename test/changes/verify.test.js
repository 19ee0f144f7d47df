import { expect, test } from 'vitest';
import { failing, read } from '../support/changes.js';
import { fixture } from '../support/fixture.js';
import { contentsOf } from '../support/project.js';

test.for([
  [
    'typescript-language-server',
    'a.ts:Box',
    'export type Box = {};\n',
    'export type Box<in out T> = { value: T };',
    'export type Box<in out T> = { value: };',
  ],
  [
    'typescript7',
    'a.ts:Box',
    'export type Box = {};\n',
    'export type Box<in out T> = { value: T };',
    'export type Box<in out T> = { value: };',
  ],
  ['pyright', 'a.py:f', 'def f(): ...\n', 'def f[T = int](a: T) -> T: return a', 'def f[T = int](a: T) -> T: return ('],
  [
    'clangd',
    'a.c:f',
    'int f(int a) { return a; }\n',
    'int f(int a) { switch (a) { case 1 ... 3: return 1; } return a; }',
    'int f(int a) { return a }}',
  ],
])(
  '%s overrules the grammar on code that only it knows',
  async ([backend, locate, before, valid, invalid], context) => {
    const [file] = locate.split(':');
    const files = { [file]: before, 'pyrightconfig.json': '{ "pythonVersion": "3.13" }' };
    const lsap = await fixture(context, backend, files);
    expect((await lsap.failure('edit', { locate, operation: 'replace', body: invalid })).message).toMatch(
      /syntax error/,
    );
    expect(contentsOf(lsap.root)).toEqual(files);
    const { meta, diagnostics } = await lsap.ask('edit', { locate, operation: 'replace', body: valid });
    expect(meta.notes.join()).toMatch(/the server accepts it/);
    expect(diagnostics.introduced).toEqual([]);
    expect(contentsOf(lsap.root)).toEqual({ ...files, [file]: `${valid}\n` });
  },
);

test('a server that finds no syntax errors at all does not overrule the grammar', async (context) => {
  const lsap = await fixture(context, 'pylsp', { 'a.py': 'def f(): ...\n' });
  const plugins = Object.fromEntries(['pyflakes', 'pycodestyle', 'mccabe'].map((name) => [name, { enabled: false }]));
  lsap.notify('workspace/didChangeConfiguration', { settings: { pylsp: { plugins } } });
  const { message } = await lsap.failure('edit', { locate: 'a.py:f', operation: 'replace', body: 'def f(:' });
  expect(message).toMatch(/syntax error/);
  expect(read(lsap, 'a.py')).toBe('def f(): ...\n');
});

test.for([
  [
    'typescript-language-server',
    'cart.ts@./<|>tax',
    { 'tax.ts': 'export const rate = 1;\n', 'cart.ts': 'import { rate } from "./tax.js";\n' },
  ],
  ['pyright', 'cart.py@import <|>tax', { 'tax.py': 'rate = 1\n', 'cart.py': 'import tax\ntax.rate\n' }],
  ['pyright', 'cart.py@<|>tax.rate', { 'tax.py': 'rate = 1\n', 'cart.py': 'import tax\ntax.rate\n' }],
  ['pyright', 'cart.py@import <|>tax', { 'shop/tax.py': 'rate = 1\n', 'cart.py': 'from shop import tax\ntax.rate\n' }],
])('%s does not get to rewrite the path of an import (%s)', async ([backend, locate, files], context) => {
  const lsap = await fixture(context, backend, files);
  expect(await lsap.failure('renamePreview', { locate, new_name: 'levy' })).toMatchObject(failing('unsupported'));
});

test("a method is not renamed into an override of a library's", async (context) => {
  const files = { 'a.py': 'import threading\nclass Job(threading.Thread):\n    def go(self): ...\n' };
  const params = { locate: 'a.py:Job.go', new_name: 'start' };
  const withServer = await fixture(context, 'pyright', files);
  expect((await withServer.failure('renamePreview', params)).message).toMatch(/collide with Thread\.start/);
  const alone = await fixture(context, 'none', files);
  expect((await alone.ask('renamePreview', params)).markdown).toMatch(/cannot see whether `Thread` has a member/);
});
