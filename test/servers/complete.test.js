import { expect, test } from 'vitest';
import { callersProject, callsOf } from '../support/callers.js';
import { fixture, referenceLines } from '../support/fixture.js';
import * as projects from '../support/history-projects.js';
import { behindMock, range } from '../support/mock.js';
import { filesOf } from '../support/project.js';
import { monorepo } from '../support/shop.js';

const TYPESCRIPT_SERVERS = ['typescript-language-server', 'typescript7'];

test.for(TYPESCRIPT_SERVERS)('%s: a sibling package is searched', async (backend, context) => {
  const lsap = await fixture(context, backend, monorepo);
  expect(await callsOf(lsap, 'core/tax.ts:rate')).toEqual(['checkout:3']);
  expect(await callsOf(lsap, 'core/tax.ts:Cart.total')).toEqual(['checkout:4']);
});

test.for(TYPESCRIPT_SERVERS)('%s: files that the tsconfig leaves out are searched', async (backend, context) => {
  const use = (name, from) =>
    `import { carts } from '${from}';\nfunction ${name}() { carts.map((one) => one.total()); }\n`;
  const lsap = await fixture(context, backend, {
    'tsconfig.json': '{ "include": ["src"], "exclude": ["**/*.spec.ts"] }',
    'src/cart.ts': 'export class Cart { total() {} }\nexport const carts = [new Cart()];\n',
    'src/cart.spec.ts': use('spec', './cart'),
    'scripts/report.ts': use('report', '../src/cart'),
  });
  expect(await callsOf(lsap, 'Cart.total')).toEqual(['report:2', 'spec:2']);
});

test.for(TYPESCRIPT_SERVERS)('%s: a rename does not hide the files that it left closed', async (backend, context) => {
  const lsap = await fixture(context, backend, projects.typescript.main);
  const { rename_id } = await lsap.ask('renamePreview', { locate: 'src/index.ts:isLate', new_name: 'isDue' });
  await lsap.ask('renameExecute', { rename_id });
  const answer = await lsap.ask('references', { locate: 'src/types.ts@<|>open' });
  expect(referenceLines(answer)).toEqual([
    'src/types.ts:1 declaration',
    'test/a.ts:2 call',
    'test/b.ts:2 call',
    'test/c.ts:2 call',
  ]);
  expect(answer.meta.complete).toBe(true);
});

test('pyright: a file that its configuration leaves out counts alike before and after it is opened', async (context) => {
  const lsap = await fixture(context, 'pyright', projects.python.main);
  const first = await lsap.ask('references', { locate: 'Cart.total' });
  // Other params keep the answer from being a remembered one.
  const second = await lsap.ask('references', { locate: 'shop/cart.py:Cart.total' });
  expect(referenceLines(first)).toContain('tests/test_cart.py:6 call');
  expect([second.items, second.meta]).toEqual([first.items, first.meta]);
});

test('rust-analyzer: the first hover waits until the server has loaded', async (context) => {
  const lsap = await fixture(context, 'rust-analyzer', projects.rust.main);
  const { info } = await lsap.ask('inspect', { locate: 'Crate.total' });
  expect(info.hover).toContain('shop::cart::Crate');
});

const OTHERS = 600;
/** In each, `other` calls a namesake more often than lsap would ask about, on a value whose type syntax cannot tell. */
const commonNames = [
  ...TYPESCRIPT_SERVERS.map((backend) => [
    backend,
    {
      'tsconfig.json': '{}',
      'src/cart.ts': 'export class Cart { total() {} }\nexport class Box { total() {} }\n',
      'lib/other.ts': `import { Box } from '../src/cart';\nconst box = [new Box()].reverse()[0];\n${'box.total();\n'.repeat(OTHERS)}`,
    },
    'Cart.total',
    ['src/cart.ts:1 declaration'],
  ]),
  [
    'gopls',
    {
      ...filesOf(projects.go.main),
      'other/other_test.go': `package other\n\nimport "example.com/shop"\n\nfunc other(all map[int]struct{ shop.Box }) {\n${'\tall[0].Total()\n'.repeat(OTHERS)}\tshop.Carts[0].Total()\n}\n`,
      'tagged.go': '//go:build slow\n\npackage shop\n\nfunc slow(all map[int]struct{ Cart }) { all[0].Total() }\n',
    },
    'Cart.Total',
    [
      'cart.go:7 declaration',
      'cart_test.go:3 call',
      'cart_windows.go:3 call',
      `other/other_test.go:${OTHERS + 6} call`,
      'report/report.go:5 call',
      'tagged.go:5 call',
    ],
  ],
  [
    'rust-analyzer',
    {
      ...filesOf(projects.rust.main),
      'tests/other.rs': `fn other() {\n${'    shop::cart::make().1.total();\n'.repeat(OTHERS)}}\n`,
    },
    'Cart.total',
    ['src/cart.rs:4 declaration', 'src/gift.rs:1 call', 'src/report.rs:2 call', 'src/report.rs:4 call'],
  ],
];

