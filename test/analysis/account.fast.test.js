import { expect, test } from 'vitest';
import { referenceLines } from '../support/fixture.js';
import { session } from '../support/session.js';

const python = {
  'shop/tax.py': 'def rate(): ...\nclass Cart:\n    def total(self, region): ...\n    def visit_add(self): ...\n',
};
const withTyped = { 'a.py': 'def f(typed=False): ...\n' };
const sized = 'class A:\n    def __init__(self): self.size = 1\n';
const typescript = {
  'tax.ts': 'export function rate() {}\nexport interface Hooks { before: 1 }\nexport class Cart { onAdd() {} }\n',
};

test('every occurrence is counted once, in files of every kind', async (context) => {
  const lsap = await session(context, {
    ...python,
    'use.py': 'from shop.tax import rate as levy\nlevy()  # the rate\nprint("rate")\ndef f(rate): return rate\n',
    'README.md': 'The rate, and shop.tax.rate.\n',
    'a.go': 'package a\nvar rate = 1\n',
    'page.html': '<p>A rate of {{ rate }}</p>\n',
  });
  const { meta } = await lsap.ask('references', { locate: 'shop/tax.py:rate' });
  expect(meta).toMatchObject({
    complete: false,
    accounted: { occurrences: 13, uses: 4, other_symbols: 3, text: 5, undecided: 1 },
    undecided: [{ file_path: 'page.html', line: 1, reason: 'lsap cannot parse this part of .html files' }],
    skipped: [],
  });
});

const doubts = [
  ['a component', typescript, 'rate', 'Cart.riot', "<script setup>\nimport { rate } from './tax';\n</script>", 2],
  ['a component named like a document', typescript, 'rate', 'History.vue', '{{ rate() }}', 1],
  ['an unknown format', typescript, 'rate', 'a.xyz', 'call rate', 1],
  ['minified code', typescript, 'Cart.onAdd', 'a.min.js', 'a.onAdd()', 1],
  ['minified code that imports', typescript, 'rate', 'a.min.js', 'import{rate as a}from"./tax"', 1],
  ['an extension language', python, 'rate', 'fast.pyx', 'cdef int x = rate()', 1],
  ['a mock target', python, 'rate', 'test_a.py', '@patch("shop.tax.rate")\ndef test_a(): ...', 1],
  ['a mock target on an instance', python, 'Cart.total', 'test_a.py', 'patch("shop.views.cart.total")', 1],
  ['an entry point', python, 'rate', 'pyproject.toml', '[project.scripts]\nshop = "shop.tax:rate"', 2],
  ['getattr', python, 'rate', 'a.py', 'from shop import tax\ngetattr(\n    tax,\n    "rate",\n)', 4],
  ['a string that reaches a lookup', python, 'Cart.total', 'a.py', 'key = "total"\ndef f(x): getattr(x, key)', 1],
  [
    'a name built from a prefix',
    python,
    'Cart.visit_add',
    'a.py',
    'def f(v, kind):\n    getattr(v, "visit_" + kind)()',
    2,
  ],
  [
    'a formatted name',
    python,
    'Cart.visit_add',
    'a.py',
    'def f(v, kind):\n    name = f"visit_{kind}"\n    getattr(v, name)()',
    2,
  ],
  [
    'a constant that reaches a lookup',
    python,
    'rate',
    'a.py',
    'from shop import tax\nN = "rate"\ngetattr(tax, N)',
    [2, 3],
  ],
  ['a field of a format string', python, 'Cart.total', 'a.py', 'def f(cart): "{0.total}".format(cart)', 1],
  ['a type in a comment', typescript, 'Hooks', 'a.js', '/** @type {import("./tax").Hooks} */\nlet hooks;', 1],
  ['a literal of the same shape', typescript, 'Cart.onAdd', 'a.ts', 'export const fake = { onAdd() {} };', 1],
  ['a named argument', python, 'shop/tax.py@region', 'a.py', 'def f(cart): cart.total(region=1)', 1],
  [
    'an argument that is passed on',
    withTyped,
    'a.py@typed',
    'b.py',
    'from a import f\ndef w(**kw): f(**kw)\nw(typed=1)',
    3,
  ],
  ['an argument of a function value', withTyped, 'a.py@typed', 'b.py', 'from a import f\nrun(f).go(typed=1)', 2],
  [
    'the key of a typed dictionary',
    { 'a.py': 'class A(TypedDict):\n    size: int\n' },
    'A.size',
    'b.py',
    'a["size"]',
    1,
  ],
  [
    'a key that its class looks up',
    { 'a.py': 'class A:\n    size = 1\n    def get(self, k): return getattr(self, k)\n' },
    'A.size',
    'b.py',
    'a.get("size")',
    1,
  ],
  ['an event that an interface describes', typescript, 'Hooks.before', 'a.ts', "bus.on('before', f);", 1],
  [
    'an argument that its class stores by name',
    { 'a.py': `${sized}    def set(self, **kw): self.__dict__.update(kw)\n` },
    'A.size',
    'b.py',
    'make().set(size=1)',
    1,
  ],
  [
    'a prefix that selects members',
    python,
    'Cart.visit_add',
    'a.py',
    'for name, m in getmembers(c):\n    name.startswith("visit_")',
    2,
  ],
  ['a key type', typescript, 'Hooks.before', 'a.ts', "merge(a, b, 'before');", 1],
  ['a computed key', typescript, 'Cart.onAdd', 'a.ts', 'cart[`on${kind}`]();', 1],
  [
    'a Go template',
    { 'a.go': 'package a\ntype T struct{ Name string }\n' },
    'T.Name',
    'b.go',
    'package a\nvar t = "Hi {{ .Name }}"',
    2,
  ],
  [
    'an attribute',
    { 'lib.rs': 'mod a;\npub fn rate() {}\n' },
    'rate',
    'a.rs',
    '#[serde(default = "crate::rate")]\nstruct A;',
    1,
  ],
];

