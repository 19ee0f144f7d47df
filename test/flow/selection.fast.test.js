// Which tests `impact` selects.
import { expect, test } from 'vitest';
import { committed } from '../support/git.js';
import { writeFiles } from '../support/project.js';
import { session } from '../support/session.js';

const selected = async (lsap, locate, more) =>
  (await lsap.ask('impact', { locate, ...more })).tests.map(({ path }) => path.join('.')).sort();

test('tests are found at any depth, and one command runs them all', async (context) => {
  const chain = Array.from({ length: 30 }, (_, index) => `def f${index + 1}(): f${index}()\n`).join('');
  const lsap = await session(context, {
    'a.py': `def f0(): pass\n${chain}def other(): pass\n`,
    'test_a.py': 'import a\ndef test_far(): a.f30()\ndef test_near(): a.f0()\ndef test_other(): a.other()\n',
  });
  const { tests, commands, run_everything } = await lsap.ask('impact', { locate: 'f0', depth: 1 });
  expect([tests.map(({ name }) => name), run_everything]).toEqual([['test_near', 'test_far'], false]);
  expect(commands).toMatchObject([{ tests: 2, command: 'pytest test_a.py::test_near test_a.py::test_far' }]);
});

test('a method counts only for the tests that can have an instance of its class', async (context) => {
  const lsap = await session(context, {
    'a.py':
      'class Cart:\n    def total(self): pass\n    def __len__(self): pass\nclass Bill:\n    def total(self): pass\ndef show(one: "Cart | Bill"): one.total()\ndef any_(one): one.total()\n',
    'test_a.py':
      'from a import *\ndef test_cart(): any_(Cart())\ndef test_bill(): any_(Bill())\ndef test_made(): Cart()\n',
  });
  expect(await selected(lsap, 'Cart.total')).toEqual(['test_cart']);
  expect(await selected(lsap, 'Cart.__len__')).toEqual(['test_cart', 'test_made']);
});

test('fixtures, hooks and inherited tests are followed', async (context) => {
  const lsap = await session(
    context,
    `
    //- a.py
    def by_fixture(): pass
    def by_autouse(): pass
    def by_set_up(): pass
    def by_base(): pass
    //- conftest.py
    import pytest, a
    @pytest.fixture
    def inner(): a.by_fixture()
    @pytest.fixture
    def outer(inner): pass
    //- auto/conftest.py
    import pytest, a
    @pytest.fixture(autouse=True)
    def always(): a.by_autouse()
    //- auto/test_auto.py
    def test_auto(): pass
    //- test_a.py
    import unittest, pytest, a
    def test_outer(outer): pass
    @pytest.mark.usefixtures("inner")
    def test_marked(): pass
    class TestCart(unittest.TestCase):
        def setUp(self): a.by_set_up()
        def test_one(self): a.by_base()
        def test_two(self): pass
    //- test_heir.py
    import test_a
    class TestHeir(test_a.TestCart): pass
  `,
  );
  expect(await selected(lsap, 'by_fixture')).toEqual(['test_marked', 'test_outer']);
  expect(await selected(lsap, 'by_autouse')).toEqual(['test_auto.py']);
  expect(await selected(lsap, 'by_set_up')).toEqual(['TestCart.test_one', 'TestCart.test_two', 'TestHeir']);
  expect(await selected(lsap, 'by_base')).toEqual(['TestCart.test_one', 'TestHeir']);
});

test('top-level code counts for the tests that load it, and a registered function for those that can call it', async (context) => {
  const lsap = await session(
    context,
    `
    //- a.js
    const handlers = [];
    function register(handler) { handlers.push(handler); }
    function onSave() {}
    function configure() {}
    export function save() { handlers.forEach((handler) => handler()); }
    export function other() {}
    register(onSave);
    configure();
    //- b.js
    export function alone() {}
    export function hooked() {}
    //- a.test.js
    import { save, other } from './a.js';
    test('saves', () => save());
    test('other', () => other());
    //- b.test.js
    import { alone, hooked } from './b.js';
    beforeEach(() => hooked());
    test('alone', () => alone());
  `,
  );
  expect(await selected(lsap, 'onSave')).toEqual(['saves']);
  expect(await selected(lsap, 'configure')).toEqual(['a.test.js']);
  expect(await selected(lsap, 'hooked')).toEqual(['b.test.js']);
});