test.for(commonNames)(
  "%s: silence decides a common name in the server's program, and nothing outside it",
  async ([backend, files, locate, expected], context) => {
    const answer = await (await fixture(context, backend, files)).ask('references', { locate });
    const places = referenceLines(answer).map((line) => line.replace(' unsure', ''));
    expect(places.sort()).toEqual(expected);
    expect(answer.meta.notes.join()).not.toMatch(/went unchecked/);
  },
);

test.for(TYPESCRIPT_SERVERS)(
  '%s: silence about an untyped value in JavaScript decides nothing',
  async (backend, context) => {
    const lsap = await fixture(context, backend, {
      'jsconfig.json': '{}',
      'cart.js': 'export class Cart { total() {} }\nexport const pay = (order) => order.total();\n',
    });
    const answer = await lsap.ask('references', { locate: 'Cart.total' });
    expect(referenceLines(answer)).toEqual(['cart.js:1 declaration', 'cart.js:2 call unsure']);
  },
);

test.for(TYPESCRIPT_SERVERS)('%s: silence about a value of type any decides nothing', async (backend, context) => {
  const lsap = await fixture(
    context,
    backend,
    `
    //- tsconfig.json
    { "compilerOptions": { "lib": ["es2022"] } }
    //- cart.ts
    export class Cart { total() {} }
    export const pay = (order: any) => order.total();
    export const peek = (box: object) => (box as any)
      .inner
      .total();
    export const other = (all: Map<string, { total(): void }>) => all.forEach((one) => one.total());
    export const parsed = (text: string) => [JSON.parse(text)].map((one) => one.total());
    export const sizes = (all: { [key: string]: number }[]) => all.reverse()[0].total;
    export const unpacked = (text: string) => [JSON.parse(text)].map(({ total }) => 1);
    export const loose = (all: { [key: string]: any }[]) => all.reverse()[0].total();
    `,
  );
  const answer = await lsap.ask('references', { locate: 'Cart.total' });
  expect(referenceLines(answer)).toEqual([
    'cart.ts:1 declaration',
    'cart.ts:2 call unsure',
    'cart.ts:5 call unsure',
    'cart.ts:7 call unsure',
    'cart.ts:9 declaration unsure',
    'cart.ts:10 call unsure',
  ]);
});

test.for(TYPESCRIPT_SERVERS)(
  '%s: silence about an import that it cannot follow decides nothing',
  async (backend, context) => {
    const lsap = await fixture(context, backend, {
      'tsconfig.json': '{}',
      'tax.ts': 'export function rate() {}\n',
      'cart.ts': "import { rate } from '@money';\nrate();\n",
    });
    const answer = await lsap.ask('references', { locate: 'tax.ts:rate' });
    expect(referenceLines(answer)).toEqual([
      'tax.ts:1 declaration',
      'cart.ts:1 import unsure',
      'cart.ts:2 call unsure',
    ]);
  },
);

test.for([
  [
    'rust-analyzer',
    'src/lib.rs',
    'pub struct Cart { size: u8 }\nfn f(cart: Cart) -> u8 { missing::wrap(cart).size }\n',
    { 'Cargo.toml': '[package]\nname = "shop"\nversion = "0.1.0"\nedition = "2021"\n' },
  ],
  [
    'gopls',
    'a.go',
    'package a; type Cart struct { size int }\nfunc f(cart Cart) int { return missing.Wrap(cart).size }\n',
    { 'go.mod': 'module shop\n' },
  ],
])(
  "%s: silence about a value of an unknown library's type decides nothing",
  async ([backend, file, text, files], context) => {
    const lsap = await fixture(context, backend, { ...files, [file]: text });
    const answer = await lsap.ask('references', { locate: 'Cart.size' });
    expect(referenceLines(answer)).toEqual([`${file}:1 declaration`, `${file}:2 read unsure`]);
  },
);

test('clangd without a compilation database: unopened files are searched, and a static namesake is not', async (context) => {
  const { files, locate } = callersProject('c');
  const other = 'static int rate(void) { return 2; }\nint other(void) { return rate(); }\n';
  const lsap = await fixture(context, 'clangd', { ...files(['alpha', 'beta']), 'other.c': other });
  expect(await callsOf(lsap, locate)).toEqual(['alpha:2', 'beta:2']);
});

