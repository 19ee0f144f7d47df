import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { callersProject, serverLanguages } from '../support/callers.js';
import { failing, read, renamed } from '../support/changes.js';
import { fixture, sharedFixture } from '../support/fixture.js';
import { contentsOf, writeFiles } from '../support/project.js';
import { monorepo, shopBackends, shops } from '../support/shop.js';

const replaced = (files, from, to) =>
  Object.fromEntries(Object.entries(files).map(([file, text]) => [file, text.replaceAll(from, to)]));
const everyBackend = [
  ...Object.entries(serverLanguages),
  ...[...new Set(Object.values(serverLanguages))].map((language) => ['none', language]),
];

test.for(everyBackend)(
  'a first request renames every use, and undo restores it (%s, %s)',
  async ([backend, language], context) => {
    const { files, locate } = callersProject(language);
    const before = files(['alpha', 'beta']);
    const lsap = await fixture(context, backend, before);
    const preview = await lsap.ask('renamePreview', { locate, new_name: 'levy' });
    expect(preview).toMatchObject({ old_name: 'rate', applied: false, meta: { complete: true } });
    expect(contentsOf(lsap.root)).toEqual(before);

    const done = await lsap.ask('rename', { mode: 'execute', rename_id: preview.rename_id });
    expect(contentsOf(lsap.root)).toEqual(replaced(before, /\brate\b/g, 'levy'));
    expect(done).toMatchObject({
      applied: true,
      changes: preview.changes,
      diagnostics: { introduced: [], resolved: [] },
    });
    expect(done.meta).toMatchObject({ complete: true });
    await lsap.ask('undo', { undo_id: done.undo_id });
    expect(contentsOf(lsap.root)).toEqual(before);
    expect(await lsap.failure('undo', { undo_id: done.undo_id })).toMatchObject(failing('stale', /undone already/));
  },
);

test.for(shopBackends)(
  'a method is renamed with the one that it overrides (%s, %s)',
  async ([backend, language, extension], context) => {
    const lsap = await fixture(context, backend, shops[language]);
    const before = contentsOf(lsap.root);
    await renamed(lsap, `shop.${extension}@cart.total`, 'amount');
    expect(contentsOf(lsap.root)).toEqual(replaced(before, 'total', 'amount'));
  },
);

describe.for(['typescript-language-server', 'typescript7', 'none'])('%s', (backend) => {
  test('barrels and imports follow, aliases and keys stay', async (context) => {
    const lsap = await fixture(
      context,
      backend,
      `
      //- tsconfig.json
      {}
      //- tax.ts
      const rate = 1; // the rate
      export { rate };
      //- index.ts
      export { rate } from './tax';
      //- use.ts
      import { rate, rate as vat } from './index';
      export const all = [{ rate }, vat, 'rate'];
    `,
    );
    const done = await renamed(lsap, 'use.ts:rate', 'levy');
    expect(contentsOf(lsap.root)).toMatchObject({
      'tax.ts': 'const levy = 1; // the rate\nexport { levy };\n',
      'index.ts': "export { levy } from './tax';\n",
      'use.ts': "import { levy, levy as vat } from './index';\nexport const all = [{ rate: levy }, vat, 'rate'];\n",
    });
    expect(done.leftovers.map(({ reason }) => reason)).toEqual(['comment', 'string']);
    await renamed(lsap, 'use.ts:2@vat', 'tithe');
    expect(read(lsap, 'use.ts')).toBe(
      "import { levy, levy as tithe } from './index';\nexport const all = [{ rate: levy }, tithe, 'rate'];\n",
    );
  });

  test('CommonJS exports keep working', async (context) => {
    const lsap = await fixture(
      context,
      backend,
      `
      //- jsconfig.json
      {}
      //- tax.js
      function short() {}
      function keyed() {}
      function assigned() {}
      module.exports = { short, keyed: keyed };
      module.exports.assigned = assigned;
      //- use.js
      const { short, keyed } = require('./tax');
      const tax = require('./tax');
      console.log([short, keyed, tax.short, tax.keyed, tax.assigned].map((one) => typeof one).join());
    `,
    );
    for (const name of ['short', 'keyed', 'assigned']) await renamed(lsap, `tax.js@function <|>${name}`, `${name}2`);
    expect(read(lsap, 'tax.js')).toMatch(/^function short2\(\) {}\nfunction keyed2\(\) {}\nfunction assigned2/);
    expect(execFileSync(process.execPath, ['use.js'], { cwd: lsap.root, encoding: 'utf8' })).toBe(
      'function,function,function,function,function\n',
    );
  });

  test('a sibling package is renamed too', async (context) => {
    const lsap = await fixture(context, backend, monorepo);
    const before = contentsOf(lsap.root);
    await renamed(lsap, 'core/tax.ts:rate', 'levy');
    expect(contentsOf(lsap.root)).toEqual(replaced(before, 'rate', 'levy'));
  });
});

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