test('a changed file that code may read, or a change that reaches too far, means running everything', async (context) => {
  const users = Array.from({ length: 6 }, (_, index) => [`test_${index}.py`, 'import a\ndef test_it(): a.rate()\n']);
  const files = { 'a.py': 'def rate(): pass\n', 'rates.json': '{}', 'README.md': '', ...Object.fromEntries(users) };
  const lsap = await session(context, { ...files, '.lsap.toml': '[limits]\nselection_files = 5\n' });
  const everything = { run_everything: true, commands: [{ command: 'pytest' }] };
  expect(await lsap.ask('impact', { locate: 'rate' })).toMatchObject({
    ...everything,
    reason: expect.stringContaining('selection_files'),
  });
  committed(lsap.root);
  writeFiles(lsap.root, { 'README.md': 'More.' });
  expect((await lsap.ask('impact', {})).run_everything).toBe(false);
  writeFiles(lsap.root, { 'rates.json': '[]' });
  expect(await lsap.ask('impact', {})).toMatchObject({ ...everything, reason: expect.stringContaining('rates.json') });
});

test('a class that its base registers, and a function that is looked up in its module, keep their tests', async (context) => {
  const lsap = await session(context, {
    'a.py':
      'ALL = {}\ndef work(): pass\nclass Plug:\n    def __init_subclass__(cls): ALL[cls.__name__] = cls\nclass One(Plug):\n    def __init__(self): work()\ndef make(name): ALL[name]()\n',
    'b.py': 'def add(): pass\ndef run(name): globals()[name]()\n',
    'test_a.py': 'import a\ndef test_make(): a.make(input())\n',
    'test_b.py': 'import b\ndef test_run(): b.run(input())\n',
  });
  expect(await selected(lsap, 'work')).toContain('test_a.py');
  expect(await selected(lsap, 'add')).toEqual(['test_run']);
});

test('a list of exports is no user, but a name in any other string is', async (context) => {
  const lsap = await session(context, {
    'a.py': '__all__ = ["Cart"]\n__all__ += ["Cart"]\nclass Cart: pass\ndef show(one: "Cart"): pass\n',
    'run.sh': 'tidy() { :; }\nmain() { trap "tidy" EXIT; }\n',
  });
  const affected = async (locate) => (await lsap.ask('impact', { locate })).affected.map(({ name }) => name);
  expect([await affected('Cart'), await affected('tidy')]).toEqual([['show'], ['main']]);
});

test('an override that a base’s constructor calls affects the users of its own class and heirs only', async (context) => {
  const lsap = await session(context, {
    'a.py': [
      'class Base:\n    def __init__(self): self.fill()\n    def fill(self): pass',
      'class Cart(Base):\n    def fill(self): pass',
      'class Trolley(Cart): pass',
      'class Bill(Base): pass',
      'def shop(): Cart()\ndef push(): Trolley()\ndef pay(): Bill()\n',
    ].join('\n'),
  });
  const { affected } = await lsap.ask('impact', { locate: 'Cart.fill' });
  expect(affected.map(({ path }) => path.join('.')).sort()).toEqual(['Base.__init__', 'Trolley', 'push', 'shop']);
});

test('a little used method of a widely used class has its own few tests', async (context) => {
  const others = Array.from({ length: 40 }, (_, index) => [`test_${index}.py`, 'import a\ndef test_it(): a.Cart()\n']);
  const lsap = await session(context, {
    'a.py': 'class Cart:\n    def refund(self): pass\n',
    'test_refund.py': 'import a\ndef test_refund(): a.Cart().refund()\n',
    '.lsap.toml': '[limits]\nselection_files = 30\n',
    ...Object.fromEntries(others),
  });
  expect(await lsap.ask('impact', { locate: 'Cart.refund' })).toMatchObject({
    run_everything: false,
    tests: [{ name: 'test_refund' }],
  });
});