test.for(doubts)(
  '%s leaves references incomplete, and a rename needs force',
  async ([, files, locate, file, text, line], context) => {
    const lsap = await session(context, { ...files, [file]: `${text}\n` });
    const answer = await lsap.ask('references', { locate });
    expect(answer.meta).toMatchObject({
      complete: false,
      undecided: [line].flat().map((one) => ({ file_path: file, line: one })),
    });
    expect(referenceLines(answer).at(-1)).toMatch(new RegExp(`^${file}:${[line].flat().at(-1)} \\w+ unsure$`));
    const { rename_id, leftovers } = await lsap.ask('renamePreview', { locate, new_name: 'other' });
    expect(leftovers[0]).toMatchObject({ reason: 'undecided', location: { file_path: file } });
    expect(await lsap.failure('renameExecute', { rename_id })).toMatchObject({
      data: { needs_force: true },
      message: expect.stringContaining(`${file}:${[line].flat()[0]}`),
    });
  },
);

test.for([
  ['prose', python, 'rate', 'docs/a.md', '`shop.tax.rate()` gives the rate.'],
  ['minified code that imports nothing', typescript, 'rate', 'a.min.js', 'function rate(){}'],
  ['an argument that nothing passes on', withTyped, 'a.py@typed', 'b.py', 'def w(**kw): ...\nw(typed=1)'],
  ['the key of a dictionary', python, 'Cart.total', 'a.py', 'def f(x, key): getattr(x, key)\nx["total"]'],
  ['an event or a type test', typescript, 'Cart.onAdd', 'a.ts', "bus.on('onAdd', f); typeof f === 'onAdd';"],
  ['a title', typescript, 'Cart.onAdd', 'a.ts', "import { a } from 'b';\n\ndescribe('onAdd', () => {});"],
  ['an argument with the name of an assigned field', { 'a.py': sized }, 'A.size', 'b.py', 'read(size=1)'],
  ['a key in data', python, 'rate', 'a.json', '{ "rate": "rate" }'],
  ['the text of a page', python, 'rate', 'a.html', '<p title="rate">The rate</p>'],
  ['a message', typescript, 'Cart.onAdd', 'a.ts', "console.log('onAdd'); throw new Error('onAdd failed');"],
  ['a string where nothing looks names up', python, 'Cart.total', 'a.py', 'label = "total"'],
  ['a prefix that reaches no lookup', python, 'Cart.visit_add', 'a.py', 'def f(kind): print("visit_" + kind)'],
  ["another function's argument", python, 'shop/tax.py@region', 'a.py', 'def f(region): ...\nf(region=1)'],
  [
    'what a module does not export',
    { 'a.ts': 'function rate() {}\nexport const one = 1;\n' },
    'a.ts:rate',
    'Cart.vue',
    'rate()',
  ],
])('%s leaves references complete', async ([, files, locate, file, text], context) => {
  const lsap = await session(context, { ...files, [file]: `${text}\n` });
  expect((await lsap.ask('references', { locate })).meta).toMatchObject({ complete: true, undecided: [] });
});

test('callers, paths, impact, deleting and unused all see a use in a component', async (context) => {
  const lsap = await session(context, {
    'tax.ts': 'export function rate() {}\nexport function main(cart) { cart.go(); }\nclass A { go() {} }\n',
    'Cart.vue': '<template>{{ rate() }}</template>\n',
  });
  const undecided = [{ file_path: 'Cart.vue', line: 1 }];
  for (const name of ['callHierarchy', 'inspect', 'symbol', 'impact', 'testRelation']) {
    const { meta, markdown } = await lsap.ask(name, { locate: 'rate' });
    expect(meta, name).toMatchObject({ complete: false, undecided });
    expect(markdown, name).toContain('Cart.vue:1');
  }
  expect((await lsap.ask('relation', { source: 'main', target: 'rate' })).meta).toMatchObject({
    complete: false,
    undecided,
  });
  expect((await lsap.failure('edit', { locate: 'rate', operation: 'delete' })).message).toMatch(
    /may be used at Cart\.vue:1/,
  );
  expect((await lsap.ask('unused', {})).items.map(({ name }) => name)).not.toContain('rate');
  expect((await lsap.ask('references', { locate: 'tax.ts:rate', glob: '*.ts' })).meta).toMatchObject({
    complete: true,
    notes: [],
  });
});