test.for([
  ['a use that depends on a type', 'Cart.total', 'def pay(cart): return cart.total()\n'],
  ['a keyword argument', 'cart.py@region', 'Cart().total(region=1)\n'],
])('with no server, %s is undecided, so applying needs force', async ([, locate, use], context) => {
  const lsap = await fixture(context, 'none', { 'cart.py': `class Cart:\n    def total(self, region): ...\n${use}` });
  const { rename_id, leftovers, meta, markdown } = await lsap.ask('renamePreview', { locate, new_name: 'other' });
  expect(leftovers).toMatchObject([{ reason: 'undecided', location: { range: { start: { line: 3 } } } }]);
  expect(meta).toMatchObject({ basis: 'syntax', complete: false });
  expect(markdown).toContain(`rename_id=${rename_id} and force`);
  expect(await lsap.failure('renameExecute', { rename_id })).toMatchObject({ data: { needs_force: true } });
  expect(read(lsap, 'cart.py')).not.toContain('other');
  await lsap.ask('renameExecute', { rename_id, force: true });
  expect(read(lsap, 'cart.py').split('\n').slice(1, 3)).toEqual([expect.stringContaining('other'), use.trim()]);
});

describe('a bad new name', () => {
  const shared = sharedFixture(
    'none',
    `
    //- tax.py
    def rate(region): return len(region)
    def other(): ...
    class Cart:
        def total(self): ...
        def count(self): ...
    //- use.py
    from tax import rate
    def pay(amount):
        price = 1
        return rate(price), amount
    def apart(levy): ...
  `,
  );
  test.for([
    ['tax.py:rate', '2x', /not a valid name/],
    ['tax.py:rate', 'a b', /not a valid name/],
    ['tax.py:rate', 'a.b', /not a valid name/],
    ['tax.py:rate', 'class', /reserved/],
    ['tax.py:rate', 'rate', /already/],
    ['tax.py:rate', 'other', /collide .* tax\.py:2/],
    ['tax.py:rate', 'len', /collide .* tax\.py:1/],
    ['tax.py:rate', 'pay', /collide .* use\.py:2/],
    ['tax.py:rate', 'price', /collide .* use\.py:3/],
    ['use.py@price', 'amount', /collide .* use\.py:2/],
    ['use.py@price', 'rate', /collide .* use\.py:4/],
    ['Cart.total', 'count', /collide .* tax\.py:5/],
  ])('%s to %s is refused', async ([locate, new_name, message], context) => {
    const lsap = await shared(context);
    expect(await lsap.failure('renamePreview', { locate, new_name })).toMatchObject({
      code: -32602,
      message: expect.stringMatching(message),
    });
  });

  test.for([
    ['tax.py:rate', 'levy', 3],
    ['tax.py:rate', 'count', 3],
    ['use.py@price', 'other', 2],
    ['Cart.total', 'rate', 1],
  ])('%s to %s is no collision', async ([locate, new_name, places], context) => {
    expect((await (await shared(context)).ask('renamePreview', { locate, new_name })).total_occurrences).toBe(places);
  });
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

describe("Go's interfaces", () => {
  const module = (...more) => ({
    'go.mod': 'module shop\n\ngo 1.18\n',
    'a.go': [
      'package shop',
      'type Totaler interface{ Total() int }',
      'type Cart struct{}',
      'func (c *Cart) Total() int { return 1 }',
      'func Sum(t Totaler, c *Cart) int { return t.Total() + c.Total() }',
      ...more,
    ].join('\n'),
  });
  const undecided = ({ leftovers }) =>
    leftovers.map(({ location, reason }) => `${location.range.start.line} ${reason}`);

  test.for(['gopls', 'none'])('a method is renamed with its implementations (%s)', async (backend, context) => {
    const before = module('var _ Totaler = &Cart{}');
    const lsap = await fixture(context, backend, before);
    expect((await renamed(lsap, 'Totaler.Total', 'Amount')).diagnostics.introduced).toEqual([]);
    expect(contentsOf(lsap.root)).toEqual(replaced(before, /\bTotal\b/g, 'Amount'));
  });

  test('a call through an interface keeps its name when a method that only fits is renamed', async (context) => {
    const before = module();
    const lsap = await fixture(context, 'gopls', before);
    expect((await renamed(lsap, 'Cart.Total', 'Amount')).diagnostics.introduced).toEqual([]);
    expect(contentsOf(lsap.root)).toEqual(replaced(before, /(?<=Cart\) |c\.)Total/g, 'Amount'));
  });

  test('without a server, an interface that a renamed method fits is undecided', async (context) => {
    const lsap = await fixture(context, 'none', module('type Other interface{ Total() int }'));
    const preview = (locate) => lsap.ask('renamePreview', { locate, new_name: 'Amount' });
    expect(undecided(await preview('Cart.Total'))).toEqual(['2 undecided', '5 undecided', '6 undecided']);
    expect(undecided(await preview('Totaler.Total'))).toEqual(['6 undecided']);
  });
});

test.for([
  ['a.rs', 'struct P { x: u8 }\nfn new(x: u8) -> P { P { x } }\nfn get(p: P) -> u8 { let P { x } = p; x }\n', 'P.x'],
  ['a.ts', 'interface P { x: 1 }\nconst make = (x: 1): P => ({ x });\nconst get = ({ x }: P) => x;\n', 'P.x'],
  ['test_a.py', '@pytest.fixture\ndef x(): ...\ndef test_a(x): ...\n', 'x', [3]],
])(
  'a shorthand key or a fixture parameter is undecided (%s)',
  async ([file, text, locate, lines = [2, 3]], context) => {
    const lsap = await fixture(context, 'none', { [file]: text });
    const { leftovers, meta } = await lsap.ask('renamePreview', { locate, new_name: 'other' });
    expect(leftovers.map(({ location, reason }) => [location.range.start.line, reason])).toEqual(
      lines.map((line) => [line, 'undecided']),
    );
    expect(meta.complete).toBe(false);
  },
);

test.for([
  [
    'none',
    'a.ts',
    'const api = { get() {} };\nconst { get } = api;\n',
    'api.get',
    'const api = { load() {} };\nconst { load: get } = api;\n',
  ],
  [
    'typescript-language-server',
    'a.ts',
    'const { get } = { get: 1 };\nexport const b = get;\n',
    'a.ts:1:9',
    'const { get: load } = { get: 1 };\nexport const b = load;\n',
  ],
  [
    'gopls',
    'a.go',
    'package a\ntype get struct{}\ntype B struct{ *get }\nvar b = B{get: nil}.get\n',
    'a.go:2:6',
    'package a\ntype load struct{}\ntype B struct{ *load }\nvar b = B{load: nil}.load\n',
  ],
])('a name with two meanings keeps the other one (%s, %s)', async ([backend, file, text, locate, after], context) => {
  const lsap = await fixture(context, backend, { 'go.mod': 'module a\n\ngo 1.18\n', [file]: text });
  expect((await renamed(lsap, locate, 'load')).diagnostics.introduced).toEqual([]);
  expect(read(lsap, file)).toBe(after);
});

test.for([
  ['TraceAttribute', 'Trace'],
  ['Tracer', 'Tracer'],
])('a C# attribute that is written without its suffix follows (%s)', async ([name, short], context) => {
  const text = (full, brief) => `class ${full} : System.Attribute {}\n[${brief}] class A {}\n[${full}] class B {}\n`;
  const lsap = await fixture(context, 'none', { 'a.cs': text('AuditAttribute', 'Audit') });
  await renamed(lsap, 'AuditAttribute', name);
  expect(read(lsap, 'a.cs')).toBe(text(name, short));
});

test('with no server, a Java file moves with its class, and a Rust module in a file is refused', async (context) => {
  const rust = { 'lib.rs': 'mod util;\n', 'util.rs': '' };
  const lsap = await fixture(context, 'none', { ...rust, 'Calc.java': 'public class Calc {}\n' });
  await renamed(lsap, 'Calc', 'Sums');
  expect(contentsOf(lsap.root)).toEqual({ ...rust, 'Sums.java': 'public class Sums {}\n' });
  expect(await lsap.failure('renamePreview', { locate: 'lib.rs@util', new_name: 'tools' })).toMatchObject(
    failing('unsupported', /takes a server/),
  );
});