test.for([
  ['gopls', 'go'],
  ['rust-analyzer', 'rust'],
])("search goes past %s's cap on workspace symbols", async ([backend, language], context) => {
  const names = Array.from({ length: 150 }, (_, index) => `use${index}`);
  const lsap = await fixture(context, backend, callersProject(language).files(names));
  const answer = await lsap.ask('search', { query: 'use', kinds: ['function'] });
  expect(answer).toMatchObject({ total: 150, meta: { complete: true } });
});

/** A server that knows only opened files: it reports the declaration, and places a name by its file. */
async function shortSighted(context, files) {
  const declaration = () => ({ uri: lsap.uri('cart.py'), range: range(1, 8, 5) });
  const definition = ({ textDocument: { uri } }, server) => {
    if (!server.openUris.includes(uri) || uri.includes('lost')) return null;
    return uri.includes('box') ? { uri, range: range(1, 8, 5) } : declaration();
  };
  const { lsap, server } = await behindMock(context, {
    files: { 'cart.py': 'class Cart:\n    def total(self): ...\n', ...files },
    capabilities: { referencesProvider: true, definitionProvider: true },
    handlers: { 'textDocument/references': () => [declaration()], 'textDocument/definition': definition },
  });
  const asked = () =>
    server.received('textDocument/definition').map(({ textDocument }) => textDocument.uri.split('/').at(-1));
  return { lsap, asked };
}

test('the server decides what it did not report; syntax rules out first, and verdicts are remembered', async (context) => {
  const { lsap, asked } = await shortSighted(context, {
    'use.py': 'def use(cart):\n    cart.total()\n',
    'box.py': 'class Box:\n    def total(self): ...\ndef use(box): box.total()\n',
    'lost.py': 'def use(thing):\n    thing.total()\n',
    'prose.py': '# total\ntotal = "total"\n',
  });
  for (let round = 0; round < 2; round++) {
    const answer = await lsap.ask('references', { locate: 'Cart.total' });
    expect(referenceLines(answer)).toEqual(['cart.py:2 declaration', 'use.py:2 call', 'lost.py:2 call unsure']);
    expect(answer.meta).toEqual({
      basis: 'composed',
      complete: false,
      notes: [expect.stringMatching(/1 reference marked unsure/)],
      accounted: { occurrences: 8, uses: 2, other_symbols: 3, text: 2, undecided: 1 },
      undecided: [{ file_path: 'lost.py', line: 2, reason: expect.stringMatching(/nothing could confirm/) }],
      skipped: [],
    });
  }
  expect(asked().filter((file) => file === 'use.py')).toHaveLength(1);
  expect(new Set(asked())).toEqual(new Set(['box.py', 'lost.py', 'use.py']));
});

test('the work for a very common name is bounded, and the answer says so', async (context) => {
  const { lsap, asked } = await shortSighted(context, {
    'use.py': `def use(cart):\n${'    cart.total()\n'.repeat(600)}`,
  });
  const { total, meta } = await lsap.ask('references', { locate: 'Cart.total' });
  expect([total, asked().length]).toEqual([601, 500]);
  expect(meta).toMatchObject({
    complete: false,
    accounted: { uses: 501, undecided: 100 },
    notes: expect.arrayContaining([expect.stringMatching(/^100 unsure places where `total` occurs went unchecked/)]),
  });
});

test('pyright: with more doubts than the limit, each is listed as unsure, and the account says so', async (context) => {
  const files = {
    '.lsap.toml': '[limits]\nconfirmations = 2\n',
    'cart.py': 'class Cart:\n    def total(self): ...\n\ndef bill(thing):\n' + '    thing.total()\n'.repeat(3),
  };
  const answer = await (await fixture(context, 'pyright', files)).ask('references', { locate: 'cart.py:Cart.total' });
  expect(referenceLines(answer)).toEqual([
    'cart.py:2 declaration',
    ...[5, 6, 7].map((line) => `cart.py:${line} call unsure`),
  ]);
  expect(answer.meta).toMatchObject({ complete: false, accounted: { uses: 1, other_symbols: 0, undecided: 3 } });
  expect(answer.meta.notes.join()).toMatch(/1 unsure place where `total` occurs went unchecked/);
});

test.for(TYPESCRIPT_SERVERS)('%s: a literal that fits a type by its shape leaves a doubt', async (backend, context) => {
  const lines = [
    'export interface Options { url: string; retries?: number }',
    "const kept = { url: 'a', retries: 1 };",
    "function make() { return { url: 'a', retries: 2 }; }",
    'const unfit = { retries: 3 };',
    "const other: { url: string; retries: number } = { url: 'a', retries: 4 };",
  ];
  const lsap = await fixture(context, backend, { 'tsconfig.json': '{}', 'a.ts': lines.join('\n') });
  const answer = await lsap.ask('references', { locate: 'a.ts:Options.retries' });
  expect(referenceLines(answer)).toEqual(['a.ts:1 declaration', 'a.ts:2 read unsure', 'a.ts:3 read unsure']);
  expect(answer.meta.complete).toBe(false);
});