test('a lookup by a computed name counts however many files name the module', async (context) => {
  const others = Array.from({ length: 310 }, (_, index) => [`m${index}.py`, 'import actions\n']);
  const lsap = await session(context, {
    'actions.py': 'def add(): pass\n',
    'run.py': 'import actions\ndef run(kind): getattr(actions, kind)()\n',
    ...Object.fromEntries(others),
  });
  const { meta } = await lsap.ask('references', { locate: 'actions.py:add' });
  expect(meta).toMatchObject({ complete: false, undecided: [{ file_path: 'run.py', line: 2 }] });
});

test('a module’s own __getattr__ counts for the tests that ask for a member which the module lacks', async (context) => {
  const lsap = await session(context, {
    'a.py': 'def warn(): pass\ndef rate(): pass\ndef __getattr__(name): warn()\n',
    'test_a.py':
      'import a\ndef test_old(): a.old\ndef test_any(key): getattr(a, key)\ndef test_from():\n    from a import old\ndef test_rate(): a.rate()\n',
  });
  expect(await selected(lsap, 'warn')).toEqual(['test_any', 'test_from', 'test_old']);
});

test('a method that is called by name does not count where a computed key is lost, and the answer says so', async (context) => {
  const lsap = await session(context, {
    'a.js':
      'export class Reply {\n  send() {}\n  close() {}\n  lend(key, use) { use(this[key]); }\n}\nexport const lend = (key, use) => new Reply().lend(key, use);\n',
    'a.test.js':
      "import { Reply } from './a.js';\ntest('sends', () => new Reply().send());\ntest('other', () => new Reply());\n",
  });
  const { tests, meta } = await lsap.ask('impact', { locate: 'Reply.send' });
  expect(tests.map(({ name }) => name)).toEqual(['sends']);
  expect(meta).toMatchObject({
    complete: false,
    notes: expect.arrayContaining([expect.stringContaining('only through a.js:4')]),
  });
  expect(await selected(lsap, 'Reply.close')).toEqual(['other', 'sends']);
});

test('a method that a library may call on an instance has that place as a caller, and its tests', async (context) => {
  const lsap = await session(context, {
    'a.py': 'import json\nclass Mem:\n    def write(self, s): pass\ndef dump(): json.dump({}, Mem())\n',
    'test_a.py': 'from a import dump\ndef test_dump(): dump()\ndef test_other(): pass\n',
    'b.ts':
      "import { lib } from 'lib';\nclass Log { info() {} own() {} }\nexport function start() { lib({ logger: new Log() }); new Log().own(); }\n",
  });
  expect(await selected(lsap, 'Mem.write')).toEqual(['test_dump']);
  const callers = (locate) => lsap.ask('callHierarchy', { locate, direction: 'incoming', depth: 1 });
  for (const [locate, name] of Object.entries({ 'Mem.write': 'dump', 'Log.info': 'start' }))
    expect(await callers(locate)).toMatchObject({
      items_incoming: [{ name, unsure: true }],
      meta: { complete: false },
    });
  expect((await callers('Log.own')).meta.complete).toBe(true);
});

test('code that calls a function through a registry is affected', async (context) => {
  const lsap = await session(context, {
    'a.py':
      'ALL = {}\ndef register(f):\n    ALL[f.__name__] = f\n    return f\ndef rate(): pass\n@register\ndef add(): rate()\ndef run(name): ALL[name]()\n',
  });
  const affected = async (locate) => (await lsap.ask('impact', { locate })).affected.map(({ name }) => name);
  expect([await affected('add'), await affected('rate')]).toEqual([['run'], ['add', 'run']]);
});

test('a long command is shown whole', async (context) => {
  const tests = Array.from({ length: 7 }, (_, index) => `def test_${'long_'.repeat(10)}${index}(): a.rate()\n`);
  const lsap = await session(context, {
    'a.py': 'def rate(): pass\n',
    'test_a.py': `import a\n${tests.join('')}def test_other(): pass\n`,
  });
  const { commands, markdown } = await lsap.ask('impact', { locate: 'rate' });
  expect(commands[0].command.length).toBeGreaterThan(400);
  expect(markdown).toContain(`\`${commands[0].command}\``);
});