test('the rename of a local or a parameter looks no further than its function', async (context) => {
  const lsap = await session(context, {
    'a.py':
      '# The price of a size.\ndef other(): ...\ndef f(size):\n    price = size  # price for size\n    return price\n',
    'b.py': '# price and size\nprint("price", "size")\n',
    'c.vue': 'price size',
  });
  for (const locate of ['a.py:4@price', 'a.py:3@size']) {
    const { leftovers, meta } = await lsap.ask('renamePreview', { locate, new_name: 'cost' });
    expect(leftovers.map(({ location }) => `${location.file_path}:${location.range.start.line}`)).toEqual(['a.py:4']);
    expect(meta.complete).toBe(true);
  }
});

test.for([
  ['a.py', 'def rate():\n    """\n    >>> rate()\n    """\n\ndef other():\n    """Not the other one."""\n', 3],
  ['a.rs', '/// ```\n/// shop::rate();\n/// ```\npub fn rate() {}\n/// Not the other one.\npub fn other() {}\n', 2],
])('in %s, a change to a symbol that a doc test names needs force', async ([file, text, line], context) => {
  const lsap = await session(context, { [file]: text });
  const rename = (name) => lsap.ask('rename', { locate: `${file}:${name}`, new_name: 'levy' });
  expect(await rename('rate')).toMatchObject({ markdown: expect.stringContaining(`doc test at ${file}:${line}`) });
  expect((await rename('rate')).meta.complete).toBe(false);
  expect((await rename('other')).meta.complete).toBe(true);
});

test('a short source file with a NUL byte is named as skipped, and such data is not', async (context) => {
  const lsap = await session(context, { ...python, 'a.py': 'x = "\0"\nrate()\n', 'bad.toml': 'x = "\0"\n' });
  expect((await lsap.ask('references', { locate: 'rate' })).meta.skipped).toMatchObject([{ path: 'a.py' }]);
});

test("a member that is added to a library's type may be used on that library's values", async (context) => {
  const lsap = await session(context, {
    'tax.ts': 'export {};\ndeclare global { interface Console { task(): void } }\n',
    'a.ts': 'console.task();\n',
  });
  const { meta } = await lsap.ask('references', { locate: 'Console.task' });
  expect(meta).toMatchObject({ complete: false, undecided: [{ file_path: 'a.ts', line: 1 }] });
});

test('a component may hold a subtype or an override, and a string may not', async (context) => {
  const lsap = await session(context, {
    'a.ts':
      "export class Cart { total() {} }\nexport class Gift extends Cart {}\nexport class Box { size() {} }\nf('size');\n",
    'Big.riot': '<script>\nclass Big extends Gift {\n  total() {}\n}\n</script>\n',
  });
  const undecided = async (name, params) => (await lsap.ask(name, params)).meta.undecided.map(({ line }) => line);
  const implementations = (locate) => undecided('references', { locate, mode: 'implementations' });
  expect(await implementations('Cart')).toEqual([2]);
  expect(await implementations('Cart.total')).toEqual([3]);
  expect(await implementations('Box.size')).toEqual([]);
  expect(await undecided('typeHierarchy', { locate: 'Gift' })).toEqual([2]);
});

test.for([
  ['a.ts', 'function rate() {}\nexport function levy() {}\n', 'rate', 'levy'],
  ['shop/a.go', 'package a\nfunc rate() {}\nfunc Levy() {}\n', 'rate', 'Levy'],
  ['src/lib.rs', 'fn rate() {}\npub fn levy() {}\n', 'rate', 'levy'],
])(
  'in %s, a place that was skipped matters only to a name that it could use',
  async ([file, text, ...names], context) => {
    const lsap = await session(context, { [file]: text, 'other/b.xyz': 'x = "\0"\n' });
    const skipped = async (name) =>
      (await lsap.ask('renamePreview', { locate: `${file}:${name}`, new_name: `${name}2` })).meta.skipped.length;
    expect([await skipped(names[0]), await skipped(names[1])]).toEqual([0, 1]);
  },
);

test('inspect does not say that a function which calls itself has no uses', async (context) => {
  const lsap = await session(context, { 'a.py': 'def walk():\n    walk()\ndef idle(): ...\n' });
  const shown = async (locate) => (await lsap.ask('inspect', { locate })).markdown.match(/^## (Examples|Callers).*/gm);
  expect(await shown('walk')).toEqual(['## Callers: 1']);
  expect(await shown('idle')).toEqual(['## Examples: no uses', '## Callers: 0']);
});
