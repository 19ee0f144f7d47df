import fs from 'node:fs';
import { expect, test } from 'vitest';
import { callersProject } from '../support/callers.js';
import { failing, renamed } from '../support/changes.js';
import { fixture } from '../support/fixture.js';
import { contentsOf, writeFiles } from '../support/project.js';
import { shops } from '../support/shop.js';

const replaced = (files, from, to) =>
  Object.fromEntries(Object.entries(files).map(([file, text]) => [file, text.replaceAll(from, to)]));

test('renaming a Rust module moves its file, and undo moves it back', async (context) => {
  const before = callersProject('rust').files(['alpha']);
  const lsap = await fixture(context, 'rust-analyzer', before);
  const { changes, undo_id } = await renamed(lsap, 'src/lib.rs@tax', 'levy');
  expect(changes).toContainEqual({ file_path: 'src/tax.rs', new_file_path: 'src/levy.rs', diffs: [] });
  const { 'src/tax.rs': moved, ...rest } = replaced(before, 'tax', 'levy');
  expect(contentsOf(lsap.root)).toEqual({ ...rest, 'src/levy.rs': moved });
  await lsap.ask('undo', { undo_id });
  expect(contentsOf(lsap.root)).toEqual(before);
});

test('a method on a prototype is renamed, though TypeScript 7 has no edits for it', async (context) => {
  const before = {
    'a.js':
      'function Cart() {}\nCart.prototype.total = function () {};\nCart.prototype.pay = function () { this.total(); };\n',
  };
  const lsap = await fixture(context, 'typescript7', before);
  await renamed(lsap, 'a.js:2:16', 'sum');
  expect(contentsOf(lsap.root)).toEqual(replaced(before, 'total', 'sum'));
});

test('an exported function expression with a name of its own keeps its callers', async (context) => {
  const before = {
    'tax.js': 'exports.rate = function rate() {};\n',
    'cart.js': "const tax = require('./tax');\ntax.rate();\n",
  };
  const lsap = await fixture(context, 'typescript7', before);
  await renamed(lsap, 'tax.js:1:9', 'levy');
  expect(contentsOf(lsap.root)).toEqual(replaced(before, '.rate', '.levy'));
});

test('a key that is destructured with a default value is renamed', async (context) => {
  const text = 'export interface H { f: number }\nexport const get = ({ f = 1 }: Partial<H>) => f;\n';
  const lsap = await fixture(context, 'typescript7', { 'tsconfig.json': '{}', 'a.ts': text });
  await renamed(lsap, 'a.ts:H.f', 'g');
  expect(contentsOf(lsap.root)['a.ts']).toBe(text.replace('f: number', 'g: number').replace('f = 1', 'g: f = 1'));
});

test('an old error whose message gains a suggestion is not new', async (context) => {
  const lsap = await fixture(context, 'typescript7', {
    'tsconfig.json': '{}',
    'a.ts': 'export const rate = { size: 1 };\nrate.counts;\n',
  });
  const { diagnostics } = await renamed(lsap, 'a.ts@size', 'count');
  expect(diagnostics).toMatchObject({ introduced: [], resolved: [], unchanged: 1 });
});

const FITTING = {
  'tsconfig.json': '{}',
  'sized.ts':
    '// Only the compiler can tell what this asks for.\nexport type Sized = Record<Lowercase<"SIZE">, number>;\n',
  'box.ts': 'export class Box {\n  size = 1;\n}\n',
  'use.ts':
    'import { Box } from "./box";\nimport type { Sized } from "./sized";\nexport const one: Sized = new Box();\n',
};

test('a rename or a deletion that adds errors is taken back, unless it is forced', async (context) => {
  const lsap = await fixture(context, 'typescript7', FITTING);
  const takenBack = failing('unsupported', /taken back.* at use\.ts:\d.*Pass force/);
  expect(await lsap.failure('edit', { locate: 'box.ts:Box.size', operation: 'delete' })).toMatchObject(takenBack);
  const { rename_id } = await lsap.ask('renamePreview', { locate: 'box.ts:Box.size', new_name: 'count' });
  expect(await lsap.failure('renameExecute', { rename_id })).toMatchObject(takenBack);
  expect(contentsOf(lsap.root)).toEqual(FITTING);
  const { diagnostics } = await lsap.ask('renameExecute', { rename_id, force: true });
  expect(diagnostics.introduced).toMatchObject([{ file_path: 'use.ts' }]);
  expect(contentsOf(lsap.root)['box.ts']).toContain('count');
});

test.for([
  ['a file that it changes', { 'shop.py': 'from tax import rate\n' }],
  ['a new use', { 'new.py': 'import tax\ntax.rate(1)\n' }],
  ['the declaration', { 'tax.py': 'x = 1\n' }],
])('a rename is stale after a write to %s', async ([, files], context) => {
  const lsap = await fixture(context, 'pyright', shops.python);
  const { rename_id } = await lsap.ask('renamePreview', { locate: 'tax.py:rate', new_name: 'levy' });
  const before = contentsOf(writeFiles(lsap.root, files));
  expect(await lsap.failure('renameExecute', { rename_id, force: true })).toMatchObject(failing('stale'));
  expect(contentsOf(lsap.root)).toEqual(before);
});

test('exclusions are relative paths or globs, and what they break is reported', async (context) => {
  const use = 'from tax import rate\n';
  const lsap = await fixture(context, 'pyright', {
    'tax.py': 'def rate(): ...\n',
    'a/skip.py': use,
    'b/c.py': use,
    'd.py': use,
  });
  const { rename_id } = await lsap.ask('renamePreview', { locate: 'tax.py:rate', new_name: 'levy' });
  fs.writeFileSync(`${lsap.root}/unrelated.py`, 'x = 1\n');
  for (const bad of ['/etc/x', '../x', 'a/../../x', 'C:\\x'])
    expect((await lsap.failure('renameExecute', { rename_id, exclude_files: [bad] })).code).toBe(-32602);
  const done = await lsap.ask('renameExecute', { rename_id, exclude_files: ['sk*.py', 'b'] });
  expect(done.changes.map(({ file_path }) => file_path)).toEqual(['d.py', 'tax.py']);
  expect(done.diagnostics.introduced.map(({ file_path }) => file_path).sort()).toEqual(['a/skip.py', 'b/c.py']);
});

test("a library's symbol, and a method that overrides one, are not renamed", async (context) => {
  const lsap = await fixture(context, 'pyright', {
    'a.py': 'import json\nclass E(json.JSONEncoder):\n    def default(self, o): json.dumps(o)\n',
  });
  for (const locate of ['a.py@dumps', 'a.py:E.default'])
    expect(await lsap.failure('renamePreview', { locate, new_name: 'x' })).toMatchObject(failing('outside_workspace'));
});
