import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { runningHere, sessionOn } from '../support/backends.js';
import { callersProject, serverLanguages } from '../support/callers.js';
import { failing, read, renamed } from '../support/changes.js';
import { contentsOf } from '../support/project.js';
import { monorepo, shopBackends, shops } from '../support/shop.js';

const replaced = (files, from, to) =>
  Object.fromEntries(Object.entries(files).map(([file, text]) => [file, text.replaceAll(from, to)]));
const everyBackend = [
  ...Object.entries(serverLanguages),
  ...[...new Set(Object.values(serverLanguages))].map((language) => ['none', language]),
];

test.for(runningHere(everyBackend))(
  'a first request renames every use, and undo restores it (%s, %s)',
  async ([backend, language], context) => {
    const { files, locate } = callersProject(language);
    const before = files(['alpha', 'beta']);
    const lsap = await sessionOn(context, backend, before);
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

test.for(runningHere(shopBackends))(
  'a method is renamed with the one that it overrides (%s, %s)',
  async ([backend, language, extension], context) => {
    const lsap = await sessionOn(context, backend, shops[language]);
    const before = contentsOf(lsap.root);
    await renamed(lsap, `shop.${extension}@cart.total`, 'amount');
    expect(contentsOf(lsap.root)).toEqual(replaced(before, 'total', 'amount'));
  },
);

describe.for(runningHere(['typescript-language-server', 'typescript7', 'none']))('%s', (backend) => {
  test('barrels and imports follow, aliases and keys stay', async (context) => {
    const lsap = await sessionOn(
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
    const lsap = await sessionOn(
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
    const lsap = await sessionOn(context, backend, monorepo);
    const before = contentsOf(lsap.root);
    await renamed(lsap, 'core/tax.ts:rate', 'levy');
    expect(contentsOf(lsap.root)).toEqual(replaced(before, 'rate', 'levy'));
  });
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

  test.for(runningHere(['gopls', 'none']))(
    'a method is renamed with its implementations (%s)',
    async (backend, context) => {
      const before = module('var _ Totaler = &Cart{}');
      const lsap = await sessionOn(context, backend, before);
      expect((await renamed(lsap, 'Totaler.Total', 'Amount')).diagnostics.introduced).toEqual([]);
      expect(contentsOf(lsap.root)).toEqual(replaced(before, /\bTotal\b/g, 'Amount'));
    },
  );

  test.for(runningHere(['gopls']))(
    'a call through an interface keeps its name when a method that only fits is renamed',
    async (backend, context) => {
      const before = module();
      const lsap = await sessionOn(context, backend, before);
      expect((await renamed(lsap, 'Cart.Total', 'Amount')).diagnostics.introduced).toEqual([]);
      expect(contentsOf(lsap.root)).toEqual(replaced(before, /(?<=Cart\) |c\.)Total/g, 'Amount'));
    },
  );

  test.for(runningHere(['none']))(
    'without a server, an interface that a renamed method fits is undecided',
    async (backend, context) => {
      const lsap = await sessionOn(context, backend, module('type Other interface{ Total() int }'));
      const preview = (locate) => lsap.ask('renamePreview', { locate, new_name: 'Amount' });
      expect(undecided(await preview('Cart.Total'))).toEqual(['2 undecided', '5 undecided', '6 undecided']);
      expect(undecided(await preview('Totaler.Total'))).toEqual(['6 undecided']);
    },
  );
});

test.for(
  runningHere([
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
  ]),
)('a name with two meanings keeps the other one (%s, %s)', async ([backend, file, text, locate, after], context) => {
  const lsap = await sessionOn(context, backend, { 'go.mod': 'module a\n\ngo 1.18\n', [file]: text });
  expect((await renamed(lsap, locate, 'load')).diagnostics.introduced).toEqual([]);
  expect(read(lsap, file)).toBe(after);
});