test('a sample that finds no overlooked use ends the questions about a very common name', async (context) => {
  const { lsap, asked } = await shortSighted(context, {
    'lost.py': `def use(thing):\n${'    thing.total()\n'.repeat(600)}`,
  });
  const { meta } = await lsap.ask('references', { locate: 'Cart.total' });
  expect(asked()).toHaveLength(25);
  expect(meta).toMatchObject({ complete: false, accounted: { undecided: 600 } });
});

test.for([
  ['has loaded every library, and none has the name', 'ok', [], 'call'],
  ['knows a namesake in a library', 'ok', ['total'], 'call unsure'],
  ['could not load a library', 'warning', [], 'call unsure'],
])("a call in a macro's definition, when rust-analyzer %s", async ([, health, inLibraries, role], context) => {
  const declaration = () => ({ uri: lsap.uri('lib.rs'), range: range(1, 15, 5) });
  const { lsap, server } = await behindMock(context, {
    files: {
      'lib.rs': 'struct Cart;\nimpl Cart { fn total(&self) {} }\nmacro_rules! m { ($c:expr) => { $c.total() } }\n',
    },
    handlers: {
      initialize: () => ({
        capabilities: { referencesProvider: true, definitionProvider: true, workspaceSymbolProvider: true },
        serverInfo: { name: 'rust-analyzer' },
      }),
      'textDocument/references': () => [declaration()],
      'textDocument/definition': () => null,
      'workspace/symbol': ({ searchScope }) =>
        searchScope === 'workspace'
          ? [{ name: 'total', kind: 6, location: declaration() }]
          : inLibraries.map((name) => ({
              name,
              kind: 6,
              location: { uri: 'file:///library.rs', range: range(0, 0, 5) },
            })),
    },
  });
  server.notify('experimental/serverStatus', { health, quiescent: true });
  const answer = await lsap.ask('references', { locate: 'Cart.total' });
  expect(referenceLines(answer)).toEqual(['lib.rs:2 declaration', `lib.rs:3 ${role}`]);
});

test.for([
  [
    'gopls',
    'a generic interface',
    'a.go:Box.Get',
    'package a\ntype Box[T any] struct{}\nfunc (Box[T]) Get(T) {}\ntype Getter[T any] interface{ Get(T) }\nvar _ Getter[int] = Box[int]{}\n',
  ],
  [
    'gopls',
    'an interface that is asserted',
    'a.go:Box.Get',
    'package a\ntype Box struct{}\nfunc (Box) Get() {}\ntype Getter interface{ Get() }\nvar _ = interface{}(Box{}).(Getter)\n',
  ],
  [
    'pyright',
    'the other half of a union',
    'a.py:A.f',
    'class A:\n    def f(self): ...\nclass B:\n    def f(self): ...\n    def g(self): ...\ndef use(x: A | B): x.f()\n',
  ],
  [
    'typescript7',
    'a literal without a type',
    'a.ts:Size.width',
    'export interface Size { width: number }\nconst own: Size = { width: 1 };\nconst use = (size: Size) => size.width;\nconst all = [1].map((n) => ({ width: n }));\nall.map(use);\n',
  ],
])('%s: a rename leaves %s undecided', async ([backend, , locate, text], context) => {
  const files = { 'go.mod': 'module a\ngo 1.18\n', 'tsconfig.json': '{}', [locate.split(':')[0]]: text };
  const { meta } = await (await fixture(context, backend, files)).ask('renamePreview', { locate, new_name: 'Other' });
  expect(meta).toMatchObject({ complete: false, undecided: [{ line: 4 }] });
});

test('rust-analyzer: a name in code for another build is renamed from syntax', async (context) => {
  const lsap = await fixture(context, 'rust-analyzer', {
    'Cargo.toml': '[package]\nname = "shop"\nversion = "0.1.0"\nedition = "2021"\n',
    'src/lib.rs':
      '#[cfg(windows)]\nfn rate(size: u8) -> u8 { size }\npub struct Cart { size: u8 }\nfn f(Cart { ref size }: Cart) {}\n',
  });
  const renamed = async (locate) => {
    const { changes, meta } = await lsap.ask('renamePreview', { locate, new_name: 'count' });
    return [meta.complete, changes[0].diffs.at(-1).modified];
  };
  expect(await renamed('src/lib.rs:2:9')).toEqual([true, 'fn rate(count: u8) -> u8 { count }']);
  expect((await renamed('src/lib.rs:Cart.size'))[1]).toBe('fn f(Cart { count: ref size }: Cart) {}');
});
